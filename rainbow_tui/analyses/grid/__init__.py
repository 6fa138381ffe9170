"""Design values for every cell of NetCDF files."""
