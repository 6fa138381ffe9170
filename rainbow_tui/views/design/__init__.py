"""The design values: one screen, the whole result and its JSON."""
