"""These are the checks on a record that every analysis gets. `analyses.checks` runs them."""
