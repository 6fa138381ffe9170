"""The statistics that several analyses share. Nothing here reads files, uses a terminal or lays out pages."""
