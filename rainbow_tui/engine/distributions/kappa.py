"""Define the four-parameter kappa (Hosking 1994), which simulates regions and is not offered for a fit.

Its shapes keep Hosking's signs. With h = −1, 0 and 1 it is the generalised logistic, the GEV and the
generalised Pareto, each with ξ = −k.
"""

import math

import numpy as np

from rainbow_tui.engine.distributions.likelihood import avoid_zero
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.numerics.special import log_gamma

_H_LIMITS = (-1.0, 5.0)
_LARGEST_K = 100.0
# Nearer to zero, the differences of log-gamma functions are mostly rounding.
_SMALLEST_SHAPE = 1e-5
_ORDERS = np.arange(1.0, 5.0)


@frozen()
class Kappa:
    mean: float
    l_scale: float
    k: float
    h: float

    def quantile(self, p: Array) -> Array:
        """Return the value at non-exceedance p, from L-moments since location and scale can cancel."""
        first, second = _lmoment_terms(self.k, self.h)[:2]
        power = np.exp(self.k * np.log(np.expm1(self.h * np.log(p)) / -self.h))
        return np.asarray(self.mean + (first - power) * (self.l_scale / (first - second)))


def _lmoment_terms(k: float, h: float) -> Array:
    """Return the terms g₁ to g₄ of the kappa's L-moments (Hosking and Wallis 1997, appendix A.10)."""
    if h > 0:
        ratio = log_gamma(_ORDERS / h) - log_gamma(1 + k + _ORDERS / h)
    else:
        ratio = log_gamma(-k - _ORDERS / h) - log_gamma(1 - _ORDERS / h)
    return np.asarray(_ORDERS * np.exp(math.lgamma(1 + k) + ratio - (1 + k) * math.log(abs(h))))


def _lskewness_and_lkurtosis(k: float, h: float) -> Array:
    g = _lmoment_terms(k, h)
    return np.asarray(np.array([[-1, 3, -2, 0], [1, -6, 10, -5]]) @ g / (g[0] - g[1]))


def _nonzero_shape(shape: Array) -> float:
    return float(avoid_zero(shape, _SMALLEST_SHAPE).item())


@ignore_float_errors
def fit_kappa(mean: float, l_scale: float, skewness: float, kurtosis: float) -> Kappa:
    """Fit a kappa to L-moments, or the generalised logistic if the L-kurtosis is too high for any other."""
    k = _nonzero_shape(np.array(-skewness))
    if kurtosis >= (1 + 5 * skewness**2) / 6:
        return Kappa(mean, l_scale, k, -1.0)

    def kurtosis_gap(guess: Array, rows: Array) -> Array:
        nonlocal k
        h = _nonzero_shape(guess)
        limits = (-1 + 1e-6, min(_LARGEST_K, -1 / h - 1e-6) if h < 0 else _LARGEST_K)

        def skewness_gap(guess: Array, rows: Array) -> Array:
            return skewness - _lskewness_and_lkurtosis(_nonzero_shape(guess), h)[:1]

        k = _nonzero_shape(solve_increasing(skewness_gap, np.array([k]), limits, slope=0.6, tolerance=1e-9))
        return kurtosis - _lskewness_and_lkurtosis(k, h)[1:]

    h = _nonzero_shape(solve_increasing(kurtosis_gap, np.array([0.1]), _H_LIMITS, slope=0.1, tolerance=1e-7))
    return Kappa(mean, l_scale, k, h)
