"""Tests of the record. They are computed in `engine.yearly.homogeneity`, for the shared checks too."""
