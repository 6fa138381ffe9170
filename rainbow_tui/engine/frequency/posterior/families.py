"""Compute the posterior of one family of distributions on a grid.

Each family says that some increasing function of the values, set by one number, is Gumbel or normal. Given
that number and the scale, the location integrates out exactly, so a grid of two dimensions holds the whole
posterior. The families of one average share their prior on location and scale, so their weights compare.

`samples` has a row of ascending values for each record, and no record's digits depend on the others.
"""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from rainbow_tui.engine.distributions import Distribution, Parameters
from rainbow_tui.engine.distributions.generalised import GEV
from rainbow_tui.engine.distributions.likelihood import avoid_zero
from rainbow_tui.engine.distributions.normal import NORMAL
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.points import even_log_gamma_draws, even_normal_draws
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, mean

_SHAPE_NODES = 24
# These are log scales about the likeliest, in units of 1/√(n − 1), which is 1.3 to 1.4 standard errors.
_SCALE_STEPS = np.linspace(-3.5, 4.5, 17)
_ROUGH_STEPS = np.array([-2.5, 0.0])
# Shapes whose log posterior is this far below the best are left off the fine grid.
_NEGLIGIBLE = 9.0
_NEWTON_STEPS = 2
# This many terms of the Gumbel likelihood stay in the processor's cache.
_TERMS = 50_000


class PosteriorGrid(NamedTuple):
    """This holds posteriors on grids, whose axes are the records, the shapes and the scales."""

    curvature: Array
    """This is the number that sets the family's transformation. It is the same for every scale."""
    scale: Array
    centre: Array
    """This is the location, apart from its own random error."""
    log_mass: Array
    """This is the log of likelihood × prior, and on a finished grid × the area of the cell."""

    def values_in_cells(self, cells: Array) -> tuple[Array, Array, Array]:
        """Return the curvatures, scales and centres at these places in the flattened grids."""
        return (
            self.curvature.take(cells // self.scale.shape[-1]),
            self.scale.take(cells),
            self.centre.take(cells),
        )


class GridPicks(NamedTuple):
    """These columns have a row for each draw from one family's posterior grids."""

    record: Array
    cell: Array
    """This is the place in the flattened grids of all the records."""
    rank: Array
    """This counts the draws that the same record has had from the family."""


def _normal_grid(transformed: Array, steps: Array) -> tuple[Array, Array, Array]:
    """Return each row's trial scales, centres and normal log likelihoods, the location integrated out."""
    n, average = transformed.shape[-1], _sum_rows(transformed) / transformed.shape[-1]
    ratio = np.exp(steps / math.sqrt(n - 1))
    scale = np.sqrt(_sum_rows((transformed - average) ** 2) / (n - 1)) * ratio
    deviance = (n - 1) * (np.log(2 * math.pi * scale**2) + ratio**-2) + math.log(n)
    return scale, average.repeat(len(steps), axis=-1), -deviance / 2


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
    log_sum = np.log(_sum_exponentials(transformed, -1 / scale))
    log_likelihood = math.lgamma(n) - (n - 1) * np.log(scale) - n * (average / scale + log_sum)
    return scale, -scale * log_sum, log_likelihood


def _sum_exponentials(rows: Array, rates: Array) -> Array:
    """Return the sum of exp(rate × value) over each row of values, for each of that row's rates."""
    sums, ones = np.empty(rates.shape), np.ones(rows.shape[-1])
    size = max(_TERMS // (rates[0].size * ones.size), 1)
    for start in range(0, len(rows), size):
        part = slice(start, start + size)
        terms = np.einsum("...r,...v->...rv", rates[part], rows[part])
        sums[part] = np.exp(terms, out=terms) @ ones
    return sums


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

    def grid(self, samples: Array) -> PosteriorGrid:
        """Compute each record's posterior on a fine grid, placed where a rough grid finds it."""
        low, high = (np.full((len(samples), 1, 1), limit) for limit in self.limits)
        if samples.shape[-1] >= self.sharp_from:
            best = self._grid_between(samples, low, high, _ROUGH_STEPS).log_mass.max(axis=2, keepdims=True)
            kept, width = best >= best.max(axis=1, keepdims=True) - _NEGLIGIBLE, (high - low) / _SHAPE_NODES
            first = kept.argmax(axis=1, keepdims=True)
            last = _SHAPE_NODES - 1 - kept[:, ::-1].argmax(axis=1, keepdims=True)
            low, high = (
                np.maximum(low + (first - 0.5) * width, low),
                np.minimum(low + (last + 1.5) * width, high),
            )
        return self._grid_between(samples, low, high, _SCALE_STEPS)

    def _grid_between(self, samples: Array, low: Array, high: Array, steps: Array) -> PosteriorGrid:
        """Compute each record's posterior on a grid of evenly spaced nodes between its two limits."""
        width = (high - low) / _SHAPE_NODES
        nodes = low + width * np.arange(0.5, _SHAPE_NODES)[:, None]
        grid = self._log_posterior_at(samples[:, None, :], nodes, steps)
        log_mass = np.where(np.isfinite(grid.log_mass), grid.log_mass + np.log(width), -np.inf)
        return grid._replace(log_mass=log_mass)

    @abstractmethod
    def _log_posterior_at(self, values: Array, nodes: Array, steps: Array) -> PosteriorGrid: ...

    @abstractmethod
    def distributions_at(self, samples: Array, grid: PosteriorGrid, picks: GridPicks) -> FittedDistribution:
        """Return a batch with one distribution for each pick."""


@frozen()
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
        curvature, n, lowest = avoid_zero(np.expm1(nodes), 1e-9), values.shape[-1], values[..., :1]
        span = values[..., -1:] - lowest
        logs = np.log1p(curvature * ((values - lowest) / span))
        grid_of = _gumbel_grid if self.distribution is GEV else _normal_grid
        scale, centre, log_likelihood = grid_of(logs / curvature, steps)
        slopes = -_sum_rows(logs) - (n - 1) * np.log(span)
        deviate = (curvature * scale - self.shape_mean) / self.shape_sd
        log_prior = np.log(scale / (self.shape_sd * math.sqrt(2 * math.pi))) + nodes - deviate**2 / 2
        # The scale of the values grows with the location, so its prior moves the centre a little too.
        tilt = self.scale_power * curvature * scale
        location = centre + scale * math.log(n) if self.distribution is GEV else centre
        log_prior += self.scale_power * (np.log(span * scale) + curvature * location) + tilt**2 / (2 * n)
        return PosteriorGrid(curvature, scale, centre + scale * tilt / n, log_likelihood + slopes + log_prior)

    def distributions_at(self, samples: Array, grid: PosteriorGrid, picks: GridPicks) -> FittedDistribution:
        curvature, scale, centre = grid.values_in_cells(picks.cell)
        n, lowest = samples.shape[-1], samples[:, 0]
        span = (samples[:, -1] - lowest).take(picks.record)
        errors = even_log_gamma_draws(n) if self.distribution is GEV else even_normal_draws() / math.sqrt(n)
        growth = np.expm1(curvature * (centre + scale * errors.take(picks.rank)))
        location = lowest.take(picks.record) + span * growth / curvature
        parameters = Parameters(location, span * scale * (1 + growth), curvature * scale)
        return FittedDistribution(self.distribution, parameters, Identity())


@frozen()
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
            nodes, scale, centre, log_likelihood - (values.shape[-1] - 1) * log_centre + log_prior
        )

    def distributions_at(self, samples: Array, grid: PosteriorGrid, picks: GridPicks) -> FittedDistribution:
        power, scale, centre = grid.values_in_cells(picks.cell)
        location = centre + scale * even_normal_draws().take(picks.rank) / math.sqrt(samples.shape[-1])
        geometric_mean = np.exp(mean(np.log(samples))).take(picks.record)
        return FittedDistribution(NORMAL, Parameters(location, scale), BoxCox(power, geometric_mean))
