"""Terminal input and output. This is the only package that may touch Textual's private names."""
