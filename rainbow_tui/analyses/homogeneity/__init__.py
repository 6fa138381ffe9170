"""Show the tests of a record, which `engine.yearly.homogeneity` computes for the shared checks too."""
