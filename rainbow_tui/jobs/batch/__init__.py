"""Many stations into one CSV file."""
