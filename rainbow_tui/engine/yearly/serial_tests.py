"""Test for trend and dependence without simulation, in one record or in a column for each."""

import math
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array


def two_sided_p(z: float) -> float:
    """Return the two-sided p-value of a standard normal score."""
    return max(math.erfc(abs(z) / math.sqrt(2)), SMALLEST_P)


class MannKendall(NamedTuple):
    """This holds the result of the Mann-Kendall trend test, and the rank scores for Pettitt's test."""

    s: Array
    z: Array
    """This is the normal score of S, with the corrections for ties and continuity."""
    rank_scores: Array
    """For each value, this is the number of values below it less the number above it."""


def mann_kendall(records: Array) -> MannKendall:
    """Test records for a trend by comparing every value with every earlier one."""
    n = len(records)
    backward, forward, unequal = np.zeros((3, *records.shape), np.int8 if n < 128 else np.int16)
    for lag in range(1, n):
        later, earlier = records[lag:], records[:-lag]
        signs = (later > earlier).view(np.int8) - (later < earlier).view(np.int8)
        backward[lag:] += signs
        forward[:-lag] += signs
        signs &= 1
        unequal[lag:] += signs
        unequal[:-lag] += signs
    s, ties = backward.sum(axis=0, dtype=np.int32), n - 1 - unequal
    variance = (n * (n - 1) * (2 * n + 5) - (ties * (2.0 * ties + 7)).sum(axis=0)) / 18
    return MannKendall(s, (s - np.sign(s)) / np.sqrt(variance), backward - forward)


def sen_slope(years: Array, values: Array) -> float:
    """Return the median slope per year between all pairs of one record's values. A gap counts as time."""
    n = len(values)
    slopes, start = np.empty(n * (n - 1) // 2), 0
    for lag in range(1, n):
        slopes[start : start + n - lag] = (values[lag:] - values[:-lag]) / (years[lag:] - years[:-lag])
        start += n - lag
    return float(np.median(slopes, overwrite_input=True))


def wald_wolfowitz(records: Array) -> Array:
    """Test records for independence by the normal score of their serial product (Wald and Wolfowitz 1943)."""
    n = len(records)
    # On standardised values the first power sum is 0 and the second is n.
    standard = (records - records.mean(axis=0)) / records.std(axis=0)
    fourth = (standard**4).sum(axis=0)
    product = np.vecdot(standard.T, np.roll(standard.T, 1, axis=-1))
    expected = -n / (n - 1)
    variance = (n * n - fourth) / (n - 1) - expected**2 + (n * n - 2 * fourth) / ((n - 1) * (n - 2))
    return np.where(variance < 1e-9, 0.0, (product - expected) / np.sqrt(np.maximum(variance, 1e-9)))
