"""Define the two-parameter gamma, Pearson III (a gamma with a location) and log-Pearson III.

The L-moment estimators use the rational approximations of Hosking and Wallis (1997), appendix A.9.
"""

import math

import numpy as np

from rainbow_tui.engine.distributions.base import Distribution, Parameters, ShapeLMomentEstimator, Variate
from rainbow_tui.engine.distributions.gamma_draws import log_gamma_draw
from rainbow_tui.engine.distributions.normal import NormalVariate
from rainbow_tui.engine.numerics.arrays import Array, mean, sd, skewness
from rainbow_tui.engine.numerics.lmoments import LMoments, sample_lmoments
from rainbow_tui.engine.numerics.special import log_gamma, scipy_special
from rainbow_tui.engine.settings import Model

# Below this skewness the gamma functions lose more to rounding than the normal loses to the skew.
_SYMMETRIC = 1e-5
_NORMAL = NormalVariate()


class GammaVariate(Variate):
    """This is a gamma variate of mean 1. Its shape is the coefficient of variation, 1/√(textbook shape)."""

    shape_limits = (1e-12, 3.0)

    def quantile(self, p: Array, shape: Array) -> Array:
        return np.asarray(scipy_special().gammaincinv(shape**-2, p) * shape**2)

    def cdf(self, y: Array, shape: Array) -> Array:
        return np.asarray(scipy_special().gammainc(shape**-2, np.maximum(y, 0) / shape**2))

    def log_density(self, y: Array, shape: Array) -> Array:
        k = shape**-2
        # Stirling's series replaces terms that cancel for a large shape.
        constant = np.where(
            k > 1e4, np.log(k / (2 * np.pi)) / 2 - 1 / (12 * k), k * np.log(k) - k - log_gamma(k)
        )
        return np.where(y > 0, constant + k * (np.log(y) - (y - 1)) - np.log(y), -np.inf)

    def random_noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        return rng.standard_normal(size)

    def from_noise(self, noise: Array, shape: Array) -> Array:
        return np.asarray(np.exp(shape * log_gamma_draw(noise, shape)))


class PearsonVariate(GammaVariate):
    """This is Pearson III with mean 0 and sd 1. Its shape is the skew; a negative one mirrors the gamma."""

    shape_limits = (-6.0, 6.0)

    @staticmethod
    def _half_skew(skew: Array) -> Array:
        return np.where(np.abs(skew) < _SYMMETRIC, 1.0, skew / 2)

    def quantile(self, p: Array, shape: Array) -> Array:
        half = self._half_skew(shape)
        skewed = (super().quantile(np.where(half > 0, p, 1 - p), np.abs(half)) - 1) / half
        return np.where(np.abs(shape) < _SYMMETRIC, _NORMAL.quantile(p, shape), skewed)

    def cdf(self, y: Array, shape: Array) -> Array:
        half = self._half_skew(shape)
        lower = super().cdf(1 + half * y, np.abs(half))
        skewed = np.where(half > 0, lower, 1 - lower)
        symmetric = np.abs(shape) < _SYMMETRIC
        return np.where(symmetric, _NORMAL.cdf(y, shape), skewed) if symmetric.any() else skewed

    def log_density(self, y: Array, shape: Array) -> Array:
        half = self._half_skew(shape)
        skewed = super().log_density(1 + half * y, np.abs(half)) + np.log(np.abs(half))
        return np.where(np.abs(shape) < _SYMMETRIC, _NORMAL.log_density(y, shape), skewed)

    def from_noise(self, noise: Array, shape: Array) -> Array:
        half = np.where(shape == 0, 1e-12, shape / 2)
        variation = np.abs(half)
        return np.asarray(np.expm1(variation * log_gamma_draw(noise * np.sign(half), variation)) / half)


def _gamma_parameters(centre: Array, variation: Array) -> Parameters:
    return Parameters(np.zeros_like(centre), centre, variation)


def _fit_gamma_by_likelihood(samples: Array, model: Model) -> Parameters:
    """Fit a gamma by Newton's method on ln k − ψ(k) = ln mean − mean ln, starting as Minka (2002) does."""
    special = scipy_special()
    centre = mean(samples)
    ratio = samples / centre
    gap = mean(ratio - 1 - np.log(ratio))
    k = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(4):
        step = (np.log(k) - special.digamma(k) - gap) / (k - k * k * special.zeta(2, k))
        # Past this shape the start is exact and the step is rounding noise.
        k = np.where(k > 1e5, k, 1 / (1 / k + step))
    return _gamma_parameters(centre, k**-0.5)


def _fit_gamma_by_moments(samples: Array, model: Model) -> Parameters:
    return _gamma_parameters(mean(samples), sd(samples) / mean(samples))


def _fit_gamma_by_lmoments(samples: Array, model: Model) -> Parameters:
    moments = sample_lmoments(samples)
    variation = moments.scale / moments.mean
    t, rest = math.pi * variation**2, 1 - variation
    narrow = (1 - 0.3080 * t) / (t * (1 - 0.05812 * t + 0.01765 * t * t))
    wide = rest * (0.7213 - 0.5947 * rest) / (1 - 2.1817 * rest + 1.2113 * rest * rest)
    return _gamma_parameters(moments.mean, np.where(variation < 0.5, narrow, wide) ** -0.5)


def _fit_pearson_by_moments(samples: Array, model: Model) -> Parameters:
    return Parameters(mean(samples), sd(samples), skewness(samples))


def _fit_pearson_by_lmoments(moments: LMoments) -> Parameters:
    size = np.maximum(np.abs(moments.skewness), 1e-12)
    t, rest = 3 * math.pi * size**2, 1 - size
    mild = (1 + 0.2906 * t) / (t * (1 + 0.1882 * t + 0.0442 * t * t))
    strong = (
        rest
        * (0.36067 - 0.59567 * rest + 0.25361 * rest**2)
        / (1 - 2.78861 * rest + 2.56096 * rest**2 - 0.77045 * rest**3)
    )
    k = np.where(rest < 1e-9, np.nan, np.where(size < 1 / 3, mild, strong))
    ratio = np.where(k > 1e4, 1 + 1 / (8 * k), np.sqrt(k) * np.exp(log_gamma(k) - log_gamma(k + 0.5)))
    skew = 2 * np.sign(moments.skewness) / np.sqrt(k)
    return Parameters(moments.mean, moments.scale * math.sqrt(math.pi) * ratio, skew)


GAMMA = Distribution(
    "gamma",
    "gamma",
    GammaVariate(),
    {"ml": _fit_gamma_by_likelihood, "moments": _fit_gamma_by_moments, "lmoments": _fit_gamma_by_lmoments},
    lambda _, centre, variation: {"shape": variation**-2, "scale": centre * variation**2},
    starts_at_zero=True,
)
PEARSON3 = Distribution(
    "pearson3",
    "Pearson III",
    PearsonVariate(),
    {"lmoments": ShapeLMomentEstimator(_fit_pearson_by_lmoments), "moments": _fit_pearson_by_moments},
    lambda location, scale, skew: {"mean": location, "sd": scale, "skew": skew},
)
LOG_PEARSON3 = Distribution(
    "logpearson3",
    "log-Pearson III",
    PearsonVariate(),
    {"moments": _fit_pearson_by_moments, "lmoments": ShapeLMomentEstimator(_fit_pearson_by_lmoments)},
    lambda location, scale, skew: {
        "mean_log10": location / math.log(10),
        "sd_log10": scale / math.log(10),
        "skew": skew,
    },
    logarithmic=True,
    for_extremes=True,
)
