"""The expected moments algorithm (Cohn and others 1997), in log10."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rainbow_tui.analyses.flood.pearson import expected_powers
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

LOWEST_SKEW = -1.41
_TOLERANCE = 1e-9
_PLAIN_ROUNDS = 20
_MOST_ROUNDS = 4000
_NUDGE = 1e-5
_LONGEST_JUMP = 0.1


@dataclass(frozen=True)
class Ranges:
    """Distinct intervals of log flow, and how many years have each."""

    low: Array
    high: Array
    count: Array

    @classmethod
    def of(cls, pairs: Array) -> "Ranges":
        distinct, count = np.unique(pairs.reshape(-1, 2), axis=0, return_counts=True)
        return cls(distinct[:, 0], distinct[:, 1], count)


@dataclass(frozen=True)
class Censored:
    points: Array
    intervals: Ranges
    perception: Ranges
    """Of every year, whether a point or not."""

    @property
    def n(self) -> int:
        return int(self.perception.count.sum())


@ignore_float_errors
def expected_moments(sample: Censored, regional_skew: float = 0.0, share: float = 0.0) -> Array:
    """Mean, variance and skew. `share` is the weight of the regional skew, from 0 to 1."""
    points, intervals, n = sample.points, sample.intervals, sample.n
    exact = len(points)
    unbias2, unbias3 = exact / (exact - 1), exact**2 / ((exact - 1) * (exact - 2))
    centre = points.mean()
    sum2, sum3 = ((points - centre) ** 2).sum(), ((points - centre) ** 3).sum()
    others = n - exact

    def improved(moments: Array) -> Array:
        old = moments[..., 0]
        e1, e2, e3 = (intervals.count @ expected_powers(intervals.low, intervals.high, moments)).T
        mean = (exact * centre + others * old + e1) / n
        d, e = centre - mean, old - mean
        variance = (unbias2 * (sum2 + exact * d**2) + e2 + 2 * e * e1 + others * e**2) / n
        third = (
            unbias3 * (sum3 + 3 * d * sum2 + exact * d**3) + e3 + 3 * e * e2 + 3 * e**2 * e1 + others * e**3
        )
        skew = (1 - share) * third / n / variance**1.5 + share * regional_skew
        return np.stack([mean, variance, np.maximum(skew, LOWEST_SKEW)], axis=-1)

    return _settled(improved, np.array([centre, sum2 / (exact - 1), 0.0]))


def _settled(improved: Callable[[Array], Array], moments: Array) -> Array:
    """Repeat `improved` until nothing moves.

    With many censored years a round gains very little, so where the rounds are closing in on a point
    Newton's method jumps towards it.
    """
    for done in range(_MOST_ROUNDS):
        scale = np.array([np.sqrt(moments[1]), moments[1], 1.0])
        nudged = improved(moments + np.vstack([np.zeros(3), np.diag(_NUDGE * scale)])) / scale
        step = nudged[0] - moments / scale
        if not np.isfinite(nudged).all():
            break
        if np.abs(step).max() < _TOLERANCE:
            return np.asarray(nudged[0] * scale)
        if done >= _PLAIN_ROUNDS:
            slopes = (nudged[1:] - nudged[0]).T / _NUDGE
            if np.linalg.eigvals(slopes).real.max() < 1:
                gain = np.linalg.inv(np.eye(3) - slopes)
                distance = np.linalg.norm(gain @ step)
                jumps = gain @ step * min(1, _LONGEST_JUMP / distance) * 0.25 ** np.arange(3)[:, None]
                tried = moments + jumps * scale
                nearer = np.linalg.norm((improved(tried) - tried) / scale @ gain.T, axis=1) < distance
                step = jumps[nearer][0] if nearer.any() else step
        moments = moments + step * scale
    raise FitError("The expected moments do not settle: too little of this record is measured.")
