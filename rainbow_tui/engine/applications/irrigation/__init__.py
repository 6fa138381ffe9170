"""When to irrigate a crop, and how much it needs in a season."""
