"""From a table or a dated record to a yearly series."""
