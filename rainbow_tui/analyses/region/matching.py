"""Simulate regions, each from the parent distribution that makes it look like the real one.

Records that missed the great storms show too little skewness and too little correlation, and a simulation
from those values would find too small an error just when the estimate is too low. So each run keeps its
random numbers, and takes the skewness and the correlation with which they give what was observed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rainbow_tui.analyses.region.measures import (
    CANDIDATES,
    RegionalMeasures,
    candidate_kurtosis,
    group_by_length,
)
from rainbow_tui.analyses.region.sites import LMomentRatios, Site, year_indices
from rainbow_tui.engine.distributions.kappa import Kappa, fit_kappa
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.lmoments import sample_lmoments
from rainbow_tui.engine.numerics.special import normal_cdf

_VALUES_PER_BATCH = 200_000
# The second parent's L-skewness lies this far from the first's, which is about a short record's error.
_SKEWNESS_STEP = 0.15
_MOST_SKEWNESS = 0.8
# A run whose skewness hardly follows its parent's must not be divided by zero.
_LEAST_RESPONSE = 0.05
# Looking a value up by its normal score takes a fraction of the time of working it out.
_LARGEST_SCORE = 6.0
_TABLE_SIZE = 2**14


@dataclass(frozen=True, eq=False)
class RunPlan:
    """What every simulated region copies from the real one, and how many are simulated."""

    sites: Sequence[Site]
    measures: RegionalMeasures
    correlation: float
    correlation_is_estimated: bool
    runs: int


@dataclass(frozen=True, eq=False)
class MatchedRegions:
    """Simulated regions, with a row for each run. The parents have a mean of 1 and the real region's L-CV."""

    parent_skewness: Array
    best_candidate: Array
    """This is the index of the distribution with the smallest |Z|."""
    log_means: Array
    """There is a column for each site."""
    ratios: Array
    """The L-CV and L-skewness of each site lie along the last axis."""


@ignore_float_errors
def simulate_matched_regions(
    plan: RunPlan, rng: "np.random.Generator", progress: Progress | None
) -> MatchedRegions:
    """Simulate each region from two parent distributions, and interpolate to the observed L-skewness."""
    sites, measures, runs = plan.sites, plan.measures, plan.runs
    lengths, observed = np.array([site.n for site in sites]), measures.ratios.l_skewness
    weights = lengths / lengths.sum()
    step = _SKEWNESS_STEP if observed + _SKEWNESS_STEP < _MOST_SKEWNESS else -_SKEWNESS_STEP
    parents = (measures.kappa, _skewed_kappa(measures.ratios, step))
    parent_skewness, best_candidate = np.empty(runs), np.empty(runs, int)
    matched = np.empty((runs, len(sites), 3))
    for rows, (first, second) in _draw_sites(plan, parents, rng):
        if progress:
            progress(rows.start / runs)
        _, _, skewness, kurtosis = (weights @ first).T
        gaps = candidate_kurtosis(skewness) - kurtosis + measures.kurtosis_bias
        best_candidate[rows] = np.abs(gaps).argmin(axis=0)
        response = np.maximum((second[..., 2] @ weights - skewness) / step, _LEAST_RESPONSE)
        needed = observed + (observed - skewness) / response
        parent_skewness[rows] = needed.clip(-_MOST_SKEWNESS, _MOST_SKEWNESS)
        share = (parent_skewness[rows, None, None] - observed) / step
        matched[rows] = (first + share * (second - first))[..., :3]
    matched[..., 1] = np.exp(matched[..., 1])
    return MatchedRegions(parent_skewness, best_candidate, matched[..., 0], matched[..., 1:])


def _skewed_kappa(ratios: LMomentRatios, step: float) -> Kappa:
    """Fit a kappa with a shifted L-skewness, moving beside the GEV's line to keep the same kind of tail."""
    skewness = ratios.l_skewness + np.array([0, step])
    before, after = candidate_kurtosis(skewness)[CANDIDATES.index("gev")]
    return fit_kappa(1.0, ratios.l_cv, float(skewness[1]), ratios.l_kurtosis + float(after - before))


def _draw_sites(
    plan: RunPlan, parents: Sequence[Kappa], rng: "np.random.Generator"
) -> Iterator[tuple[slice, Array]]:
    """Simulate correlated sites in batches, yielding the rows and their L-moments by parent, run and site.

    The parents get the same normal scores, and the sites share a part of each year's score.
    """
    sites, correlation, runs = plan.sites, plan.correlation, plan.runs
    columns, span = year_indices(sites)
    lengths = np.array([site.n for site in sites])
    groups = [(members, np.array([columns[i] for i in members])) for _, members in group_by_length(lengths)]
    chances = normal_cdf(np.linspace(-_LARGEST_SCORE, _LARGEST_SCORE, _TABLE_SIZE))
    tables = [parent.quantile(chances) for parent in parents]
    size = max(1, _VALUES_PER_BATCH // int(lengths.sum()))
    for start in range(0, runs, size):
        count = min(size, runs - start)
        common = rng.standard_normal((count, span))
        # Years that happen to differ little from each other hide a part of the true correlation.
        variance = common.var(axis=1, ddof=1) if plan.correlation_is_estimated else np.ones(count)
        shared = (correlation / (correlation + (1 - correlation) * variance))[:, None, None]
        batch = np.empty((len(parents), count, len(sites), 4))
        for members, years in groups:
            local = rng.standard_normal((count, *years.shape))
            scores = np.sqrt(shared) * common[:, years] + np.sqrt(1 - shared) * local
            places = ((scores + _LARGEST_SCORE) * (_TABLE_SIZE / (2 * _LARGEST_SCORE))).astype(np.intp)
            for statistics, table in zip(batch, tables, strict=True):
                statistics[:, members] = _sample_statistics(table.take(places, mode="clip"))
        yield slice(start, start + count), batch


def _sample_statistics(samples: Array) -> Array:
    """Return each sample's log mean and log L-CV, then its L-skewness and L-kurtosis."""
    mean, scale, skewness, kurtosis = sample_lmoments(samples)
    # A kappa may reach below zero, but no record of amounts has an L-CV above 1.
    mean = np.maximum(mean, scale)
    return np.concatenate([np.log(mean), np.log(scale / mean), skewness, kurtosis], axis=-1)
