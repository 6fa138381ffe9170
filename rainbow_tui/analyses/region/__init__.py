"""Regional frequency analysis by L-moments."""
