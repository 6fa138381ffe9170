"""Find yearly values so small beside the others that they stand for zero. This needs no numpy.

Models write a trace of drizzle for a dry month, and people type 0.001 so that a logarithm can be taken.
Fitted as real values, a few of them decide the whole curve.
"""

from collections.abc import Iterable
from itertools import pairwise

# Sizes are judged beside the value of this rank from the top, which a few mistyped ones cannot move.
_REFERENCE_RANK = 4
_ALWAYS_NEGLIGIBLE = 1e-5
NEGLIGIBLE_BELOW_A_GAP = 1e-3
# A gap is this factor between a value and the next larger one.
_GAP = 100


def largest_negligible(values: Iterable[float]) -> float:
    """Return the largest value above zero that stands for zero, or 0 if none does."""
    ranked = sorted((value for value in values if value > 0), reverse=True)[_REFERENCE_RANK - 1 :]
    for larger, value in pairwise(ranked):
        share = NEGLIGIBLE_BELOW_A_GAP if larger >= _GAP * value else _ALWAYS_NEGLIGIBLE
        if value < share * ranked[0]:
            return value
    return 0.0
