"""Every station of a network, analysed into one CSV file."""
