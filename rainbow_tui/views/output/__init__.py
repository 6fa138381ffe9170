"""A page, or a part of one, as text, CSV, a terminal chart or a figure."""
