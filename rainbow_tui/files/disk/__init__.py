"""Where files are, and writing them safely."""
