"""A changing record: its verdict, pages and JSON."""
