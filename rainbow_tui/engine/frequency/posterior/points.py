"""Make evenly spread points that stand in for random numbers, so that no seed can change a design value."""

import math
from functools import lru_cache

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

DRAWS = 2_000
# Multiples of these, less their whole part, fill 0 to 1 evenly however many are taken, and independently.
_GOLDEN, _SILVER = (math.sqrt(5) - 1) / 2, math.sqrt(2) - 1
_DEVIATES = np.linspace(-12, 12, 1_201)


def _even_draws(axis: Array, log_density: Array, step: float) -> Array:
    """Return a column of evenly spread draws from a density that is tabulated on an even axis."""
    density = np.exp(log_density - log_density.max())
    below = (np.cumsum(density) - density / 2) / density.sum()
    return np.asarray(np.interp((0.5 + step * np.arange(DRAWS)) % 1, below, axis)[:, None])


@lru_cache(maxsize=1)
def even_normal_draws() -> Array:
    return _even_draws(_DEVIATES, -(_DEVIATES**2) / 2, _GOLDEN)


@lru_cache(maxsize=64)
def even_log_gamma_draws(shape: int) -> Array:
    """Return a column of evenly spread draws of the logarithm of a gamma variate."""
    logs = math.log(shape) + _DEVIATES / math.sqrt(shape)
    return _even_draws(logs, shape * logs - np.exp(logs), _GOLDEN)


@lru_cache(maxsize=64)
def even_share_draws(count: int, others: int) -> Array:
    """Return beta draws of a share, given `count` cases seen beside `others`, under Jeffreys' prior."""
    a, b = count + 0.5, others + 0.5
    logits = math.log(a / b) + _DEVIATES * math.sqrt(1 / a + 1 / b)
    return np.asarray(
        1 / (1 + np.exp(-_even_draws(logits, a * logits - (a + b) * np.logaddexp(0, logits), _SILVER)))
    )
