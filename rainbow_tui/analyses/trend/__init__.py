"""Design values of a record that changes with the year or a covariate."""
