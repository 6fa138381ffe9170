"""One distribution fitted to one series, with its tests and intervals; and many compared."""
