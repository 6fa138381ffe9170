"""What people do with a frequency analysis: events, dependable rain, irrigation, IDF curves, peaks."""
