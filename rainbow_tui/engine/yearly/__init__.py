"""A series of one value a year: which values take part, and whether they belong together."""
