"""This package reads and writes .DTA files, tables and the formats of weather services."""
