"""The files of other weather services."""
