"""NetCDF files, read by the CF conventions: one cell as a record, or many cells at once."""
