"""What a distribution is made of, and the estimators that several share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.numerics.arrays import Array, mean, sd
from rainbow_tui.engine.numerics.lmoments import LMoments, sample_lmoments
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.engine.settings import Model

METHODS = {
    "regression": "regression",
    "moments": "moments",
    "ml": "maximum likelihood",
    "lmoments": "L-moments",
    "osa": "order statistics",
    "frequency-factor": "frequency factors",
}

NO_SHAPE = np.zeros(1)


class Parameters(NamedTuple):
    """On a distribution's paper, value = location + scale × reduced variate."""

    location: Array
    scale: Array
    shape: Array = NO_SHAPE

    @property
    def valid(self) -> Array:
        finite = np.isfinite(self.location) & np.isfinite(self.scale) & np.isfinite(self.shape)
        return np.asarray(finite & (self.scale > 0))


Estimator = Callable[[Array, Model], Parameters]
"""From samples on the distribution's paper (so logarithms, for a logarithmic one) in time order."""


class Variate(ABC):
    """A reduced variate: a distribution with its location and scale taken out."""

    shape_limits: tuple[float, float] | None = None
    """The shapes that an interval considers; None if there is no shape."""

    @abstractmethod
    def quantile(self, p: Array, shape: Array) -> Array:
        """At non-exceedance p."""

    @abstractmethod
    def cdf(self, y: Array, shape: Array) -> Array: ...

    @abstractmethod
    def log_density(self, y: Array, shape: Array) -> Array: ...

    # The annotation is quoted, since naming numpy.random loads it and a first plot has no use for it.
    @abstractmethod
    def noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        """Random numbers that `draw` turns into samples of any shape."""

    def draw(self, noise: Array, shape: Array) -> Array:
        return noise


@dataclass(frozen=True, eq=False)
class Distribution:
    name: str
    label: str
    variate: Variate
    estimators: Mapping[str, Estimator]
    """The first is the default."""
    describe: Callable[[float, float, float], dict[str, float]]
    """Location, scale and shape as the parameters that textbooks name."""
    logarithmic: bool = False
    """The variate describes the natural logarithm of the value."""
    starts_at_zero: bool = False
    """The location is fixed at zero."""
    for_extremes: bool = False
    """Its table is asked by return period unless the user says otherwise."""
    convention: str = ""
    """What a reader must know to use the parameters elsewhere."""
    caution: Callable[[float, float], Notice | None] = lambda scale, shape: None

    @property
    def parameter_count(self) -> int:
        return 2 - self.starts_at_zero + (self.variate.shape_limits is not None)

    @property
    def positive(self) -> bool:
        return self.logarithmic or self.starts_at_zero

    def to_paper(self, values: Array) -> Array:
        return np.log(np.maximum(values, 0)) if self.logarithmic else values

    def from_paper(self, values: Array) -> Array:
        return np.exp(values) if self.logarithmic else values


def by_regression(variate: Variate, *, through_origin: bool = False) -> Estimator:
    """Least squares of the value on the reduced variate, without a point that plots at 100 %."""

    def estimate(samples: Array, model: Model) -> Parameters:
        exceedance = POSITIONS[model.position].exceedance(samples.shape[-1])
        on_paper = exceedance < 1
        reduced = variate.quantile(1 - exceedance[on_paper], NO_SHAPE)
        ranked = np.sort(samples, axis=-1)[..., on_paper]
        if through_origin:
            scale = mean(ranked * reduced) / mean(reduced**2)
            return Parameters(np.zeros_like(scale), scale)
        centred = reduced - reduced.mean()
        scale = mean((ranked - mean(ranked)) * centred) / mean(centred**2)
        return Parameters(mean(ranked) - scale * reduced.mean(), scale)

    return estimate


def by_moments(variate_mean: float, variate_sd: float) -> Estimator:
    def estimate(samples: Array, model: Model) -> Parameters:
        scale = sd(samples) / variate_sd
        return Parameters(mean(samples) - variate_mean * scale, scale)

    return estimate


@dataclass(frozen=True)
class ByLMoments:
    """An estimator of three parameters, whose `match` also serves L-moments that come from no one sample."""

    match: Callable[[LMoments], Parameters]

    def __call__(self, samples: Array, model: Model) -> Parameters:
        return self.match(sample_lmoments(samples))


def by_lmoments(variate_mean: float, variate_lscale: float) -> Estimator:
    def estimate(samples: Array, model: Model) -> Parameters:
        moments = sample_lmoments(samples)
        scale = moments.scale / variate_lscale
        return Parameters(moments.mean - variate_mean * scale, scale)

    return estimate


def undo_logarithm(logs: Array) -> tuple[Array, Array]:
    """The values as fractions of the largest, which cannot overflow, and the logarithm of the largest."""
    top = logs.max(axis=-1, keepdims=True)
    return np.exp(logs - top), top


_NO_FINITE_MEAN = NoticeType(
    "no_finite_mean",
    "grave",
    "The fitted tail is too heavy to be credible",
    "With {name} = {value:.3g} the fitted tail is so heavy that the distribution has no finite mean: "
    "estimates for long return periods are not credible.",
)


def heavy_tail_caution(name: str, value: float, tail_index: float) -> Notice | None:
    return None if tail_index < 1 else _NO_FINITE_MEAN(name=name, value=value)
