"""Define the transformations that are applied to value + constant before a distribution is fitted."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, mean, sd, skewness
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.settings import Model

LAMBDA_LIMITS = (-5.0, 5.0)


class Rescaling(ABC):
    """This is an increasing transformation with all its parameters set, for one sample or a batch."""

    @abstractmethod
    def forward(self, x: Array) -> Array: ...

    @abstractmethod
    def inverse(self, y: Array) -> Array: ...

    @abstractmethod
    def log_slope(self, x: Array) -> Array:
        """Return the log of the derivative, which makes likelihoods comparable between transformations."""

    def named_parameters(self) -> dict[str, float]:
        return {}

    def textbook_location_scale(self, location: float, scale: float) -> tuple[float, float]:
        """Convert a location and a scale to those of the published form of the transformation."""
        return location, scale


class Identity(Rescaling):
    def forward(self, x: Array) -> Array:
        return x

    def inverse(self, y: Array) -> Array:
        return y

    def log_slope(self, x: Array) -> Array:
        return np.zeros_like(x)


class SquareRoot(Rescaling):
    def forward(self, x: Array) -> Array:
        return np.where(x < 0, -np.inf, np.sqrt(np.abs(x)))

    def inverse(self, y: Array) -> Array:
        # Squaring a negative root would turn a very dry year into a wet one.
        return np.asarray(np.maximum(y, 0) ** 2)

    def log_slope(self, x: Array) -> Array:
        return np.asarray(-np.log(4 * x) / 2)


class CubeRoot(Rescaling):
    def forward(self, x: Array) -> Array:
        return np.asarray(np.cbrt(x))

    def inverse(self, y: Array) -> Array:
        return np.asarray(y * y * y)

    def log_slope(self, x: Array) -> Array:
        return np.asarray(-math.log(3) - np.log(np.abs(x)) * 2 / 3)


class Logarithm(Rescaling):
    def forward(self, x: Array) -> Array:
        return np.asarray(np.log10(np.maximum(x, 0)))

    def inverse(self, y: Array) -> Array:
        return np.asarray(10.0**y)

    def log_slope(self, x: Array) -> Array:
        return np.asarray(-np.log(x * math.log(10)))


@frozen()
class BoxCox(Rescaling):
    """This transforms x to ((x / centre)^λ − 1) / λ. Dividing by a centre keeps the digits at any unit."""

    power: Array
    centre: Array

    def forward(self, x: Array) -> Array:
        power = _nonzero_power(self.power)
        return np.asarray(np.expm1(power * np.log(np.maximum(x, 0) / self.centre)) / power)

    def inverse(self, y: Array) -> Array:
        power = _nonzero_power(self.power)
        return np.asarray(self.centre * np.exp(np.log1p(np.maximum(power * y, -1)) / power))

    def log_slope(self, x: Array) -> Array:
        return np.asarray(self.power * np.log(x / self.centre) - np.log(x))

    def named_parameters(self) -> dict[str, float]:
        return {"lambda": self.power.item()}

    def textbook_location_scale(self, location: float, scale: float) -> tuple[float, float]:
        stretch = (self.centre**self.power).item()
        shift = BoxCox(self.power, np.ones(1)).forward(self.centre).item()
        return shift + stretch * location, stretch * scale


@frozen()
class Smemax(Rescaling):
    """The modified SMEMAX transformation (Rasheed and others 1982) is linear on each side of the median."""

    median: Array
    below: Array
    """This is the distance from the smallest value to the median."""
    above: Array
    """This is the distance from the median to the largest value."""

    @property
    def _transformed_median(self) -> Array:
        return np.asarray(np.hypot(self.below, self.above) / 2)

    def _range_on_side_of(self, x: Array) -> Array:
        """Return the distance from the median to the extreme on the side where each value lies."""
        return np.where(x < self.median, self.below, self.above)

    def forward(self, x: Array) -> Array:
        return np.asarray(self._transformed_median * (1 + (x - self.median) / self._range_on_side_of(x)))

    def inverse(self, y: Array) -> Array:
        offset = y / self._transformed_median - 1
        return np.asarray(self.median + offset * np.where(offset < 0, self.below, self.above))

    def log_slope(self, x: Array) -> Array:
        return np.asarray(np.log(self._transformed_median / self._range_on_side_of(x)))

    def named_parameters(self) -> dict[str, float]:
        median = self.median.item()
        return {
            "smallest": median - self.below.item(),
            "median": median,
            "largest": median + self.above.item(),
        }


def _nonzero_power(power: Array) -> Array:
    """Replace a Box-Cox power of zero by a tiny one, for which the formula gives the logarithm."""
    return np.where(power == 0, 1e-14, power)


def _fit_box_cox(samples: Array, model: Model, like: Array | None) -> Rescaling:
    """Find the Box-Cox power that gives each sample no skewness, or the skewness of the samples `like`."""
    logs = np.log(samples)
    centre = mean(logs)
    if model.boxcox_lambda is not None:
        return BoxCox(np.array([model.boxcox_lambda]), np.exp(centre))
    target = np.zeros_like(centre) if like is None else skewness(like)
    centred = np.broadcast_to(logs - centre, (*target.shape[:-1], logs.shape[-1])).reshape(target.size, -1)

    def residual(power: Array, rows: Array) -> Array:
        power = _nonzero_power(power)[:, None]
        return np.asarray(skewness(np.expm1(power * centred[rows]) / power)[:, 0] - target.ravel()[rows])

    power = solve_increasing(
        residual, np.zeros_like(target), LAMBDA_LIMITS, slope=3 * sd(centred), tolerance=1e-9
    )
    return BoxCox(power, np.exp(centre))


def _fit_smemax(samples: Array, model: Model, like: Array | None) -> Smemax:
    """Find the SMEMAX transformation that makes each sample symmetric, or as lopsided as those of `like`."""
    median = np.median(samples, axis=-1, keepdims=True)
    below, above = median - samples.min(axis=-1, keepdims=True), samples.max(axis=-1, keepdims=True) - median
    if like is None:
        return Smemax(median, below, above)
    target = _fit_smemax(like, model, None)
    return Smemax(median, below / target.below, above / target.above)


@frozen()
class Transform:
    """This declares a transformation that the user can choose: how it is fitted, and the values it needs."""

    name: str
    label: str
    fit: Callable[[Array, Model, Array | None], Rescaling]
    """It makes the samples symmetric or, given other samples, exactly as lopsided as those."""
    needs: Literal["any", "non-negative", "positive"] = "any"
    fitted_parameters: int = 0
    shifts_with_unit: bool = False
    """Another unit shifts the transformed values, so their zero means nothing."""

    def parameter_count(self, model: Model) -> int:
        """Return how many of the transformation's parameters are estimated from the sample."""
        return 0 if model.boxcox_lambda is not None and self.name == "boxcox" else self.fitted_parameters

    def out_of_range(self, values: Array, must_be_positive: bool) -> Array:
        """Mark the values that the transformation, or a distribution of positive values, cannot take."""
        if must_be_positive or self.needs == "positive":
            return values <= 0
        return values < (0 if self.needs == "non-negative" else -np.inf)

    def lacks_inner_median(self, samples: Array) -> Array:
        """Mark the samples that SMEMAX cannot take, because their median is also one of their extremes."""
        if self.name != "smemax":
            return np.zeros(samples.shape[:-1], bool)
        median = np.median(samples, axis=-1)
        return np.asarray((median == samples.min(axis=-1)) | (median == samples.max(axis=-1)))


TRANSFORMS = {
    transform.name: transform
    for transform in (
        Transform("none", "none", lambda *_: Identity()),
        Transform("sqrt", "square root", lambda *_: SquareRoot(), "non-negative"),
        Transform("cbrt", "cube root", lambda *_: CubeRoot()),
        Transform("log", "log", lambda *_: Logarithm(), "positive", shifts_with_unit=True),
        Transform("boxcox", "Box-Cox", _fit_box_cox, "positive", fitted_parameters=1),
        Transform("smemax", "SMEMAX", _fit_smemax, fitted_parameters=2),
    )
}
