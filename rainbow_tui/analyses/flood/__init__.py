"""Flood frequency by Bulletin 17C, with historical floods."""
