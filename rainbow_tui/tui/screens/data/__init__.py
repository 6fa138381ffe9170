"""Data management: browsing, typing in and recovering series."""
