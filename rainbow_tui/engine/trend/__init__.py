"""Distributions that change with the year or a covariate (Coles 2001, chapter 6)."""
