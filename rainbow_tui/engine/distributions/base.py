"""Define what a distribution is made of, and the estimators that several distributions share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.frozen import frozen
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
    """These place a distribution on its probability paper: value = location + scale × reduced variate."""

    location: Array
    scale: Array
    shape: Array = NO_SHAPE

    @property
    def valid(self) -> Array:
        """Return, for each fit, whether its parameters are finite and its scale is positive."""
        finite = np.isfinite(self.location) & np.isfinite(self.scale) & np.isfinite(self.shape)
        return np.asarray(finite & (self.scale > 0))


Estimator = Callable[[Array, Model], Parameters]
"""An estimator fits samples in time order. A logarithmic distribution's estimator gets their logarithms."""


class Variate(ABC):
    """A reduced variate is a distribution with its location and scale taken out."""

    shape_limits: tuple[float, float] | None = None
    """An interval considers the shapes between these limits. They are None if there is no shape."""

    @abstractmethod
    def quantile(self, p: Array, shape: Array) -> Array:
        """Return the reduced variate at the non-exceedance probability p."""

    @abstractmethod
    def cdf(self, y: Array, shape: Array) -> Array: ...

    @abstractmethod
    def log_density(self, y: Array, shape: Array) -> Array: ...

    # The annotation is quoted, since naming numpy.random loads it and a first plot has no use for it.
    @abstractmethod
    def random_noise(self, rng: "np.random.Generator", size: tuple[int, int]) -> Array:
        """Generate the random numbers that `from_noise` turns into samples of any shape."""

    def from_noise(self, noise: Array, shape: Array) -> Array:
        """Turn random numbers into samples of the reduced variate with this shape."""
        return noise


@frozen(eq=False)
class Distribution:
    name: str
    label: str
    variate: Variate
    estimators: Mapping[str, Estimator]
    """The first estimator is the default."""
    describe: Callable[[float, float, float], dict[str, float]]
    """This converts the location, scale and shape to the parameters that textbooks name."""
    logarithmic: bool = False
    """If this is set, the variate describes the natural logarithm of the value."""
    starts_at_zero: bool = False
    """If this is set, the location is fixed at zero."""
    for_extremes: bool = False
    """If this is set, estimates are listed by return period unless the user says otherwise."""
    convention: str = ""
    """This says what a reader must know to use the parameters elsewhere."""
    caution: Callable[[float, float], Notice | None] = lambda scale, shape: None
    """Given the fitted scale and shape, this returns a warning if the tail is not credible."""

    @property
    def parameter_count(self) -> int:
        return 2 - self.starts_at_zero + (self.variate.shape_limits is not None)

    @property
    def needs_positive_values(self) -> bool:
        return self.logarithmic or self.starts_at_zero

    def to_paper(self, values: Array) -> Array:
        """Convert values to the axis of the probability paper, by taking logarithms where it needs them."""
        return np.log(np.maximum(values, 0)) if self.logarithmic else values

    def from_paper(self, values: Array) -> Array:
        """Convert from the axis of the probability paper back to values."""
        return np.exp(values) if self.logarithmic else values


def regression_estimator(variate: Variate, *, through_origin: bool = False) -> Estimator:
    """Make an estimator that regresses the values on the reduced variate, omitting any plotted at 100 %."""

    def fit_by_regression(samples: Array, model: Model) -> Parameters:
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

    return fit_by_regression


def moment_estimator(variate_mean: float, variate_sd: float) -> Estimator:
    def fit_by_moments(samples: Array, model: Model) -> Parameters:
        scale = sd(samples) / variate_sd
        return Parameters(mean(samples) - variate_mean * scale, scale)

    return fit_by_moments


@frozen()
class ShapeLMomentEstimator:
    """This estimator fits three parameters by L-moments. Its `match` also takes a region's L-moments."""

    match: Callable[[LMoments], Parameters]

    def __call__(self, samples: Array, model: Model) -> Parameters:
        return self.match(sample_lmoments(samples))


def lmoment_estimator(variate_mean: float, variate_lscale: float) -> Estimator:
    def fit_by_lmoments(samples: Array, model: Model) -> Parameters:
        moments = sample_lmoments(samples)
        scale = moments.scale / variate_lscale
        return Parameters(moments.mean - variate_mean * scale, scale)

    return fit_by_lmoments


def undo_logarithm(logs: Array) -> tuple[Array, Array]:
    """Turn logarithms into fractions of the largest value, which cannot overflow, and that value's log."""
    top = logs.max(axis=-1, keepdims=True)
    return np.exp(logs - top), top


_NO_FINITE_MEAN = NoticeType(
    "no_finite_mean",
    "grave",
    "The fitted tail is too heavy to be credible",
    "With {name} = {value:.3g} the fitted tail is so heavy that the distribution has no finite mean: "
    "estimates for long return periods are not credible.",
)


def infinite_mean_warning(name: str, value: float, tail_index: float) -> Notice | None:
    return None if tail_index < 1 else _NO_FINITE_MEAN(name=name, value=value)
