"""Compute the posterior of one family of distributions on a grid.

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
from rainbow_tui.engine.distributions.likelihood import avoid_zero
from rainbow_tui.engine.distributions.normal import NORMAL
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.points import even_log_gamma_draws, even_normal_draws
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, mean

_SHAPE_NODES = 24
# These are log scales about the likeliest, in units of 1/√(n − 1), which is 1.3 to 1.4 standard errors.
_SCALE_STEPS = np.linspace(-3.5, 4.5, 17)
_ROUGH_STEPS = np.array([-2.5, 0.0])
# Shapes whose log posterior is this far below the best are left off the fine grid.
_NEGLIGIBLE = 9.0
_NEWTON_STEPS = 2


class PosteriorGrid(NamedTuple):
    """This holds a posterior on a grid, with a row for each shape and a column for each scale."""

    curvature: Array
    """This one column holds the number that sets the family's transformation."""
    scale: Array
    centre: Array
    """This is the location, apart from its own random error."""
    log_mass: Array
    """This is the log of likelihood × prior, and on a finished grid × the area of the cell."""

    def values_in_cells(self, cells: Array) -> tuple[Array, Array, Array]:
        """Return the curvatures, scales and centres at these places in the flattened grid, as columns."""
        cells = cells[:, None]
        rows = cells // self.scale.shape[1]
        return self.curvature.take(rows), self.scale.take(cells), self.centre.take(cells)


def _normal_grid(transformed: Array, steps: Array) -> tuple[Array, Array, Array]:
    """Return each row's trial scales, centres and normal log likelihoods, the location integrated out."""
    n, average = transformed.shape[-1], _sum_rows(transformed) / transformed.shape[-1]
    ratio = np.exp(steps / math.sqrt(n - 1))
    scale = np.sqrt(_sum_rows((transformed - average) ** 2) / (n - 1)) * ratio
    deviance = (n - 1) * (np.log(2 * math.pi * scale**2) + ratio**-2) + math.log(n)
    return scale, average.repeat(len(steps), axis=1), -deviance / 2


def _gumbel_grid(transformed: Array, steps: Array) -> tuple[Array, Array, Array]:
    """Return the trial scales, centres and Gumbel log likelihoods of rows whose smallest value is 0."""
    n, average = transformed.shape[-1], _sum_rows(transformed) / transformed.shape[-1]
    likeliest = np.minimum(0.78 * np.sqrt(_sum_rows((transformed - average) ** 2) / n), average)
    for _ in range(_NEWTON_STEPS):
        weights = np.exp(transformed / -likeliest)
        weighted = weights * transformed / _sum_rows(weights)
        first = _sum_rows(weighted)
        slope = 1 + (_sum_rows(weighted * transformed) - first**2) / likeliest**2
        likeliest = likeliest - (likeliest - average + first) / slope
    scale = likeliest * np.exp(steps / math.sqrt(n - 1))
    log_sum = np.log(np.exp(transformed[:, None, :] * (-1 / scale)[..., None]) @ np.ones(n))
    log_likelihood = math.lgamma(n) - (n - 1) * np.log(scale) - n * (average / scale + log_sum)
    return scale, -scale * log_sum, log_likelihood


def _sum_rows(rows: Array) -> Array:
    result: Array = np.add.reduce(rows, axis=-1, keepdims=True)
    return result


class PosteriorFamily(ABC):
    limits: tuple[float, float]
    """The nodes that `_log_posterior_at` takes lie between these limits."""
    scale_power: float
    """The prior of the log scale is the scale to this power: 0 is flat in it, and 2 in the variance."""
    sharp_from: ClassVar[int]
    """From this many values on, the posterior takes up only a part of the range of nodes."""

    def grid(self, values: Array) -> PosteriorGrid:
        """Compute the posterior of ascending values on a fine grid, placed where a rough grid finds it."""
        low, high = self.limits
        if len(values) >= self.sharp_from:
            best = self._grid_between(values, low, high, _ROUGH_STEPS).log_mass.max(axis=1)
            kept, width = np.flatnonzero(best >= best.max() - _NEGLIGIBLE), (high - low) / _SHAPE_NODES
            low, high = max(low + (kept[0] - 0.5) * width, low), min(low + (kept[-1] + 1.5) * width, high)
        return self._grid_between(values, low, high, _SCALE_STEPS)

    def _grid_between(self, values: Array, low: float, high: float, steps: Array) -> PosteriorGrid:
        """Compute the posterior on a grid of evenly spaced nodes between two limits."""
        width = (high - low) / _SHAPE_NODES
        grid = self._log_posterior_at(values, low + width * np.arange(0.5, _SHAPE_NODES)[:, None], steps)
        log_mass = np.where(np.isfinite(grid.log_mass), grid.log_mass + math.log(width), -np.inf)
        return grid._replace(log_mass=log_mass)

    @abstractmethod
    def _log_posterior_at(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid: ...

    @abstractmethod
    def distributions_at(self, values: Array, grid: PosteriorGrid, cells: Array) -> FittedDistribution:
        """Return a batch with one distribution for each of these cells of the flattened posterior grid."""


@dataclass(frozen=True)
class ShapeFamily(PosteriorFamily):
    """In this family log(1 + curvature × value) / curvature is Gumbel, which gives the GEV, or normal.

    The shape, curvature × scale, has a normal prior. Values are counted from the smallest, in units of their
    range, so their origin and unit have no effect.
    """

    distribution: Distribution
    shape_mean: float
    shape_sd: float
    scale_power: float
    limits = (-14.0, 22.0)
    sharp_from = 0

    def _log_posterior_at(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid:
        # Any node gives a curvature above −1, which keeps every value inside the distribution's range.
        curvature, span = avoid_zero(np.expm1(nodes), 1e-9), values[-1] - values[0]
        logs = np.log1p(curvature * ((values - values[0]) / span))
        grid_of = _gumbel_grid if self.distribution is GEV else _normal_grid
        scale, centre, log_likelihood = grid_of(logs / curvature, steps)
        slopes = -_sum_rows(logs) - (len(values) - 1) * math.log(span)
        deviate = (curvature * scale - self.shape_mean) / self.shape_sd
        log_prior = np.log(scale / (self.shape_sd * math.sqrt(2 * math.pi))) + nodes - deviate**2 / 2
        # The scale of the values grows with the location, so its prior moves the centre a little too.
        n, tilt = len(values), self.scale_power * curvature * scale
        location = centre + scale * math.log(n) if self.distribution is GEV else centre
        log_prior += self.scale_power * (np.log(span * scale) + curvature * location) + tilt**2 / (2 * n)
        return PosteriorGrid(curvature, scale, centre + scale * tilt / n, log_likelihood + slopes + log_prior)

    def distributions_at(self, values: Array, grid: PosteriorGrid, cells: Array) -> FittedDistribution:
        curvature, scale, centre = grid.values_in_cells(cells)
        n, span = len(values), values[-1] - values[0]
        errors = even_log_gamma_draws(n) if self.distribution is GEV else even_normal_draws() / math.sqrt(n)
        growth = np.expm1(curvature * (centre + scale * errors[: len(cells)]))
        location = values[0] + span * growth / curvature
        parameters = Parameters(location, span * scale * (1 + growth), curvature * scale)
        return FittedDistribution(self.distribution, parameters, Identity())


@dataclass(frozen=True)
class BoxCoxFamily(PosteriorFamily):
    """In this family a Box-Cox power of the values is normal. The power has a flat prior from 0 to 1."""

    scale_power: float
    limits = (0.0, 1.0)
    sharp_from = 100

    def _log_posterior_at(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid:
        log_centre = mean(np.log(values))
        scale, centre, log_likelihood = _normal_grid(BoxCox(nodes, np.exp(log_centre)).forward(values), steps)
        log_prior = self.scale_power * (np.log(scale) + log_centre)
        return PosteriorGrid(
            nodes, scale, centre, log_likelihood - (len(values) - 1) * log_centre + log_prior
        )

    def distributions_at(self, values: Array, grid: PosteriorGrid, cells: Array) -> FittedDistribution:
        power, scale, centre = grid.values_in_cells(cells)
        location = centre + scale * even_normal_draws()[: len(cells)] / math.sqrt(len(values))
        return FittedDistribution(
            NORMAL, Parameters(location, scale), BoxCox(power, np.exp(mean(np.log(values))))
        )
