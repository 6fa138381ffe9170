"""Arithmetic on batches of samples, which knows nothing of years or rain."""
