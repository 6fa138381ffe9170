"""The pages of fitted models."""
