"""The checks on a record that every analysis gets. `run.check_records` runs them."""
