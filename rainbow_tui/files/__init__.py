"""Reading and writing: .DTA files, tables and the formats of weather services."""
