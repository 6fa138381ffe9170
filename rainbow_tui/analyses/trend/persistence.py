"""How alike successive years are, and how much less a record then says about a change."""

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

# Nearer to 1 the inflation has no limit, and a record cannot tell one such correlation from another.
_MOST_CORRELATION = 0.9


def lag_correlation(values: Array, years: Array) -> float:
    """Return the correlation of each value with the next year's. Pairs across a gap count as unrelated."""
    centred = values - values.mean()
    squares = float(centred @ centred)
    return float((centred[1:] * centred[:-1]) @ (np.diff(years) == 1)) / squares if squares else 0.0


def residual_correlation(residuals: Array, years: Array, fitted_count: int) -> float:
    """Estimate the persistence that a model leaves, or 0 if it leaves none.

    Each coefficient that was fitted to the level takes up a part of any slow swing, so that part is put back.
    """
    seen, n = lag_correlation(residuals, years), len(years)
    unbiased = seen + (fitted_count + (fitted_count + 3) * seen) / n
    return min(max(unbiased, 0.0), _MOST_CORRELATION)


def variance_inflation(correlation: float, term_correlation: float = 1.0) -> float:
    """Return how many times persistence multiplies the variance of a term's coefficient.

    Both the residuals and the term are taken as first-order autoregressions. A term that jumps about from
    year to year is hardly affected. The default is for the mean.
    """
    product = correlation * max(term_correlation, 0.0)
    return (1 + product) / (1 - product)
