"""The results of the applications, as pages and as JSON data."""
