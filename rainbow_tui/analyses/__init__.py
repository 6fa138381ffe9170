"""A folder for each analysis: `compute` has its numbers, `pages` shows them, and `spec` declares it."""
