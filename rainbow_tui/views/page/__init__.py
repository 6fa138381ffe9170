"""What a page is made of: blocks, axes, lines and numbers."""
