"""Build the pages of a yearly series and of the checks on it."""
