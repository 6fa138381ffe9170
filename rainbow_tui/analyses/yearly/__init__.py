"""Analyses of one yearly series."""
