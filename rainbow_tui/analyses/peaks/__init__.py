"""Return levels from the peaks over a threshold."""
