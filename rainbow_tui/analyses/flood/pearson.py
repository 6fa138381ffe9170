"""Compute with Pearson III inside intervals. Moments are (mean, variance, skew) along the last axis."""

import numpy as np

from rainbow_tui.engine.distributions.gamma import PearsonVariate
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import scipy_special

_VARIATE = PearsonVariate()
_LEAST_SKEW = 1e-6
# Below this skew Wilson and Hilferty's cube root is closer than the incomplete gamma function.
_NEARLY_NORMAL = 0.002
# This many standard deviations stand for infinity.
_INFINITE_DEVIATE = 1e4
_NEGLIGIBLE_CHANCE = 1e-250


def pearson3_quantiles(moments: Array, non_exceedance: Array) -> Array:
    """Return the Pearson III quantiles for each set of moments, with the probabilities on the last axis."""
    mean, variance, skew = moments[..., 0:1], moments[..., 1:2], moments[..., 2:3]
    return np.asarray(mean + np.sqrt(variance) * _VARIATE.quantile(non_exceedance, skew))


def _tail_and_flux(z: Array, skew: Array) -> tuple[Array, Array]:
    """Return the Pearson III chance beyond z on its side of the mean, and (1 + skew·z/2) times the density."""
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
