"""Test whether sites form one region and which distribution fits: Hosking and Wallis (1997), chapters 3-5."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from rainbow_tui.analyses.region.compute_sites import LMomentRatios, Site
from rainbow_tui.engine.distributions import DISTRIBUTIONS, Parameters
from rainbow_tui.engine.distributions.base import ShapeLMomentEstimator
from rainbow_tui.engine.distributions.kappa import Kappa, fit_kappa
from rainbow_tui.engine.errors import FitError, Progress
from rainbow_tui.engine.frequency.ratio_diagram import lmoment_ratios
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, batch_sizes, ignore_float_errors
from rainbow_tui.engine.numerics.lmoments import LMoments, sample_lmoments

HeterogeneityLevel = Literal["homogeneous", "doubtful", "heterogeneous"]

CANDIDATES = ("genlogistic", "gev", "gennormal", "pearson3", "genpareto")
SIMULATIONS = 500
DOUBTFUL_H = 1.0
HETEROGENEOUS_H = 2.0
ACCEPTABLE_Z = 1.64
# The limits are their table 3.1, from five sites on. With fewer, every site is as discordant as every other.
FEWEST_FOR_DISCORDANCY = 5
_DISCORDANCY_LIMITS = (1.333, 1.648, 1.917, 2.140, 2.329, 2.491, 2.632, 2.757, 2.869, 2.971, 3.0)
_MOST_SKEWNESS = 0.75
# Drawing from a table of this many takes a fraction of the time of working out each value.
_TABLE_SIZE = 2**16


@ignore_float_errors
def growth_parameters(name: str, ratios: Array) -> Parameters:
    """Fit a distribution with a mean of 1 to the L-CV, L-skewness and L-kurtosis along the last axis."""
    estimator = DISTRIBUTIONS[name].estimators["lmoments"]
    assert isinstance(estimator, ShapeLMomentEstimator)
    return estimator.match(LMoments(np.ones(1), *np.split(ratios, 3, axis=-1)))


@ignore_float_errors
def growth_factors(name: str, ratios: Array, non_exceedance: Array) -> Array:
    """Return the quantiles of a site whose mean is 1, for a distribution fitted to these L-moment ratios."""
    location, scale, shape = growth_parameters(name, ratios)
    return np.asarray(location + scale * DISTRIBUTIONS[name].variate.quantile(non_exceedance, shape))


def candidate_kurtosis(skewness: Array | float) -> Array:
    """Return the L-kurtosis of each candidate distribution at this L-skewness, along a new first axis."""
    return np.array([np.interp(skewness, *lmoment_ratios(name)) for name in CANDIDATES])


@frozen()
class RegionalMeasures:
    ratios: LMomentRatios
    """These are the means over the sites, weighted by record length."""
    kappa: Kappa
    discordancy: tuple[float | None, ...]
    heterogeneity: tuple[float, float, float]
    z: dict[str, float]
    kurtosis_bias: float
    """This is the bias of the regional L-kurtosis at these record lengths."""

    @property
    def heterogeneity_level(self) -> HeterogeneityLevel:
        h1 = self.heterogeneity[0]
        if h1 < DOUBTFUL_H:
            return "homogeneous"
        return "doubtful" if h1 < HETEROGENEOUS_H else "heterogeneous"

    @property
    def discordancy_limit(self) -> float:
        beyond = max(len(self.discordancy) - FEWEST_FOR_DISCORDANCY, 0)
        return _DISCORDANCY_LIMITS[min(beyond, len(_DISCORDANCY_LIMITS) - 1)]

    @property
    def acceptable_distributions(self) -> list[str]:
        return [name for name in self.ranked_by_fit if abs(self.z[name]) <= ACCEPTABLE_Z]

    @property
    def ranked_by_fit(self) -> list[str]:
        """The names of the candidate distributions, from the smallest |Z| to the largest."""
        return sorted(self.z, key=lambda name: abs(self.z[name]))


def pool_ratios(ratios: Array, lengths: Array) -> tuple[Array, Array]:
    """Return the regional mean of ratios of shape (..., sites, ratios), and each site's departure from it."""
    regional = (lengths / lengths.sum()) @ ratios
    return regional, ratios - regional[..., None, :]


def group_by_length(lengths: Array) -> Iterator[tuple[int, Array]]:
    """Yield each record length with the indices of its sites, which are simulated together."""
    return ((int(n), np.flatnonzero(lengths == n)) for n in np.unique(lengths))


def _dispersions(departures: Array, lengths: Array) -> Array:
    """Return the dispersions V₁, V₂ and V₃ of the sites' L-moment ratios, along a new first axis."""
    weights = lengths / lengths.sum()
    cv, skewness, kurtosis = np.moveaxis(departures**2, -1, 0)
    return np.array(
        [np.sqrt(cv @ weights), np.sqrt(cv + skewness) @ weights, np.sqrt(skewness + kurtosis) @ weights]
    )


def _discordancy(ratios: Array) -> tuple[float | None, ...]:
    """Return each site's discordancy D, or None for each if there are too few sites."""
    if len(ratios) < FEWEST_FOR_DISCORDANCY:
        return (None,) * len(ratios)
    centred = ratios - ratios.mean(axis=0)
    # Sites that are copies of each other can leave the matrix singular.
    inverse = np.linalg.pinv(centred.T @ centred + 1e-20 * np.eye(3), hermitian=True)
    return tuple((len(ratios) / 3 * ((centred @ inverse) * centred).sum(axis=1)).tolist())


def _draw_independent_sites(kappa: Kappa, lengths: Array, seed: int, progress: Progress | None) -> Array:
    """Return the L-moment ratios of simulated regions whose sites are uncorrelated draws from one kappa."""
    rng = np.random.default_rng(seed)
    table = kappa.quantile((np.arange(_TABLE_SIZE) + 0.5) / _TABLE_SIZE)
    ratios, done = np.empty((SIMULATIONS, len(lengths), 3)), 0
    for n, members in group_by_length(lengths):
        batches = []
        for size in batch_sizes(SIMULATIONS * len(members), n):
            if progress:
                progress(done / (SIMULATIONS * len(lengths)))
            samples = table.take(rng.integers(_TABLE_SIZE, size=(size, n)))
            mean, scale, skewness, kurtosis = sample_lmoments(samples)
            batches.append(np.concatenate([scale / mean, skewness, kurtosis], axis=-1))
            done += size
        ratios[:, members] = np.concatenate(batches).reshape(SIMULATIONS, -1, 3)
    return ratios


@ignore_float_errors
def regional_measures(sites: Sequence[Site], seed: int, progress: Progress | None = None) -> RegionalMeasures:
    """Compute the discordancy, heterogeneity (H) and goodness-of-fit (Z) measures of a set of sites."""
    lengths, ratios = np.array([site.n for site in sites]), np.array([site.ratios for site in sites])
    mean_ratios, departures = pool_ratios(ratios, lengths)
    regional = LMomentRatios(*mean_ratios.tolist())
    if abs(regional.l_skewness) > _MOST_SKEWNESS:
        raise FitError(
            f"The stations' L-skewness is {regional.l_skewness:.2f}: past {_MOST_SKEWNESS} one or two years "
            "outweigh all the others, and no growth curve can be trusted."
        )
    kappa = fit_kappa(1.0, *regional)
    drawn = _draw_independent_sites(kappa, lengths, seed, progress)
    simulated, simulated_departures = pool_ratios(drawn, lengths)
    expected = _dispersions(simulated_departures, lengths)
    h = (_dispersions(departures, lengths) - expected.mean(axis=1)) / expected.std(axis=1, ddof=1)
    bias = float(simulated[:, 2].mean()) - regional.l_kurtosis
    z = (candidate_kurtosis(regional.l_skewness) - regional.l_kurtosis + bias) / simulated[:, 2].std(ddof=1)
    z_by_name = dict(zip(CANDIDATES, z.tolist(), strict=True))
    return RegionalMeasures(regional, kappa, _discordancy(ratios), tuple(h.tolist()), z_by_name, bias)
