"""The checks on a record that every analysis gets. `analyses.checks` runs them."""
