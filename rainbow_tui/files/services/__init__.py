"""The services and models whose files are recognised by their content: one module each."""
