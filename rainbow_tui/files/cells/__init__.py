"""First step of an import: from bytes to a grid of cells, and what a single cell can be."""
