"""Many stations at once."""
