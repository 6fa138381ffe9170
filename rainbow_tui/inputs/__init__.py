"""This package supplies the values of an analysis, from files, pipes, pandas or the open document."""
