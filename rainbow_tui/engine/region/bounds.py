"""How far off a regional estimate may be, after Hosking and Wallis (1997), section 6.4.

Regions like the real one, with its years and its correlation, are drawn from the kappa and analysed as it
was, the choice of distribution included. Each run's error, turned round, gives a curve that may be true.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.numerics.arrays import Array, quietly
from rainbow_tui.engine.numerics.ranks import normal_scores
from rainbow_tui.engine.numerics.special import normal_cdf
from rainbow_tui.engine.region.growth import CANDIDATES, candidate_kurtosis, growth
from rainbow_tui.engine.region.measures import Measures, mean_and_ratios, pooled, same_length
from rainbow_tui.engine.region.sites import Site

FEWEST_SHARED_YEARS = 5
_VALUES_PER_BATCH = 200_000


@dataclass(frozen=True, eq=False)
class Runs:
    """Each array has a row for each simulated region."""

    measures: Measures
    distribution: str
    """The one fitted to the real region."""
    regional: Array
    chosen: Array
    """The index of the candidate that each run took."""
    means: Array
    """Of each site; the true ones are 1."""
    departure: Array
    """Of the true ratios of one site from those of its region."""

    @quietly
    def plausible(self, non_exceedance: Array) -> Iterator[Array]:
        """The growth curves that a site of the region may truly have, and then each site's own values.

        Those are multiples of its observed mean, and include the error of that mean.
        """
        ratios = np.array(self.measures.ratios)
        true = self.measures.kappa.quantile(non_exceedance)
        found = np.empty((len(self.chosen), len(non_exceedance)))
        for index in np.unique(self.chosen):
            took = self.chosen == index
            found[took] = growth(CANDIDATES[index], self.regional[took], non_exceedance)
        own = np.clip(ratios + self.departure, [ratios[0] / 10, -0.9, -1], 0.9)
        local = growth(self.distribution, own, non_exceedance)
        # As in Student's t, an error counts in units of the spread that its own run saw.
        stretch = ratios[0] / self.regional[:, :1]
        for mean in (1.0, *self.means.T[..., None]):
            yield np.maximum(local + stretch * (true / mean - found), 0)


def _calendar(sites: Sequence[Site]) -> tuple[list[Array], int]:
    """Each site's years, numbered from 0, and their count. Records with no years are taken to overlap."""
    years = [np.array(site.years or range(site.n)) for site in sites]
    known = np.unique(np.concatenate(years))
    return [np.searchsorted(known, each) for each in years], len(known)


@quietly
def mean_correlation(sites: Sequence[Site]) -> float | None:
    """Between the normal scores of two sites, over all pairs. None if no pair shares enough years."""
    columns, span = _calendar(sites)
    scores, present = np.zeros((2, len(sites), span))
    for row, (site, years) in enumerate(zip(sites, columns, strict=True)):
        if site.sample and site.years:
            scores[row, years], present[row, years] = normal_scores(np.array(site.sample.values)), 1
    shared, sums, squares = present @ present.T, scores @ present.T, scores**2 @ present.T
    spread = squares - sums**2 / shared
    correlations = (scores @ scores.T - sums * sums.T / shared) / np.sqrt(spread * spread.T)
    usable = np.triu((shared >= FEWEST_SHARED_YEARS) & (np.minimum(spread, spread.T) > 1e-9), 1)
    return float(np.average(correlations[usable], weights=shared[usable])) if usable.any() else None


def _correlated_sites(
    sites: Sequence[Site],
    measures: Measures,
    correlation: float,
    runs: int,
    rng: "np.random.Generator",
    progress: Progress | None,
) -> Array:
    """The mean and ratios of each site in each run. Sites share a part of each year's normal score."""
    columns, span = _calendar(sites)
    lengths = np.array([site.n for site in sites])
    groups = [(members, np.array([columns[i] for i in members])) for _, members in same_length(lengths)]
    found = np.empty((runs, len(sites), 4))
    size = max(1, _VALUES_PER_BATCH // int(lengths.sum()))
    for start in range(0, runs, size):
        if progress:
            progress(start / runs)
        batch = found[start : start + size]
        common = correlation**0.5 * rng.standard_normal((len(batch), span))
        for members, years in groups:
            own = (1 - correlation) ** 0.5 * rng.standard_normal((len(batch), *years.shape))
            batch[:, members] = mean_and_ratios(measures.kappa.quantile(normal_cdf(common[:, years] + own)))
    return found


def _true_departures(observed: Array, by_chance: Array, lengths: Array, rng: "np.random.Generator") -> Array:
    """For each run, how one site's true ratios differ from the region's.

    Sites scatter by chance and because they differ. The scatter is taken as a χ², matched to the runs, and
    the spread of the true ratios is drawn from its posterior under a flat prior.
    """
    weights = lengths / lengths.sum()
    seen, scatter = weights @ observed**2, weights @ by_chance**2
    chance, degrees = scatter.mean(axis=0), 2 * scatter.mean(axis=0) ** 2 / scatter.var(axis=0)
    spreads = np.linspace(0, 3, 200)[:, None] * np.sqrt(seen + chance)
    total = chance + spreads**2
    log_density = -degrees / 2 * (np.log(total) + seen / total)
    below = np.exp(log_density - log_density.max(axis=0)).cumsum(axis=0)
    picked = (below < rng.random((len(scatter), 1, 3)) * below[-1]).sum(axis=1)
    # A more variable site is as a rule more skewed too, so one draw moves both, which is the safe side.
    return np.asarray(np.take_along_axis(spreads, picked, 0) * rng.standard_normal((len(scatter), 1)))


@quietly
def simulate_runs(
    sites: Sequence[Site],
    measures: Measures,
    distribution: str | None,
    correlation: float,
    runs: int,
    seed: int,
    progress: Progress | None = None,
) -> Runs:
    """With no `distribution`, each run takes the candidate with the smallest |Z|, as the real region does."""
    rng, lengths = np.random.default_rng([seed, 1]), np.array([site.n for site in sites])
    found = _correlated_sites(sites, measures, max(correlation, 0), runs, rng, progress)
    regional, by_chance = pooled(found[..., 1:], lengths)
    gaps = np.abs(candidate_kurtosis(regional[:, 1]) - regional[:, 2] + measures.kurtosis_bias)
    chosen = np.full(runs, CANDIDATES.index(distribution)) if distribution else gaps.argmin(axis=0)
    _, observed = pooled(np.array([site.ratios for site in sites]), lengths)
    departure = _true_departures(observed, by_chance, lengths, rng)
    return Runs(measures, distribution or measures.by_fit[0], regional, chosen, found[..., 0], departure)
