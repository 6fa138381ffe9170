"""The units of depth, and the most rain that has fallen. This needs no numpy."""

from fractions import Fraction

MILLIMETRES = {"mm": Fraction(1), "cm": Fraction(10), "m": Fraction(1000), "in": Fraction(254, 10)}
"""The number of millimetres in each unit."""


def world_record_rain(hours: float, unit: str) -> float:
    """Return the envelope of the world's greatest point rainfalls in so many hours, in a unit of depth."""
    return float(422 * hours**0.475 / MILLIMETRES[unit])
