"""Draw the distributions that could have given a record, and stand one median distribution for them all."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.distributions.generalised import GENNORMAL, GEV
from rainbow_tui.engine.distributions.gumbel import GUMBEL
from rainbow_tui.engine.distributions.normal import NORMAL
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.families import (
    BoxCoxFamily,
    GridPicks,
    PosteriorFamily,
    ShapeFamily,
)
from rainbow_tui.engine.frequency.posterior.points import DRAWS, even_share_draws
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.kinds import SeriesKind

FEWEST_VALUES = 4
# Working on this many points at a time keeps the draws in the processor's cache.
_COLUMNS = 16


@frozen()
class AveragingPrior:
    shape_family: ShapeFamily
    power_weight: float
    """This is the prior weight of the Box-Cox family, which takes part only if all values are positive."""


_SUMS = AveragingPrior(ShapeFamily(GENNORMAL, 0.0, 0.4, scale_power=0), 0.3)
# With a prior flat in the log scale, the 50-year value of 20 real years is exceeded in 3.2 % of other years.
_EXTREMES = AveragingPrior(ShapeFamily(GEV, 0.1, 0.16, scale_power=2), 0.02)
PRIORS: dict[SeriesKind, AveragingPrior] = {"maxima": _EXTREMES, "minima": _SUMS, "totals": _SUMS}


@frozen(eq=False, kw_only=True)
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


def _rises(ranked: Array) -> Array:
    """Mark the steps between ascending values that are not ties."""
    return np.asarray(np.diff(ranked) > 1e-9 * (ranked[..., -1:] - ranked[..., :1]))


def _spread_ties(ranked: Array) -> Array:
    """Spread equal values over the step to which they were read, or no spread at all would fit them best."""
    gaps, rises = np.diff(ranked), _rises(ranked)
    if rises.all():
        return ranked
    step = min(gaps[rises].min(), ranked[0] if ranked[0] > 0 else np.inf)
    runs = np.concatenate([[0], np.cumsum(rises)])
    places = np.arange(len(ranked)) - np.searchsorted(runs, runs) + 0.5
    return np.asarray(ranked + step * (places / np.bincount(runs)[runs] - 0.5))


def _draw_from_families(
    samples: Array, prior: AveragingPrior, nil_count: int, floor: float
) -> Iterator[tuple[Array, FittedDistribution]]:
    """Yield a batch of draws from each family that has any, after a mask of its places in (records, DRAWS).

    Each record is a row of ascending values without ties.
    """
    families: list[tuple[PosteriorFamily, float]] = [(prior.shape_family, 1 - prior.power_weight)]
    if prior.power_weight and (samples[:, 0] > 0).any():
        families.append((BoxCoxFamily(prior.shape_family.scale_power), prior.power_weight))
    # Box-Cox has no mass for a record whose values are not all positive, as their logarithms are not finite.
    grids = [family.grid(samples) for family, _ in families]
    log_mass = np.stack([grid.log_mass.reshape(len(samples), -1) for grid in grids], axis=1)
    counts = _count_draws(log_mass + np.log([[weight] for _, weight in families]))
    totals, order = counts.sum(axis=2), np.arange(DRAWS)
    ends = totals.cumsum(axis=1)
    for index, ((family, _), grid) in enumerate(zip(families, grids, strict=True)):
        total, end = totals[:, index], ends[:, index, None]
        if not total.any():
            continue
        places = (order >= end - total[:, None]) & (order < end)
        cell = np.arange(grid.scale.size).repeat(counts[:, index].ravel())
        rank = np.arange(cell.size) - (total.cumsum() - total).repeat(total)
        picks = GridPicks(np.arange(len(samples)).repeat(total)[:, None], cell[:, None], rank[:, None])
        batch = replace(family.distributions_at(samples, grid, picks), floor=floor)
        if nil_count:
            batch = replace(
                batch, nil_share=even_share_draws(nil_count, samples.shape[1])[places.nonzero()[1]]
            )
        yield places, batch


def _count_draws(log_mass: Array) -> Array:
    """Share out each record's draws among its cells, at even steps along the running total of their mass."""
    flat = log_mass.reshape(len(log_mass), -1)
    running = np.cumsum(np.exp(flat - flat.max(axis=1, keepdims=True)), axis=1)
    # A record with no finite mass still gets its number of draws, all from the first cell.
    reached = np.fmin(running / running[:, -1:] * DRAWS + 0.5, DRAWS).astype(np.intp)
    return np.asarray(np.diff(reached, prepend=0)).reshape(log_mass.shape)


@ignore_float_errors
def fit_posterior(
    values: Array, prior: AveragingPrior, nil_count: int = 0, floor: float = -math.inf
) -> PosteriorMedian:
    """Fit the Bayesian model average to non-nil values: `FEWEST_VALUES` or more, finite and not all equal."""
    families = _draw_from_families(_spread_ties(np.sort(values))[None], prior, nil_count, floor)
    return PosteriorMedian(
        GUMBEL if prior.shape_family.distribution is GEV else NORMAL,
        Parameters(np.zeros(1), np.ones(1)),
        Identity(),
        nil_share=nil_count / (nil_count + len(values)),
        floor=floor,
        draws=tuple(batch for _, batch in families),
    )


@ignore_float_errors
def posterior_values(
    samples: Array, prior: AveragingPrior, nil_count: int, floor: float, exceedance: Array
) -> Array:
    """Return the values of the draws that `fit_posterior` gives each row, as (exceedances, rows, DRAWS)."""
    if nil_count:
        # Each draw then has its own normal quantile, whose last digit depends on how many are asked for.
        fits = (fit_posterior(sample, prior, nil_count, floor) for sample in samples)
        return np.stack(
            [np.concatenate([each.value_at(exceedance) for each in fit.draws]).T for fit in fits], 1
        )
    ranked = np.sort(samples)
    for row in np.flatnonzero(~_rises(ranked).all(axis=1)):
        ranked[row] = _spread_ties(ranked[row])
    values = np.empty((len(exceedance), len(samples), DRAWS))
    for places, batch in _draw_from_families(ranked, prior, nil_count, floor):
        # numpy is several times faster along one long column than along many short rows.
        for index, target in enumerate(values):
            target[places] = batch.value_at(exceedance[index : index + 1])[:, 0]
    return values
