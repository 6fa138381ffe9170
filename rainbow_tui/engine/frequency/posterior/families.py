"""The posterior of one family of distributions, on a grid.

Each family says that some increasing function of the values, set by one number, is Gumbel or normal. Given
that number and the scale, the location integrates out exactly, so a grid of two dimensions holds the whole
posterior. Location and log scale have flat priors, which lets families be weighed against each other.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.distributions import Distribution, Parameters
from rainbow_tui.engine.distributions.generalised import GEV, BentVariate
from rainbow_tui.engine.distributions.likelihood import nonzero
from rainbow_tui.engine.distributions.normal import NORMAL, NormalVariate
from rainbow_tui.engine.frequency.law import Law
from rainbow_tui.engine.frequency.posterior.points import log_gamma_points, normal_points
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, mean

_SHAPE_NODES = 28
# Log scales about the likeliest, in units of 1/√(n − 1), which is 1.3 to 1.4 standard errors.
_SCALE_STEPS = np.linspace(-3.6, 4.4, 21)
# Shapes whose log posterior is this far below the best are left off the second, finer grid.
_NEGLIGIBLE = 10.0
_NEWTON_STEPS = 3

LOGNORMAL3 = replace(
    GEV, name="lognormal3", label="shifted log-normal", variate=BentVariate(NormalVariate(), (-3, 3))
)


class Grid(NamedTuple):
    """A row for each shape and a column for each scale, all of full size."""

    bend: Array
    """What sets the increasing function."""
    scale: Array
    centre: Array
    """The location, but for its own random error."""
    log_mass: Array
    """Likelihood × prior × the area of the cell."""


def _normal_grid(straight: Array) -> tuple[Array, Array, Array]:
    """Scales, centres and the log likelihood with the location integrated out, for each row of values."""
    n = straight.shape[-1]
    spread = straight.std(axis=-1, ddof=1, keepdims=True)
    scale = spread * np.exp(_SCALE_STEPS / math.sqrt(n - 1))
    deviance = (n - 1) * (np.log(2 * math.pi * scale**2) + (spread / scale) ** 2) + math.log(n)
    return scale, np.broadcast_to(mean(straight), scale.shape), -deviance / 2


def _gumbel_grid(straight: Array) -> tuple[Array, Array, Array]:
    """As `_normal_grid`, for rows whose smallest value is 0."""
    n, average = straight.shape[-1], mean(straight)
    likeliest = np.minimum(0.78 * straight.std(axis=-1, keepdims=True), average)
    for _ in range(_NEWTON_STEPS):
        weights = np.exp(-straight / likeliest)
        weights /= mean(weights)
        first = mean(weights * straight)
        slope = 1 + (mean(weights * straight**2) - first**2) / likeliest**2
        likeliest = likeliest - (likeliest - average + first) / slope
    scale = likeliest * np.exp(_SCALE_STEPS / math.sqrt(n - 1))
    log_sum = np.log(np.exp(straight[:, None, :] * (-1 / scale)[..., None]).sum(axis=-1))
    log_likelihood = math.lgamma(n) - (n - 1) * np.log(scale) - n * (average / scale + log_sum)
    return scale, -scale * log_sum, log_likelihood


class Family(ABC):
    limits: tuple[float, float]
    """Of the nodes that `_grid` takes."""

    def grid(self, values: Array) -> Grid:
        """A coarse grid finds where the posterior lies, and a second covers just that."""
        edges = np.linspace(*self.limits, _SHAPE_NODES + 1)
        best = self._between(values, edges).log_mass.max(axis=1)
        kept = np.flatnonzero(best >= best.max() - _NEGLIGIBLE)
        low, high = edges[max(kept[0] - 1, 0)], edges[min(kept[-1] + 2, _SHAPE_NODES)]
        return self._between(values, np.linspace(low, high, _SHAPE_NODES + 1))

    def _between(self, values: Array, edges: Array) -> Grid:
        bend, scale, centre, log_density = self._grid(values, (edges[:-1, None] + edges[1:, None]) / 2)
        log_mass = np.where(np.isfinite(log_density), log_density + math.log(edges[1] - edges[0]), -np.inf)
        return Grid(np.broadcast_to(bend, scale.shape), scale, centre, log_mass)

    @abstractmethod
    def _grid(self, values: Array, nodes: Array) -> tuple[Array, Array, Array, Array]: ...

    @abstractmethod
    def laws(self, values: Array, grid: Grid, cells: Array) -> Law:
        """A law from each of these cells of the flattened grid."""


@dataclass(frozen=True)
class Bent(Family):
    """log(1 + bend × value) / bend is Gumbel, which makes the values GEV, or normal.

    The shape, bend × scale, has a normal prior. Values are counted from the smallest, in units of their
    range, so their origin and unit have no effect.
    """

    distribution: Distribution
    shape_mean: float
    shape_sd: float
    limits = (-14.0, 21.0)

    def _grid(self, values: Array, nodes: Array) -> tuple[Array, Array, Array, Array]:
        # Any node gives a bend above −1, which keeps every value inside the distribution's range.
        bend, span = nonzero(np.expm1(nodes), 1e-9), np.ptp(values)
        logs = np.log1p(bend * ((values - values.min()) / span))
        straight_grid = _gumbel_grid if self.distribution is GEV else _normal_grid
        scale, centre, log_likelihood = straight_grid(logs / bend)
        slopes = -logs.sum(axis=-1, keepdims=True) - (len(values) - 1) * np.log(span)
        deviate = (bend * scale - self.shape_mean) / self.shape_sd
        log_prior = np.log(scale / (self.shape_sd * math.sqrt(2 * math.pi))) + nodes - deviate**2 / 2
        return bend, scale, centre, log_likelihood + slopes + log_prior

    def laws(self, values: Array, grid: Grid, cells: Array) -> Law:
        bend, scale, centre = (each.ravel()[cells, None] for each in grid[:3])
        n, span = len(values), np.ptp(values)
        errors = log_gamma_points(n) if self.distribution is GEV else normal_points() / math.sqrt(n)
        growth = np.expm1(bend * (centre + scale * errors[: len(cells)]))
        parameters = Parameters(
            values.min() + span * growth / bend, span * scale * (1 + growth), bend * scale
        )
        return Law(self.distribution, parameters, Identity())


@dataclass(frozen=True)
class Power(Family):
    """A Box-Cox power of the values is normal. The power has a flat prior between its limits."""

    limits: tuple[float, float]

    def _grid(self, values: Array, nodes: Array) -> tuple[Array, Array, Array, Array]:
        log_centre = mean(np.log(values))
        scale, centre, log_likelihood = _normal_grid(BoxCox(nodes, np.exp(log_centre)).forward(values))
        log_prior = -math.log(self.limits[1] - self.limits[0])
        return nodes, scale, centre, log_likelihood - (len(values) - 1) * log_centre + log_prior

    def laws(self, values: Array, grid: Grid, cells: Array) -> Law:
        power, scale, centre = (each.ravel()[cells, None] for each in grid[:3])
        location = centre + scale * normal_points()[: len(cells)] / math.sqrt(len(values))
        return Law(NORMAL, Parameters(location, scale), BoxCox(power, np.exp(mean(np.log(values)))))
