"""The public functions. The package's root hands them out; see docs/reference/python.md."""
