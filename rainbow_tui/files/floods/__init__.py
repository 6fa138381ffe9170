"""Readers for files that say more of floods than one value a year."""
