"""Where an analysis gets its values: files, Python objects, the open document, second records."""
