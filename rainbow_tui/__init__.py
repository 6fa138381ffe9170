"""Rainfall and flood frequency analysis in the terminal."""

__version__ = "1.0.0"
