"""Make gamma random numbers that vary smoothly with the shape, as the simulation of intervals needs.

Inverting the gamma distribution for every draw would take most of an interval's time, so the inverse is
tabulated once. Estimates and interval limits never use the table; only simulated samples do.
"""

from functools import cache

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.numerics.special import scipy_special

_SCORE_LIMIT, _SCORE_STEP, _SCORES = 5.5, 0.05, 221
_VARIATION_STEP, _VARIATIONS = 0.04, 78


def _exact_draw(score: Array, variation: Array) -> Array:
    """Return ln(g) / variation for the gamma variate g at a normal score, by inverting its distribution."""
    special = scipy_special()
    unit_mean = special.gammaincinv(variation**-2, special.ndtr(score)) * variation**2
    return np.asarray(np.log(np.maximum(unit_mean, 1e-300)) / variation)


@cache
def _log_gamma_draw_table() -> Array:
    scores = np.linspace(-_SCORE_LIMIT, _SCORE_LIMIT, _SCORES)
    variations = np.arange(1, _VARIATIONS)[:, None] * _VARIATION_STEP
    return np.vstack([scores, _exact_draw(scores, variations)]).ravel()


def log_gamma_draw(score: Array, variation: Array) -> Array:
    """Interpolate ln(g) / variation from a table, for the gamma variate g of mean 1 at this normal score."""
    row = variation / _VARIATION_STEP
    column = np.clip((score + _SCORE_LIMIT) / _SCORE_STEP, 0, _SCORES - 1.001)
    top, left = np.minimum(row, _VARIATIONS - 2).astype(int), column.astype(int)
    down, across = row - top, column - left
    corner, table = top * _SCORES + left, _log_gamma_draw_table()
    upper, lower = table[corner], table[corner + _SCORES]
    upper += (table[corner + 1] - upper) * across
    lower += (table[corner + _SCORES + 1] - lower) * across
    drawn = np.asarray(upper + (lower - upper) * down)
    if (down > 1).any():
        outside = np.broadcast_to(down > 1, drawn.shape)
        drawn[outside] = _exact_draw(score[outside], np.broadcast_to(variation, drawn.shape)[outside])
    return drawn
