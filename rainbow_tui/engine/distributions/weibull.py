"""Define the two-parameter Weibull, F = 1 − exp(−(x / scale)^shape), whose log is a mirrored Gumbel."""

import math

import numpy as np

from rainbow_tui.engine.distributions.base import (
    Distribution,
    Parameters,
    Variate,
    regression_estimator,
    undo_logarithm,
)
from rainbow_tui.engine.distributions.gumbel import fit_gumbel_by_likelihood
from rainbow_tui.engine.numerics.arrays import Array, mean, sd
from rainbow_tui.engine.numerics.lmoments import sample_lmoments
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.numerics.special import log_gamma
from rainbow_tui.engine.settings import Model


class WeibullVariate(Variate):
    def quantile(self, p: Array, shape: Array) -> Array:
        return np.asarray(np.log(-np.log1p(-p)))

    def cdf(self, y: Array, shape: Array) -> Array:
        return np.asarray(-np.expm1(-np.exp(y)))

    def log_density(self, y: Array, shape: Array) -> Array:
        return np.asarray(y - np.exp(y))

    def random_noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        return np.asarray(np.log(rng.standard_exponential(size)))


def _fit_weibull_by_likelihood(logs: Array, model: Model) -> Parameters:
    mirrored = fit_gumbel_by_likelihood(-logs, model)
    return Parameters(-mirrored.location, mirrored.scale)


def _fit_weibull_by_moments(logs: Array, model: Model) -> Parameters:
    """Fit a Weibull to the mean and coefficient of variation of the values, not of their logarithms."""
    values, top = undo_logarithm(logs)
    variation = (sd(values) / mean(values)).ravel()

    def cv_residual(inverse_shape: Array, rows: Array) -> Array:
        exact = np.sqrt(np.expm1(log_gamma(1 + 2 * inverse_shape) - 2 * log_gamma(1 + inverse_shape)))
        # The two log-gammas cancel for a very narrow distribution; this is their limit.
        modelled = np.where(inverse_shape < 1e-5, inverse_shape * math.pi / math.sqrt(6), exact)
        return np.asarray(np.log(modelled / variation[rows]))

    start = variation.reshape(top.shape)
    inverse_shape = solve_increasing(cv_residual, start, (1e-16, 50), slope=1 / variation, tolerance=1e-10)
    return Parameters(top + np.log(mean(values)) - log_gamma(1 + inverse_shape), inverse_shape)


def _fit_weibull_by_lmoments(logs: Array, model: Model) -> Parameters:
    values, top = undo_logarithm(logs)
    moments = sample_lmoments(values)
    inverse_shape = -np.log1p(-moments.scale / moments.mean) / math.log(2)
    return Parameters(top + np.log(moments.mean) - log_gamma(1 + inverse_shape), inverse_shape)


_VARIATE = WeibullVariate()

WEIBULL = Distribution(
    "weibull",
    "Weibull",
    _VARIATE,
    {
        "ml": _fit_weibull_by_likelihood,
        "moments": _fit_weibull_by_moments,
        "regression": regression_estimator(_VARIATE),
        "lmoments": _fit_weibull_by_lmoments,
    },
    lambda location, scale, _: {"shape": 1 / scale, "scale": math.exp(location)},
    logarithmic=True,
)
