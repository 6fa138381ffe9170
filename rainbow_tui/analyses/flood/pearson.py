"""Pearson III within intervals. Moments are (mean, variance, skew) along the last axis."""

import numpy as np

from rainbow_tui.engine.distributions.gamma import PearsonVariate
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import scipy_special

_VARIATE = PearsonVariate()
_LEAST_SKEW = 1e-6
# Below this skew Wilson and Hilferty's cube root is closer than the incomplete gamma function.
_NEARLY_NORMAL = 0.002
# Standard deviations that stand for infinity.
_FAR = 1e4
_NO_CHANCE = 1e-250


def quantiles(moments: Array, non_exceedance: Array) -> Array:
    """The last axis becomes that of the probabilities."""
    mean, variance, skew = moments[..., 0:1], moments[..., 1:2], moments[..., 2:3]
    return np.asarray(mean + np.sqrt(variance) * _VARIATE.quantile(non_exceedance, skew))


def _tail_and_flux(z: Array, skew: Array) -> tuple[Array, Array]:
    """The chance beyond z on its own side of the mean, and (1 + skew·z/2) times the density."""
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
    """∫ zᵏ f(z) dz from low to high, for k = 0…order along a new last axis, in standard units.

    The flux h = (1 + skew·z/2)·f has the derivative −z·f, so integration by parts gives each moment
    from the two before it, without the cancellation of the gamma form at a small skew.
    """
    skew = np.where(np.abs(skew) < _LEAST_SKEW, _LEAST_SKEW, skew)
    ends = np.clip(np.stack(np.broadcast_arrays(low, high, skew)[:2]), -_FAR, _FAR)
    tail, flux = _tail_and_flux(ends, skew)
    above = ends > 0
    signed = np.where(above, -tail, tail)
    moments = [signed[1] - signed[0] + (above[1] & ~above[0]), flux[0] - flux[1]]
    for k in range(1, order):
        flux = flux * ends
        moments.append(flux[0] - flux[1] + k * (moments[k - 1] + skew / 2 * moments[k]))
    return np.stack(moments, axis=-1)


def expected_powers(low: Array, high: Array, moments: Array) -> Array:
    """E[(X − mean)ᵏ] within each interval, for k = 1, 2, 3: shape (..., intervals, 3).

    An interval outside the support counts as its nearer end.
    """
    mean, sd, skew = moments[..., 0:1], np.sqrt(moments[..., 1:2]), moments[..., 2:3]
    low, high = (low - mean) / sd, (high - mean) / sd
    partial = partial_moments(low, high, skew, 3)
    powers = np.arange(1, 4)
    nearer = np.clip(np.clip(0, low, high), -_FAR, _FAR)[..., None] ** powers
    # Rounding would swamp the difference between the ends of a very narrow interval.
    usable = (partial[..., :1] > _NO_CHANCE) & (high - low > 1e-6)[..., None]
    return np.asarray(np.where(usable, partial[..., 1:] / partial[..., :1], nearer) * sd[..., None] ** powers)
