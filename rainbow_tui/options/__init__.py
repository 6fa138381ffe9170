"""Each option, declared once for its flag, its row on a screen and its keyword in Python."""
