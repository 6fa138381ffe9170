"""Compute the L-skewness and L-kurtosis of the distributions in the registry."""

from functools import cache

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

_SHAPES = 121
# Past this L-skewness a tail is too heavy for the integration.
_MOST_SKEWED = 0.8


@cache
@ignore_float_errors
def lmoment_ratios(name: str) -> tuple[Array, Array]:
    """Return a distribution's L-skewness and L-kurtosis, as one point or as a curve over its shape."""
    variate = DISTRIBUTIONS[name].variate
    limits = variate.shape_limits
    shapes = np.linspace(*limits, _SHAPES)[:, None] if limits else np.zeros((1, 1))
    # The quantile function is integrated against Legendre polynomials.
    p = 1 / (1 + np.exp(-np.linspace(-35, 35, 281)))
    weighted = np.atleast_2d(variate.quantile(p, shapes) * p * (1 - p))
    second, third, fourth = (weighted @ np.polynomial.legendre.legvander(2 * p - 1, 3)).T[1:]
    keep = np.abs(third / second) < _MOST_SKEWED
    return (third / second)[keep], (fourth / second)[keep]
