"""The laws that could have given a record, and the one law that stands for them all."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.distributions.generalised import GENNORMAL, GEV
from rainbow_tui.engine.distributions.gumbel import GUMBEL
from rainbow_tui.engine.distributions.normal import NORMAL
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.posterior.families import Family, Power, ShapeFamily
from rainbow_tui.engine.frequency.posterior.points import DRAWS, share_points
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.kinds import SeriesKind

FEWEST_VALUES = 4
# Values at so many points at a time keep the draws in the processor's cache.
_COLUMNS = 16


@dataclass(frozen=True)
class Prior:
    bent: ShapeFamily
    power_weight: float
    """Of the Box-Cox family, which takes part only where all the values are positive."""


_SUMS = Prior(ShapeFamily(GENNORMAL, 0.0, 0.4, scale_power=0), 0.3)
# With a prior flat in the log scale, the 50-year value of 20 real years is exceeded in 3.2 % of other years.
_EXTREMES = Prior(ShapeFamily(GEV, 0.1, 0.16, scale_power=2), 0.02)
PRIORS: dict[SeriesKind, Prior] = {"maxima": _EXTREMES, "minima": _SUMS, "totals": _SUMS}


@dataclass(frozen=True, eq=False, kw_only=True)
class PosteriorMedian(FittedDistribution):
    """Each value and each probability is the median over the draws. Its `distribution` is only its paper."""

    draws: tuple[FittedDistribution, ...]
    """A batch for each family that has any weight. Every draw is as likely as any other."""

    def _median(self, answer: Callable[[FittedDistribution, Array], Array], points: Array) -> Array:
        flat = np.ravel(points)
        medians = [
            np.median(np.concatenate([answer(law, flat[start : start + _COLUMNS]) for law in self.draws]), 0)
            for start in range(0, flat.size, _COLUMNS)
        ]
        return np.concatenate([flat[:0], *medians]).reshape(np.shape(points))

    @ignore_float_errors
    def line(self, non_exceedance: Array) -> Array:
        return self._median(FittedDistribution.quantile, non_exceedance)

    @ignore_float_errors
    def value_at(self, exceedance: Array) -> Array:
        return self._median(FittedDistribution.value_at, exceedance)

    def exceedance_of(self, values: Array) -> Array:
        return self._median(FittedDistribution.exceedance_of, values)

    def transformed_cdf(self, transformed: Array) -> Array:
        return self._median(FittedDistribution.cdf, transformed)

    @ignore_float_errors
    def transformed_log_density(self, transformed: Array) -> Array:
        """The median density, which is smooth where the slope of the median curve is not."""
        return self._median(lambda law, x: np.nan_to_num(law.log_density(x), nan=-np.inf), transformed)

    def describe(self) -> dict[str, float]:
        """Return each family's median parameters and the weight of Box-Cox, as a summary only."""
        medians, weight = {}, 0.0
        for batch in self.draws:
            if isinstance(batch.rescaling, BoxCox):
                medians["lambda"] = float(np.median(batch.rescaling.power))
                weight = len(batch.rescaling.power) / DRAWS
            else:
                medians |= {name: float(np.median(each)) for name, each in batch.parameters._asdict().items()}
        return medians | {"boxcox_weight": weight}


def _untied(ranked: Array) -> Array:
    """Equal values spread over the step to which they were read. A law with no spread would fit them best."""
    gaps = np.diff(ranked)
    rises = gaps > 1e-9 * (ranked[-1] - ranked[0])
    if rises.all():
        return ranked
    step = min(gaps[rises].min(), ranked[0] if ranked[0] > 0 else np.inf)
    runs = np.concatenate([[0], np.cumsum(rises)])
    places = np.arange(len(ranked)) - np.searchsorted(runs, runs) + 0.5
    return np.asarray(ranked + step * (places / np.bincount(runs)[runs] - 0.5))


@ignore_float_errors
def posterior_law(
    values: Array, prior: Prior, nil_count: int = 0, floor: float = -math.inf
) -> PosteriorMedian:
    """`values` are the non-nil ones: at least `FEWEST_VALUES`, finite, and not all equal."""
    values = _untied(np.sort(values))
    families: list[tuple[Family, float]] = [(prior.bent, 1 - prior.power_weight)]
    if values[0] > 0 and prior.power_weight:
        families.append((Power(prior.bent.scale_power), prior.power_weight))
    grids = [family.grid(values) for family, _ in families]
    log_mass = np.stack([grid.log_mass.ravel() for grid in grids]) + np.log([[each] for _, each in families])
    running = np.cumsum(np.exp(log_mass - log_mass.max()))
    picked = np.searchsorted(running, (np.arange(DRAWS) + 0.5) / DRAWS * running[-1])
    owners, cells = np.divmod(picked, log_mass.shape[1])
    draws = []
    for index, ((family, _), grid) in enumerate(zip(families, grids, strict=True)):
        if (own := owners == index).any():
            share = share_points(nil_count, len(values))[own] if nil_count else 0.0
            draws.append(replace(family.laws(values, grid, cells[own]), nil_share=share, floor=floor))
    return PosteriorMedian(
        GUMBEL if prior.bent.distribution is GEV else NORMAL,
        Parameters(np.zeros(1), np.ones(1)),
        Identity(),
        nil_share=nil_count / (nil_count + len(values)),
        floor=floor,
        draws=tuple(draws),
    )
