"""Files that say more of floods than one value a year."""
