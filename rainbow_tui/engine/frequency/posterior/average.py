"""Draw the distributions that could have given a record, and stand one median distribution for them all."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.distributions.generalised import GENNORMAL, GEV
from rainbow_tui.engine.distributions.gumbel import GUMBEL
from rainbow_tui.engine.distributions.normal import NORMAL
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.families import BoxCoxFamily, PosteriorFamily, ShapeFamily
from rainbow_tui.engine.frequency.posterior.points import DRAWS, even_share_draws
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.kinds import SeriesKind

FEWEST_VALUES = 4
# Working on this many points at a time keeps the draws in the processor's cache.
_COLUMNS = 16


@dataclass(frozen=True)
class AveragingPrior:
    shape_family: ShapeFamily
    power_weight: float
    """This is the prior weight of the Box-Cox family, which takes part only if all values are positive."""


_SUMS = AveragingPrior(ShapeFamily(GENNORMAL, 0.0, 0.4, scale_power=0), 0.3)
# With a prior flat in the log scale, the 50-year value of 20 real years is exceeded in 3.2 % of other years.
_EXTREMES = AveragingPrior(ShapeFamily(GEV, 0.1, 0.16, scale_power=2), 0.02)
PRIORS: dict[SeriesKind, AveragingPrior] = {"maxima": _EXTREMES, "minima": _SUMS, "totals": _SUMS}


@dataclass(frozen=True, eq=False, kw_only=True)
class PosteriorMedian(FittedDistribution):
    """This distribution answers with the median of posterior draws. `distribution` only sets its paper."""

    draws: tuple[FittedDistribution, ...]
    """There is a batch for each family that has any weight. Every draw is as likely as any other."""

    def _median(self, answer: Callable[[FittedDistribution, Array], Array], points: Array) -> Array:
        """Evaluate a function of every posterior draw at these points, and return the median at each."""
        flat = np.ravel(points)
        chunks = (flat[start : start + _COLUMNS] for start in range(0, flat.size, _COLUMNS))
        medians = [np.median(np.concatenate([answer(batch, x) for batch in self.draws]), 0) for x in chunks]
        return np.concatenate([flat[:0], *medians]).reshape(np.shape(points))

    @ignore_float_errors
    def line(self, non_exceedance: Array) -> Array:
        """Return the median quantile of the posterior draws at each non-exceedance probability."""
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
        """Return the median log density, which is smooth where the slope of the median curve is not."""
        return self._median(lambda batch, x: np.nan_to_num(batch.log_density(x), nan=-np.inf), transformed)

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


def _spread_ties(ranked: Array) -> Array:
    """Spread equal values over the step to which they were read, or no spread at all would fit them best."""
    gaps = np.diff(ranked)
    rises = gaps > 1e-9 * (ranked[-1] - ranked[0])
    if rises.all():
        return ranked
    step = min(gaps[rises].min(), ranked[0] if ranked[0] > 0 else np.inf)
    runs = np.concatenate([[0], np.cumsum(rises)])
    places = np.arange(len(ranked)) - np.searchsorted(runs, runs) + 0.5
    return np.asarray(ranked + step * (places / np.bincount(runs)[runs] - 0.5))


@ignore_float_errors
def fit_posterior(
    values: Array, prior: AveragingPrior, nil_count: int = 0, floor: float = -math.inf
) -> PosteriorMedian:
    """Fit the Bayesian model average to non-nil values: `FEWEST_VALUES` or more, finite and not all equal."""
    values = _spread_ties(np.sort(values))
    families: list[tuple[PosteriorFamily, float]] = [(prior.shape_family, 1 - prior.power_weight)]
    if values[0] > 0 and prior.power_weight:
        families.append((BoxCoxFamily(prior.shape_family.scale_power), prior.power_weight))
    grids = [family.grid(values) for family, _ in families]
    log_mass = np.stack([grid.log_mass.ravel() for grid in grids]) + np.log([[each] for _, each in families])
    running = np.cumsum(np.exp(log_mass - log_mass.max()))
    picked = np.searchsorted(running, (np.arange(DRAWS) + 0.5) / DRAWS * running[-1])
    owners, cells = np.divmod(picked, log_mass.shape[1])
    draws = []
    for index, ((family, _), grid) in enumerate(zip(families, grids, strict=True)):
        if (in_family := owners == index).any():
            share = even_share_draws(nil_count, len(values))[in_family] if nil_count else 0.0
            batch = family.distributions_at(values, grid, cells[in_family])
            draws.append(replace(batch, nil_share=share, floor=floor))
    return PosteriorMedian(
        GUMBEL if prior.shape_family.distribution is GEV else NORMAL,
        Parameters(np.zeros(1), np.ones(1)),
        Identity(),
        nil_share=nil_count / (nil_count + len(values)),
        floor=floor,
        draws=tuple(draws),
    )
