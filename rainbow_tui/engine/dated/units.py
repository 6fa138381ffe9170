"""The units of depth. This needs no numpy."""

from fractions import Fraction

MILLIMETRES = {"mm": Fraction(1), "cm": Fraction(10), "m": Fraction(1000), "in": Fraction(254, 10)}
"""The number of millimetres in each unit."""
