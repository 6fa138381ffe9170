"""The seven pages of a frequency analysis."""
