"""The weather files of crop and catchment models."""
