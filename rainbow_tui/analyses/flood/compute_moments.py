"""Estimate the moments of censored log10 flows by the expected moments algorithm (Cohn and others 1997).

It rests on Pearson III within intervals. Moments are (mean, variance, skew) along the last axis.
"""

from collections.abc import Callable

import numpy as np

from rainbow_tui.engine.distributions.gamma import PearsonVariate
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import scipy_special

_VARIATE = PearsonVariate()
_LEAST_SKEW = 1e-6
# Below this skew Wilson and Hilferty's cube root is closer than the incomplete gamma function.
_NEARLY_NORMAL = 0.002
# This many standard deviations stand for infinity.
_INFINITE_DEVIATE = 1e4
_NEGLIGIBLE_CHANCE = 1e-250
LOWEST_SKEW = -1.41
_TOLERANCE = 1e-9
_ROUNDS_BEFORE_NEWTON = 20
_MOST_ROUNDS = 4000
_STEP_SIZE = 1e-5
_LONGEST_JUMP = 0.1


def pearson3_quantiles(moments: Array, non_exceedance: Array) -> Array:
    """Return the Pearson III quantiles for each set of moments, with the probabilities on the last axis."""
    mean, variance, skew = moments[..., 0:1], moments[..., 1:2], moments[..., 2:3]
    return np.asarray(mean + np.sqrt(variance) * _VARIATE.quantile(non_exceedance, skew))


def _tail_and_flux(z: Array, skew: Array) -> tuple[Array, Array]:
    """Return Pearson III's chance beyond z on its side of the mean, and (1 + skew·z/2) times the density."""
    special = scipy_special()
    shape, u = 4 / skew**2, np.maximum(skew * z / 2, -1)
    log_ratio = np.log1p(u)
    x, long_side = shape * (1 + u), (z > 0) == (skew > 0)
    tail = np.where(long_side, special.gammaincc(shape, x), special.gammainc(shape, x))
    if (small := np.abs(skew) < _NEARLY_NORMAL).any():
        normal = 6 / skew * np.expm1(log_ratio / 3) + skew / 6
        tail = np.where(small, special.ndtr(np.where(z > 0, -normal, normal)), tail)
    at_mean = np.where(
        shape > 1e4,
        -np.log(2 * np.pi) / 2 - 1 / (12 * shape),
        (shape - 0.5) * np.log(shape) - shape - special.gammaln(shape),
    )
    return tail, np.exp(at_mean + shape * (log_ratio - u))


@ignore_float_errors
def partial_moments(low: Array, high: Array, skew: Array, order: int) -> Array:
    """Return ∫ zᵏ f(z) dz of a standard Pearson III from low to high, for k = 0…order on a new last axis.

    The flux h = (1 + skew·z/2)·f has the derivative −z·f, so integration by parts gives each moment
    from the two before it, without the cancellation of the gamma form at a small skew.
    """
    skew = np.where(np.abs(skew) < _LEAST_SKEW, _LEAST_SKEW, skew)
    ends = np.clip(np.stack(np.broadcast_arrays(low, high, skew)[:2]), -_INFINITE_DEVIATE, _INFINITE_DEVIATE)
    tail, flux = _tail_and_flux(ends, skew)
    above = ends > 0
    signed = np.where(above, -tail, tail)
    moments = [signed[1] - signed[0] + (above[1] & ~above[0]), flux[0] - flux[1]]
    for k in range(1, order):
        flux = flux * ends
        moments.append(flux[0] - flux[1] + k * (moments[k - 1] + skew / 2 * moments[k]))
    return np.stack(moments, axis=-1)


def expected_powers(low: Array, high: Array, moments: Array) -> Array:
    """Return Pearson III's E[(X − mean)ᵏ] within each interval for k = 1, 2, 3, in shape (..., intervals, 3).

    An interval outside the support counts as its nearer end.
    """
    mean, sd, skew = moments[..., 0:1], np.sqrt(moments[..., 1:2]), moments[..., 2:3]
    low, high = (low - mean) / sd, (high - mean) / sd
    partial = partial_moments(low, high, skew, 3)
    powers = np.arange(1, 4)
    nearer = np.clip(np.clip(0, low, high), -_INFINITE_DEVIATE, _INFINITE_DEVIATE)[..., None] ** powers
    # Rounding would swamp the difference between the ends of a very narrow interval.
    usable = (partial[..., :1] > _NEGLIGIBLE_CHANCE) & (high - low > 1e-6)[..., None]
    return np.asarray(np.where(usable, partial[..., 1:] / partial[..., :1], nearer) * sd[..., None] ** powers)


@frozen()
class LogIntervals:
    """Distinct intervals of log flow, and how many years have each."""

    low: Array
    high: Array
    count: Array

    @classmethod
    def from_pairs(cls, pairs: Array) -> "LogIntervals":
        distinct, count = np.unique(pairs.reshape(-1, 2), axis=0, return_counts=True)
        return cls(distinct[:, 0], distinct[:, 1], count)


@frozen()
class CensoredSample:
    exact_values: Array
    intervals: LogIntervals
    perception: LogIntervals
    """These are the flows that would have been recorded, for every year whether exact or not."""
    censored_by_test: bool
    """Once the outlier test has censored anything, PeakFQ gives the skew an uncensored record's error."""

    @property
    def year_count(self) -> int:
        return int(self.perception.count.sum())


@ignore_float_errors
def expected_moments(sample: CensoredSample, regional_skew: float = 0.0, weight: float = 0.0) -> Array:
    """Estimate the mean, variance and skew of a censored sample. `weight`, 0 to 1, is the regional skew's."""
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
        skew = (1 - weight) * third / n / variance**1.5 + weight * regional_skew
        return np.stack([mean, variance, np.maximum(skew, LOWEST_SKEW)], axis=-1)

    return _find_fixed_point(improved, np.array([centre, sum2 / (exact - 1), 0.0]))


def _find_fixed_point(improved: Callable[[Array], Array], moments: Array) -> Array:
    """Apply `improved` to the moments again and again, until they stop changing.

    With many censored years a round gains very little, so where the rounds are closing in on a point
    Newton's method jumps towards it.
    """
    for done in range(_MOST_ROUNDS):
        scale = np.array([np.sqrt(moments[1]), moments[1], 1.0])
        perturbed = improved(moments + np.vstack([np.zeros(3), np.diag(_STEP_SIZE * scale)])) / scale
        step = perturbed[0] - moments / scale
        if not np.isfinite(perturbed).all():
            break
        if np.abs(step).max() < _TOLERANCE:
            return np.asarray(perturbed[0] * scale)
        if done >= _ROUNDS_BEFORE_NEWTON:
            slopes = (perturbed[1:] - perturbed[0]).T / _STEP_SIZE
            if np.linalg.eigvals(slopes).real.max() < 1:
                gain = np.linalg.inv(np.eye(3) - slopes)
                distance = np.linalg.norm(gain @ step)
                jumps = gain @ step * min(1, _LONGEST_JUMP / distance) * 0.25 ** np.arange(3)[:, None]
                tried = moments + jumps * scale
                nearer = np.linalg.norm((improved(tried) - tried) / scale @ gain.T, axis=1) < distance
                step = jumps[nearer][0] if nearer.any() else step
        moments = moments + step * scale
    raise FitError("The expected moments do not settle: too little of this record is measured.")
