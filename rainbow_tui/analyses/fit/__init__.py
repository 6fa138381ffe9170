"""Fit a distribution that the user chooses, by `engine.frequency`, which other analyses share."""
