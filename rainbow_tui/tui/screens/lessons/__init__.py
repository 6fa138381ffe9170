"""Guided lessons, which run on the real screens with the samples."""
