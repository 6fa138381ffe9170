"""Dependable rainfall through the year, and return levels by season."""
