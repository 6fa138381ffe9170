"""In a module of its own, so that any layer may name it."""

__version__ = "1.2.0"
