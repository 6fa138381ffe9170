"""These modules read the files of weather services other than NOAA."""
