"""The files of the agencies that gauge rivers."""
