"""Design values by the recommended method, with no model to choose."""
