"""A flood study as pages, charts and JSON."""
