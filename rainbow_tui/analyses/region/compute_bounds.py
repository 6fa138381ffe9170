"""Find how far off a regional estimate may be, after Hosking and Wallis (1997), section 6.4.

Regions like the real one, with its years and its correlation, are drawn from the kappa and analysed as it
was, the choice of distribution included. Each run's error, turned round, gives a curve that may be true.

Records that missed the great storms show too little skewness and too little correlation, and a simulation
from those values would find too small an error just when the estimate is too low. So each run keeps its
random numbers, and takes the skewness and the correlation with which they give what was observed.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from rainbow_tui.analyses.region.compute_measures import (
    CANDIDATES,
    RegionalMeasures,
    candidate_kurtosis,
    group_by_length,
    growth_factors,
    pool_ratios,
)
from rainbow_tui.analyses.region.compute_sites import LMomentRatios, Site, year_indices
from rainbow_tui.engine.distributions.kappa import Kappa, fit_kappa
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frozen import frozen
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
# Each candidate's curve is smooth in the L-skewness, so a table spares a fit for every run of every site.
_SKEWNESS_GRID = np.linspace(-0.9, 0.9, 361)
# Bounds that moved all the way to a station's own ratios would be those of another estimate than the regional
# value that they stand beside. Two thirds of the move bring eight ninths of its gain.
_SHARE_OF_MOVE = 2 / 3
# A few records cannot tell a small spread from a huge one, so the prior says what is usual among stations
# that somebody would pool. It is half a Student's t, whose long tail gives way to records that differ more.
_TYPICAL_SHARE_OF_L_CV = 0.08
_TYPICAL_L_SKEWNESS = 0.02
_PRIOR_DEGREES = 2
_GRID_POINTS = 400


@frozen(eq=False)
class RunPlan:
    """What every simulated region copies from the real one, and how many are simulated."""

    sites: Sequence[Site]
    measures: RegionalMeasures
    correlation: float
    correlation_is_estimated: bool
    runs: int


@ignore_float_errors
def _simulate_regions(
    plan: RunPlan, rng: "np.random.Generator", progress: Progress | None
) -> tuple[Array, Array, Array]:
    """Simulate each region from two parent distributions, and interpolate to the observed L-skewness.

    The parents have a mean of 1 and the real region's L-CV. Return for each run its parent's L-skewness, the
    index of the candidate with the smallest |Z|, and each site's log mean, L-CV and L-skewness.
    """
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
    return parent_skewness, best_candidate, matched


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


@frozen(eq=False)
class PlausibleLMoments:
    """The L-moments that one place may truly have. Each array has an entry for each run."""

    mean: Array
    """It is a multiple of the observed mean, and so is the L-scale."""
    l_scale: Array
    l_skewness: Array


@frozen(eq=False)
class SimulatedRuns:
    measures: RegionalMeasures
    distribution: str
    """This is the one fitted to the real region."""
    chosen_candidates: Array
    """This is the index of the candidate distribution that each run took."""
    places: tuple[PlausibleLMoments, ...]
    """The first is an ungauged place, of which only the mean is known. The sites follow it."""

    def plausible_curves(self, non_exceedance: Array) -> Iterator[Array]:
        """Yield the growth curves that an ungauged place may truly have, and then each site's own values.

        Those are multiples of its observed mean, and include the error of that mean.
        """
        table = _standard_quantiles(self.distribution, _SKEWNESS_GRID, non_exceedance)
        misfit = self._distribution_misfit(non_exceedance)
        for place in self.places:
            curves = np.transpose([np.interp(place.l_skewness, _SKEWNESS_GRID, each) for each in table.T])
            yield np.maximum(place.mean[:, None] + place.l_scale[:, None] * (curves + misfit), 0)

    def _distribution_misfit(self, non_exceedance: Array) -> Array:
        """Return how far the kappa lies above the distribution that each run took, in L-scales."""
        ratios = self.measures.ratios
        skewness = np.array([ratios.l_skewness])
        fitted = np.concatenate([_standard_quantiles(name, skewness, non_exceedance) for name in CANDIDATES])
        true = (self.measures.kappa.quantile(non_exceedance) - 1) / ratios.l_cv
        return np.asarray(true - fitted[self.chosen_candidates])


def _standard_quantiles(distribution: str, skewness: Array, non_exceedance: Array) -> Array:
    """Return the quantiles for a mean of 0 and an L-scale of 1, with a row for each L-skewness."""
    ratios = np.stack([np.ones_like(skewness), skewness, np.zeros_like(skewness)], axis=-1)
    return np.asarray(growth_factors(distribution, ratios, non_exceedance) - 1)


@ignore_float_errors
def simulate_bounds(
    plan: RunPlan, distribution: str | None, seed: int, progress: Progress | None
) -> SimulatedRuns:
    """Simulate regions like the real one. With no `distribution`, each takes the one of smallest |Z|."""
    sites, measures, runs = plan.sites, plan.measures, plan.runs
    rng, lengths = np.random.default_rng([seed, 1]), np.array([site.n for site in sites])
    weights, l_cv = lengths / lengths.sum(), measures.ratios.l_cv
    parent_skewness, best_candidate, matched = _simulate_regions(plan, rng, progress)
    regional, by_chance = pool_ratios(matched[..., 1:], lengths)
    _, observed = pool_ratios(np.array([site.ratios[:2] for site in sites]), lengths)
    spreads = _draw_site_spreads(observed, by_chance, weights, l_cv, rng)
    # A more variable site is as a rule more skewed too, so one draw moves both, which is the safe side.
    scores = rng.standard_normal((runs, 1))

    def plausible_lmoments(departure: Array, sample_mean: Array) -> PlausibleLMoments:
        # As in Student's t, an error counts in units of the L-CV that its own run saw.
        stretch = np.maximum(l_cv + departure[:, 0], l_cv / 10) / regional[:, 0]
        mean = 1 + stretch * (1 / sample_mean - 1)
        return PlausibleLMoments(mean, stretch * l_cv / sample_mean, parent_skewness + departure[:, 1])

    # The region's ratios are the mean of the sites', so a site lies nearer to them than another place does.
    outside = 1 + weights @ weights
    places = [plausible_lmoments(spreads * outside**0.5 * scores, np.ones(runs))]
    for index, weight in enumerate(weights):
        errors, log_mean = by_chance[:, index], matched[:, index, 0]
        departure = _draw_true_departure(observed[index], errors, spreads**2 * (outside - 2 * weight), scores)
        # A storm that raised the site's L-CV by chance has raised its mean too.
        slope = np.cov(log_mean, errors[:, 0])[0, 1] / errors[:, 0].var(ddof=1)
        error = observed[index, 0] - departure[:, 0]
        places.append(plausible_lmoments(departure, np.exp(log_mean + slope * (error - errors[:, 0]))))
    chosen = np.full(runs, CANDIDATES.index(distribution)) if distribution else best_candidate
    return SimulatedRuns(measures, distribution or measures.ranked_by_fit[0], chosen, tuple(places))


def _draw_true_departure(observed: Array, by_chance: Array, variance: Array, scores: Array) -> Array:
    """Draw how a site's true ratios differ from the region's, given how its record's do.

    The record is believed as far as the true `variance` between sites outweighs that of chance. The part
    of that move which is not made counts as error.
    """
    noise = by_chance.var(axis=0)
    believed = variance / (variance + noise)
    left = believed * (noise + (1 - _SHARE_OF_MOVE) ** 2 * variance)
    return np.asarray(_SHARE_OF_MOVE * believed * observed + np.sqrt(left) * scores)


def _draw_site_spreads(
    observed: Array, by_chance: Array, weights: Array, l_cv: float, rng: "np.random.Generator"
) -> Array:
    """Draw the true standard deviations of L-CV and L-skewness between sites, once for each run.

    `observed` holds each site's departures from the region, and `by_chance` those in each run, where the
    sites are alike. Their weighted mean square is taken as a χ² that is matched to the runs.
    """
    observed_scatter, scatter = weights @ observed**2, weights @ by_chance**2
    chance, degrees = scatter.mean(axis=0), 2 * scatter.mean(axis=0) ** 2 / scatter.var(axis=0)
    # The sites make the region's mean themselves, so they scatter less about it than about the true one.
    visible = 1 - weights @ weights
    grid = np.linspace(0, 3, _GRID_POINTS)[:, None] * np.sqrt((observed_scatter + chance) / visible)
    total = chance + visible * grid**2
    typical = np.array([_TYPICAL_SHARE_OF_L_CV * l_cv, _TYPICAL_L_SKEWNESS])
    log_prior = -(_PRIOR_DEGREES + 1) / 2 * np.log1p((grid / typical) ** 2 / _PRIOR_DEGREES)
    log_density = log_prior - degrees / 2 * (np.log(total) + observed_scatter / total)
    below = np.exp(log_density - log_density.max(axis=0)).cumsum(axis=0)
    picked = [np.searchsorted(each, each[-1] * rng.random(len(scatter))) for each in below.T]
    cv, skewness = np.take_along_axis(grid, np.transpose(picked), 0).T
    # Skewness rises about as fast as L-CV in a distribution of amounts, though few records can show it.
    return np.stack([cv, np.hypot(cv, skewness)], axis=-1)
