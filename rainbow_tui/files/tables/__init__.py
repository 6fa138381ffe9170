"""Second step of an import: the table in a grid, and what each column is for."""
