"""Statistics: no files, no terminal, no formatting."""
