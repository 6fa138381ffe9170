"""Define the normal and the log-normal, which is fitted as a normal to the natural logarithms."""

import math

import numpy as np

from rainbow_tui.engine.distributions.base import (
    Distribution,
    Parameters,
    Variate,
    lmoment_estimator,
    moment_estimator,
    regression_estimator,
)
from rainbow_tui.engine.numerics.arrays import Array, mean
from rainbow_tui.engine.numerics.special import normal_cdf, normal_quantile
from rainbow_tui.engine.settings import Model


class NormalVariate(Variate):
    def quantile(self, p: Array, shape: Array) -> Array:
        return normal_quantile(p)

    def cdf(self, y: Array, shape: Array) -> Array:
        return normal_cdf(y)

    def log_density(self, y: Array, shape: Array) -> Array:
        return np.asarray(-0.5 * (y * y + math.log(2 * math.pi)))

    def random_noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        return rng.standard_normal(size)


def _fit_normal_by_likelihood(samples: Array, model: Model) -> Parameters:
    return Parameters(mean(samples), samples.std(axis=-1, keepdims=True))


_VARIATE = NormalVariate()
_ESTIMATORS = {
    "regression": regression_estimator(_VARIATE),
    "moments": moment_estimator(0, 1),
    "ml": _fit_normal_by_likelihood,
    "lmoments": lmoment_estimator(0, 1 / math.sqrt(math.pi)),
}

NORMAL = Distribution(
    "normal", "normal", _VARIATE, _ESTIMATORS, lambda location, scale, _: {"mean": location, "sd": scale}
)
LOGNORMAL = Distribution(
    "lognormal",
    "log-normal",
    _VARIATE,
    _ESTIMATORS,
    lambda location, scale, _: {"mean_ln": location, "sd_ln": scale},
    logarithmic=True,
)
