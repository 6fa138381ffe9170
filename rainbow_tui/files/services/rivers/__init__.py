"""These modules read the files of agencies other than the USGS that gauge rivers."""
