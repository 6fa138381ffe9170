"""Decide which values of a yearly series take part, and whether they belong together."""
