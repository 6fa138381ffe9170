"""Compute special functions, without scipy for a few values: importing it takes longer than a first plot."""

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import Any

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

_MOST_WITHOUT_SCIPY = 2_000


def scipy_special() -> Any:
    """Return the module `scipy.special`, which is imported only when it is first needed."""
    import scipy.special

    return scipy.special


def _apply_elementwise(function: Callable[[float], float], values: Array) -> Array:
    return np.array([function(value) for value in values.ravel().tolist()]).reshape(values.shape)


def normal_cdf(z: Array) -> Array:
    z = np.asarray(z, float)
    if z.size > _MOST_WITHOUT_SCIPY:
        return np.asarray(scipy_special().ndtr(z))
    return _apply_elementwise(lambda value: 0.5 * math.erfc(-value / math.sqrt(2)), z)


def normal_quantile(p: Array) -> Array:
    p = np.asarray(p, float)
    if p.size > _MOST_WITHOUT_SCIPY:
        return np.asarray(scipy_special().ndtri(p))
    inside = (p > 0) & (p < 1)
    edges = np.where(p == 0, -np.inf, np.where(p == 1, np.inf, np.nan))
    return np.where(inside, _apply_elementwise(NormalDist().inv_cdf, np.where(inside, p, 0.5)), edges)


def log_gamma(x: Array) -> Array:
    """Return the natural logarithm of the gamma function, for x > 0."""
    x = np.asarray(x, float)
    if x.size > _MOST_WITHOUT_SCIPY:
        return np.asarray(scipy_special().gammaln(x))
    return _apply_elementwise(lambda value: math.lgamma(value) if 0 < value < 1e300 else math.nan, x)


def chi_square_tail(statistic: Array, degrees: Array) -> Array:
    """Return P(χ² > statistic) for whole degrees of freedom (Abramowitz and Stegun 1964, 26.4.4-5)."""
    half = np.minimum(statistic, 1e4) / 2
    odd = degrees % 2 == 1
    tail = np.where(odd, 2 * normal_cdf(-np.sqrt(2 * half)), 0.0)
    term = np.exp(-half) * np.where(odd, 2 * np.sqrt(half / np.pi), 1.0)
    for index in range(int(np.max(degrees)) // 2):
        tail = tail + np.where(index < degrees // 2, term, 0.0)
        term = term * half / (index + np.where(odd, 1.5, 1.0))
    return np.asarray(np.minimum(tail, 1.0))
