"""What screens share: title, keys, help, tabs, writing and saving."""
