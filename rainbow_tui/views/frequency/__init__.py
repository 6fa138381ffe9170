"""Build the pages of fitted models."""
