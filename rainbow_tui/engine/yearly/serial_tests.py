"""Tests for trend and serial dependence that need no simulation."""

import math

import numpy as np

from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array


def two_sided_p(z: float) -> float:
    return max(math.erfc(abs(z) / math.sqrt(2)), SMALLEST_P)


def mann_kendall(values: Array) -> tuple[int, float]:
    """S, and its normal score with the corrections for ties and continuity."""
    n = len(values)
    s = sum(int(np.sign(values[lag:] - values[:-lag]).sum()) for lag in range(1, n))
    ties = np.unique(values, return_counts=True)[1]
    variance = (n * (n - 1) * (2 * n + 5) - int((ties * (ties - 1) * (2 * ties + 5)).sum())) / 18
    return s, (s - math.copysign(1, s)) / math.sqrt(variance) if s else 0.0


def sen_slope(years: Array, values: Array) -> float:
    """The median slope between all pairs, per year: a gap in the record counts as time."""
    n = len(values)
    slopes, start = np.empty(n * (n - 1) // 2), 0
    for lag in range(1, n):
        slopes[start : start + n - lag] = (values[lag:] - values[:-lag]) / (years[lag:] - years[:-lag])
        start += n - lag
    return float(np.median(slopes, overwrite_input=True))


def wald_wolfowitz(values: Array) -> float:
    """The normal score of the circular serial product (Wald and Wolfowitz 1943)."""
    n = len(values)
    # On standardised values the first power sum is 0 and the second is n.
    standard = (values - values.mean()) / values.std()
    fourth = float((standard**4).sum())
    expected = -n / (n - 1)
    variance = (n * n - fourth) / (n - 1) - expected**2 + (n * n - 2 * fourth) / ((n - 1) * (n - 2))
    if variance < 1e-9:
        return 0.0
    return (float(standard @ np.roll(standard, 1)) - expected) / math.sqrt(variance)
