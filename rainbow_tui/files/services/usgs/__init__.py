"""The files of the United States Geological Survey."""
