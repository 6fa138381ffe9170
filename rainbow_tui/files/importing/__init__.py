"""This package puts the steps of an import together, for a file of any kind."""
