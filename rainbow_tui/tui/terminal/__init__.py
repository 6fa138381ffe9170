"""The terminal itself: the only package that may touch Textual's private names."""
