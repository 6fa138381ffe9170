"""The second step of an import finds the table in a grid, and what each column is for."""
