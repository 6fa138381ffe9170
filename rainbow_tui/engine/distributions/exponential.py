"""Define the exponential, F = 1 − exp(−rate · x), and the Pareto, F = 1 − (lower bound / x)^α."""

import math

import numpy as np

from rainbow_tui.engine.distributions.base import (
    Distribution,
    Parameters,
    Variate,
    infinite_mean_warning,
    regression_estimator,
    undo_logarithm,
)
from rainbow_tui.engine.numerics.arrays import Array, mean, sd
from rainbow_tui.engine.numerics.lmoments import sample_lmoments
from rainbow_tui.engine.settings import Model


class ExponentialVariate(Variate):
    def quantile(self, p: Array, shape: Array) -> Array:
        return np.asarray(-np.log1p(-p))

    def cdf(self, y: Array, shape: Array) -> Array:
        return np.asarray(-np.expm1(-np.maximum(y, 0)))

    def log_density(self, y: Array, shape: Array) -> Array:
        # Maximum likelihood puts the bound on the smallest value; rounding must not push that outside.
        return np.where(y >= -1e-9, -y, -np.inf)

    def random_noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        return rng.standard_exponential(size)


def fit_exponential(samples: Array, model: Model) -> Parameters:
    """Fit an exponential by its mean, on which moments, L-moments and maximum likelihood all agree."""
    scale = mean(samples)
    return Parameters(np.zeros_like(scale), scale)


def fit_shifted_exponential(samples: Array, model: Model) -> Parameters:
    """Fit an exponential with a free lower bound by maximum likelihood. The bound is the smallest value."""
    lowest = samples.min(axis=-1, keepdims=True)
    return Parameters(lowest, mean(samples - lowest))


def _pareto_from_alpha_and_mean(alpha: Array, log_mean: Array) -> Parameters:
    return Parameters(log_mean + np.log1p(-1 / alpha), 1 / alpha)


def _fit_pareto_by_moments(logs: Array, model: Model) -> Parameters:
    """Fit a Pareto to the mean and the coefficient of variation, which always puts α above 2."""
    values, top = undo_logarithm(logs)
    alpha = 1 + np.hypot(1, mean(values) / sd(values))
    return _pareto_from_alpha_and_mean(alpha, top + np.log(mean(values)))


def _fit_pareto_by_lmoments(logs: Array, model: Model) -> Parameters:
    """Fit a Pareto to the mean and the L-CV, which always puts α above 1."""
    values, top = undo_logarithm(logs)
    moments = sample_lmoments(values)
    return _pareto_from_alpha_and_mean((1 + moments.mean / moments.scale) / 2, top + np.log(moments.mean))


_VARIATE = ExponentialVariate()

EXPONENTIAL = Distribution(
    "exponential",
    "exponential",
    _VARIATE,
    {
        "ml": fit_exponential,
        "moments": fit_exponential,
        "regression": regression_estimator(_VARIATE, through_origin=True),
        "lmoments": fit_exponential,
    },
    lambda _, scale, __: {"rate": 1 / scale},
    starts_at_zero=True,
)
PARETO = Distribution(
    "pareto",
    "Pareto",
    _VARIATE,
    {
        "ml": fit_shifted_exponential,
        "moments": _fit_pareto_by_moments,
        "regression": regression_estimator(_VARIATE),
        "lmoments": _fit_pareto_by_lmoments,
    },
    lambda location, scale, _: {"shape": 1 / scale, "lower_bound": math.exp(location)},
    logarithmic=True,
    convention=(
        "the shape is α; the lower bound is the smallest value (maximum likelihood), the line's value at "
        "100 % (regression), or what gives the sample mean (moments, L-moments)"
    ),
    caution=lambda scale, _: infinite_mean_warning("α", 1 / scale, scale),
)
