"""The first step of an import turns bytes into a grid of cells, and tells what a single cell can be."""
