"""This package computes the recommended model, a Bayesian average of two families of distributions."""
