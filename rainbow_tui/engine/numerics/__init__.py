"""This package does arithmetic on batches of samples, and knows nothing of years or rain."""
