"""The distributions that a region chooses from, as growth curves: quantiles of a site whose mean is 1."""

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS, Parameters
from rainbow_tui.engine.distributions.base import ByLMoments
from rainbow_tui.engine.frequency.ratio_diagram import lmoment_ratios
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.lmoments import LMoments

CANDIDATES = ("genlogistic", "gev", "gennormal", "pearson3", "genpareto")


@ignore_float_errors
def growth_parameters(name: str, ratios: Array) -> Parameters:
    """`ratios` has the L-CV, L-skewness and L-kurtosis along its last axis."""
    estimator = DISTRIBUTIONS[name].estimators["lmoments"]
    assert isinstance(estimator, ByLMoments)
    return estimator.match(LMoments(np.ones(1), *np.split(ratios, 3, axis=-1)))


@ignore_float_errors
def growth(name: str, ratios: Array, non_exceedance: Array) -> Array:
    location, scale, shape = growth_parameters(name, ratios)
    return np.asarray(location + scale * DISTRIBUTIONS[name].variate.quantile(non_exceedance, shape))


def candidate_kurtosis(skewness: Array | float) -> Array:
    """The L-kurtosis of each candidate at this L-skewness, along a new first axis."""
    return np.array([np.interp(skewness, *lmoment_ratios(name)) for name in CANDIDATES])
