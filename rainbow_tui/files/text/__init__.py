"""Text as people save, type and paste it."""
