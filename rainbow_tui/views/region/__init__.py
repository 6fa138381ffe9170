"""A region: its verdict, pages and JSON."""
