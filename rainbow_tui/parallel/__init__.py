"""Running work on many cores, or on a Dask cluster."""
