"""These modules read the weather files of crop and catchment models."""
