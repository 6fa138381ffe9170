"""Units of depth. Plain Python."""

from fractions import Fraction

MILLIMETRES = {"mm": Fraction(1), "cm": Fraction(10), "m": Fraction(1000), "in": Fraction(254, 10)}
"""In one of each unit."""
