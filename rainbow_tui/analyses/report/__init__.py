"""Write the whole frequency analysis of a series as one HTML document."""
