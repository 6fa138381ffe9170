"""The recommended method: one design value, with no model to choose."""
