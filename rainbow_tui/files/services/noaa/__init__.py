"""These modules read the files of NOAA, the weather service of the United States."""
