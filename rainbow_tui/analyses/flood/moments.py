"""Estimate the moments of censored log10 flows by the expected moments algorithm (Cohn and others 1997)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rainbow_tui.analyses.flood.pearson import expected_powers
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

LOWEST_SKEW = -1.41
_TOLERANCE = 1e-9
_ROUNDS_BEFORE_NEWTON = 20
_MOST_ROUNDS = 4000
_DIFFERENCE_STEP = 1e-5
_LONGEST_JUMP = 0.1


@dataclass(frozen=True)
class LogFlowRanges:
    """Distinct intervals of log flow, and how many years have each."""

    low: Array
    high: Array
    count: Array

    @classmethod
    def from_pairs(cls, pairs: Array) -> "LogFlowRanges":
        """Count the distinct intervals among pairs of a low and a high log flow."""
        distinct, count = np.unique(pairs.reshape(-1, 2), axis=0, return_counts=True)
        return cls(distinct[:, 0], distinct[:, 1], count)


@dataclass(frozen=True)
class CensoredSample:
    exact_values: Array
    intervals: LogFlowRanges
    perception: LogFlowRanges
    """These are the flows that would have been recorded, for every year whether exact or not."""

    @property
    def year_count(self) -> int:
        return int(self.perception.count.sum())


@ignore_float_errors
def expected_moments(
    sample: CensoredSample, regional_skew: float = 0.0, regional_weight: float = 0.0
) -> Array:
    """Estimate the mean, variance and skew of a censored sample. The regional skew's weight is from 0 to 1."""
    points, intervals, n = sample.exact_values, sample.intervals, sample.year_count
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
        skew = (1 - regional_weight) * third / n / variance**1.5 + regional_weight * regional_skew
        return np.stack([mean, variance, np.maximum(skew, LOWEST_SKEW)], axis=-1)

    return _find_fixed_point(improved, np.array([centre, sum2 / (exact - 1), 0.0]))


def _find_fixed_point(improved: Callable[[Array], Array], moments: Array) -> Array:
    """Apply `improved` to the moments again and again, until they stop changing.

    With many censored years a round gains very little, so where the rounds are closing in on a point
    Newton's method jumps towards it.
    """
    for done in range(_MOST_ROUNDS):
        scale = np.array([np.sqrt(moments[1]), moments[1], 1.0])
        perturbed = improved(moments + np.vstack([np.zeros(3), np.diag(_DIFFERENCE_STEP * scale)])) / scale
        step = perturbed[0] - moments / scale
        if not np.isfinite(perturbed).all():
            break
        if np.abs(step).max() < _TOLERANCE:
            return np.asarray(perturbed[0] * scale)
        if done >= _ROUNDS_BEFORE_NEWTON:
            slopes = (perturbed[1:] - perturbed[0]).T / _DIFFERENCE_STEP
            if np.linalg.eigvals(slopes).real.max() < 1:
                gain = np.linalg.inv(np.eye(3) - slopes)
                distance = np.linalg.norm(gain @ step)
                jumps = gain @ step * min(1, _LONGEST_JUMP / distance) * 0.25 ** np.arange(3)[:, None]
                tried = moments + jumps * scale
                nearer = np.linalg.norm((improved(tried) - tried) / scale @ gain.T, axis=1) < distance
                step = jumps[nearer][0] if nearer.any() else step
        moments = moments + step * scale
    raise FitError("The expected moments do not settle: too little of this record is measured.")
