"""Many records at once, as the cells of a grid: each gets the numbers that it would get alone."""
