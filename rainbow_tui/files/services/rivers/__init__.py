"""The files of other agencies that gauge rivers."""
