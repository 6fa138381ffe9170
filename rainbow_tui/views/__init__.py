"""Results as tables, chart data and plain sentences, written once for every output."""
