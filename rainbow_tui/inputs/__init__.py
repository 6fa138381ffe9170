"""Where the values of an analysis come from: files, pipes, pandas objects, or the open document."""
