"""Flood frequency by Bulletin 17C (England and others 2019)."""
