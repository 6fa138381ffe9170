"""Rank the classical models beside the recommended answer."""
