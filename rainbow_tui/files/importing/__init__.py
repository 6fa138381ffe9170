"""The steps of an import put together, for a file of any kind."""
