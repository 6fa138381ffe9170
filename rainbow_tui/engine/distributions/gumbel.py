"""Define the Gumbel, F = exp(−exp(−y)), and the Fréchet, which is a Gumbel of the natural logarithms."""

import math

import numpy as np

from rainbow_tui.engine.distributions.base import (
    NO_SHAPE,
    Distribution,
    Parameters,
    Variate,
    infinite_mean_warning,
    lmoment_estimator,
    moment_estimator,
    regression_estimator,
)
from rainbow_tui.engine.distributions.lieblein import fit_by_order_statistics
from rainbow_tui.engine.numerics.arrays import Array, mean, sd
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.settings import Model

_VARIATE_SD = math.pi / math.sqrt(6)


class GumbelVariate(Variate):
    def quantile(self, p: Array, shape: Array) -> Array:
        return np.asarray(-np.log(-np.log(p)))

    def cdf(self, y: Array, shape: Array) -> Array:
        return np.asarray(np.exp(-np.exp(-y)))

    def log_density(self, y: Array, shape: Array) -> Array:
        return np.asarray(-y - np.exp(-y))

    def random_noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        return np.asarray(-np.log(rng.standard_exponential(size)))


def fit_gumbel_by_likelihood(samples: Array, model: Model) -> Parameters:
    """Fit a Gumbel at the one root of its likelihood equation, standardised to remove unit and offset."""
    lowest, spread = samples.min(axis=-1, keepdims=True), sd(samples)
    standard = (samples - lowest) / spread
    flat = standard.reshape(-1, samples.shape[-1])
    means = flat.mean(axis=-1)

    def scale_residual(scale: Array, rows: Array) -> Array:
        values = flat[rows]
        weights = np.exp(-values / scale[:, None])
        return np.asarray(scale - means[rows] + (values * weights).sum(-1) / weights.sum(-1))

    scale = solve_increasing(scale_residual, np.full_like(spread, 1 / _VARIATE_SD), (1e-6, 1e3), slope=1.6)
    location = -scale * np.log(mean(np.exp(-standard / scale)))
    return Parameters(lowest + spread * location, spread * scale)


def _fit_by_frequency_factor(samples: Array, model: Model) -> Parameters:
    """Fit a Gumbel by his own method: the moments of the n reduced variates stand in for their limits."""
    n = samples.shape[-1]
    reduced = _VARIATE.quantile(np.arange(1, n + 1) / (n + 1), NO_SHAPE)
    return moment_estimator(reduced.mean(), reduced.std())(samples, model)


_VARIATE = GumbelVariate()
_ESTIMATORS = {
    "lmoments": lmoment_estimator(np.euler_gamma, math.log(2)),
    "moments": moment_estimator(np.euler_gamma, _VARIATE_SD),
    "regression": regression_estimator(_VARIATE),
    "ml": fit_gumbel_by_likelihood,
    "osa": fit_by_order_statistics,
}

GUMBEL = Distribution(
    "gumbel",
    "Gumbel",
    _VARIATE,
    {"moments": _ESTIMATORS["moments"], **_ESTIMATORS, "frequency-factor": _fit_by_frequency_factor},
    lambda location, scale, _: {"location": location, "scale": scale},
    for_extremes=True,
)
FRECHET = Distribution(
    "frechet",
    "Fréchet",
    _VARIATE,
    _ESTIMATORS,
    lambda location, scale, _: {"shape": 1 / scale, "scale": math.exp(location)},
    logarithmic=True,
    for_extremes=True,
    convention="fitted as a Gumbel to the natural logarithms; the shape is 1/ξ",
    caution=lambda scale, _: infinite_mean_warning("shape", 1 / scale, scale),
)
