"""This package reads text as people save, type and paste it."""
