"""Show the yearly series as it was read. Nothing is computed but its summary."""
