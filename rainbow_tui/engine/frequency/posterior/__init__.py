"""The Bayesian average of two families that is the recommended model."""
