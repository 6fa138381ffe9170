"""What screens need of the application: the open document, unsaved settings, other screens."""
