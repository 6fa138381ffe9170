"""One module or folder for each entry of the menu."""
