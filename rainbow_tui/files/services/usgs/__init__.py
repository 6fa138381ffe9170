"""These modules read the files of the United States Geological Survey."""
