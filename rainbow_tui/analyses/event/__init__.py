"""The return period of a value, and its risk over a lifetime."""
