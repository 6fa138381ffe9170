"""The posterior of one family of distributions, on a grid.

Each family says that some increasing function of the values, set by one number, is Gumbel or normal. Given
that number and the scale, the location integrates out exactly, so a grid of two dimensions holds the whole
posterior. The families of one average share their prior on location and scale, so their weights compare.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from rainbow_tui.engine.distributions import Distribution, Parameters
from rainbow_tui.engine.distributions.generalised import GEV
from rainbow_tui.engine.distributions.likelihood import nonzero
from rainbow_tui.engine.distributions.normal import NORMAL
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.posterior.points import log_gamma_points, normal_points
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, mean

_SHAPE_NODES = 24
# Log scales about the likeliest, in units of 1/√(n − 1), which is 1.3 to 1.4 standard errors.
_SCALE_STEPS = np.linspace(-3.5, 4.5, 17)
_ROUGH_STEPS = np.array([-2.5, 0.0])
# Shapes whose log posterior is this far below the best are left off the fine grid.
_NEGLIGIBLE = 9.0
_NEWTON_STEPS = 2


class PosteriorGrid(NamedTuple):
    """A row for each shape and a column for each scale."""

    bend: Array
    """What sets the increasing function: one column."""
    scale: Array
    centre: Array
    """The location, but for its own random error."""
    log_mass: Array
    """Likelihood × prior, and on a finished grid × the area of the cell."""

    def at(self, cells: Array) -> tuple[Array, Array, Array]:
        """Columns of bends, scales and centres, from places in the flattened grid."""
        cells = cells[:, None]
        return self.bend.take(cells // self.scale.shape[1]), self.scale.take(cells), self.centre.take(cells)


def _normal_grid(straight: Array, steps: Array) -> tuple[Array, Array, Array]:
    """Scales, centres and the log likelihood with the location integrated out, for each row of values."""
    n, average = straight.shape[-1], _sum(straight) / straight.shape[-1]
    ratio = np.exp(steps / math.sqrt(n - 1))
    scale = np.sqrt(_sum((straight - average) ** 2) / (n - 1)) * ratio
    deviance = (n - 1) * (np.log(2 * math.pi * scale**2) + ratio**-2) + math.log(n)
    return scale, average.repeat(len(steps), axis=1), -deviance / 2


def _gumbel_grid(straight: Array, steps: Array) -> tuple[Array, Array, Array]:
    """As `_normal_grid`, for rows whose smallest value is 0."""
    n, average = straight.shape[-1], _sum(straight) / straight.shape[-1]
    likeliest = np.minimum(0.78 * np.sqrt(_sum((straight - average) ** 2) / n), average)
    for _ in range(_NEWTON_STEPS):
        weights = np.exp(straight / -likeliest)
        weighted = weights * straight / _sum(weights)
        first = _sum(weighted)
        slope = 1 + (_sum(weighted * straight) - first**2) / likeliest**2
        likeliest = likeliest - (likeliest - average + first) / slope
    scale = likeliest * np.exp(steps / math.sqrt(n - 1))
    log_sum = np.log(np.exp(straight[:, None, :] * (-1 / scale)[..., None]) @ np.ones(n))
    log_likelihood = math.lgamma(n) - (n - 1) * np.log(scale) - n * (average / scale + log_sum)
    return scale, -scale * log_sum, log_likelihood


def _sum(rows: Array) -> Array:
    result: Array = np.add.reduce(rows, axis=-1, keepdims=True)
    return result


class Family(ABC):
    limits: tuple[float, float]
    """Of the nodes that `_grid` takes."""
    scale_power: float
    """The log scale has the scale to this power as its prior: 0 is flat in it, 2 in the variance."""
    sharp_from: ClassVar[int]
    """From so many values on, the posterior takes up only a part of that range."""

    def grid(self, values: Array) -> PosteriorGrid:
        """`values` are in ascending order. A rough grid finds where the posterior lies."""
        low, high = self.limits
        if len(values) >= self.sharp_from:
            best = self._between(values, low, high, _ROUGH_STEPS).log_mass.max(axis=1)
            kept, width = np.flatnonzero(best >= best.max() - _NEGLIGIBLE), (high - low) / _SHAPE_NODES
            low, high = max(low + (kept[0] - 0.5) * width, low), min(low + (kept[-1] + 1.5) * width, high)
        return self._between(values, low, high, _SCALE_STEPS)

    def _between(self, values: Array, low: float, high: float, steps: Array) -> PosteriorGrid:
        width = (high - low) / _SHAPE_NODES
        bend, scale, centre, density = self._grid(
            values, low + width * np.arange(0.5, _SHAPE_NODES)[:, None], steps
        )
        return PosteriorGrid(
            bend, scale, centre, np.where(np.isfinite(density), density + math.log(width), -np.inf)
        )

    @abstractmethod
    def _grid(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid: ...

    @abstractmethod
    def laws(self, values: Array, grid: PosteriorGrid, cells: Array) -> FittedDistribution:
        """A law from each of these cells of the flattened grid."""


@dataclass(frozen=True)
class ShapeFamily(Family):
    """log(1 + bend × value) / bend is Gumbel, which makes the values GEV, or normal.

    The shape, bend × scale, has a normal prior. Values are counted from the smallest, in units of their
    range, so their origin and unit have no effect.
    """

    distribution: Distribution
    shape_mean: float
    shape_sd: float
    scale_power: float
    limits = (-14.0, 22.0)
    sharp_from = 0

    def _grid(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid:
        # Any node gives a bend above −1, which keeps every value inside the distribution's range.
        bend, span = nonzero(np.expm1(nodes), 1e-9), values[-1] - values[0]
        logs = np.log1p(bend * ((values - values[0]) / span))
        straight_grid = _gumbel_grid if self.distribution is GEV else _normal_grid
        scale, centre, log_likelihood = straight_grid(logs / bend, steps)
        slopes = -_sum(logs) - (len(values) - 1) * math.log(span)
        deviate = (bend * scale - self.shape_mean) / self.shape_sd
        log_prior = np.log(scale / (self.shape_sd * math.sqrt(2 * math.pi))) + nodes - deviate**2 / 2
        # The scale of the values grows with the location, so its prior moves the centre a little too.
        n, tilt = len(values), self.scale_power * bend * scale
        location = centre + scale * math.log(n) if self.distribution is GEV else centre
        log_prior += self.scale_power * (np.log(span * scale) + bend * location) + tilt**2 / (2 * n)
        return PosteriorGrid(bend, scale, centre + scale * tilt / n, log_likelihood + slopes + log_prior)

    def laws(self, values: Array, grid: PosteriorGrid, cells: Array) -> FittedDistribution:
        bend, scale, centre = grid.at(cells)
        n, span = len(values), values[-1] - values[0]
        errors = log_gamma_points(n) if self.distribution is GEV else normal_points() / math.sqrt(n)
        growth = np.expm1(bend * (centre + scale * errors[: len(cells)]))
        parameters = Parameters(values[0] + span * growth / bend, span * scale * (1 + growth), bend * scale)
        return FittedDistribution(self.distribution, parameters, Identity())


@dataclass(frozen=True)
class Power(Family):
    """A Box-Cox power of the values is normal. The power has a flat prior from 0 to 1."""

    scale_power: float
    limits = (0.0, 1.0)
    sharp_from = 100

    def _grid(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid:
        log_centre = mean(np.log(values))
        scale, centre, log_likelihood = _normal_grid(BoxCox(nodes, np.exp(log_centre)).forward(values), steps)
        log_prior = self.scale_power * (np.log(scale) + log_centre)
        return PosteriorGrid(
            nodes, scale, centre, log_likelihood - (len(values) - 1) * log_centre + log_prior
        )

    def laws(self, values: Array, grid: PosteriorGrid, cells: Array) -> FittedDistribution:
        power, scale, centre = grid.at(cells)
        location = centre + scale * normal_points()[: len(cells)] / math.sqrt(len(values))
        return FittedDistribution(
            NORMAL, Parameters(location, scale), BoxCox(power, np.exp(mean(np.log(values))))
        )
