"""A record of dated values, and the yearly series that it gives."""
