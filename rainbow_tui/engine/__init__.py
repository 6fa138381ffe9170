"""Compute the statistics that several analyses share, with no files, terminal or pages."""
