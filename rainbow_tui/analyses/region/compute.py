"""A regional analysis: the measures and the values at once, their bounds and each site's own values after."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from rainbow_tui.analyses.design.compute import design_request
from rainbow_tui.analyses.region.bounds import Runs, simulate_runs
from rainbow_tui.analyses.region.matching import RunPlan
from rainbow_tui.analyses.region.measures import CANDIDATES, Measures, growth, growth_parameters, measure
from rainbow_tui.analyses.region.sites import (
    MOST_SITES,
    Network,
    Site,
    check_count,
    mean_correlation,
    shared_by,
)
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency.design_estimates import Estimates, bounded, design_estimates, design_fit
from rainbow_tui.engine.frequency.estimates import estimates_of, exceedances
from rainbow_tui.engine.messages import list_names
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.kinds import with_tail
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE, Series, Statistic

# Where the records cannot show it. It is usual for rain gauges some tens of kilometres apart.
ASSUMED_CORRELATION = 0.5
_MOST_CORRELATION = 0.99
_STATISTICS: dict[str | None, Statistic] = {"maxima": "max", "minima": "min", "totals": "total", None: "max"}


@dataclass(frozen=True)
class Pooling:
    distribution: str | None = None
    """None: the candidate with the smallest |Z|."""
    drop: tuple[str, ...] = ()
    correlation: float | None = None
    """None: that of the records."""
    mean: float | None = None
    """Of an ungauged site."""

    def __post_init__(self) -> None:
        if self.distribution not in (None, *CANDIDATES):
            raise RainbowError(f"A region takes {', '.join(CANDIDATES)}, not {self.distribution}.")
        if self.correlation is not None and not 0 <= self.correlation <= _MOST_CORRELATION:
            raise RainbowError(
                f"The correlation must lie between 0 and {_MOST_CORRELATION}, not {self.correlation:g}."
            )
        if self.mean is not None and not 0 < self.mean < MAX_MAGNITUDE:
            raise RainbowError(f"The mean of an ungauged site must be above zero, not {self.mean:g}.")


@dataclass(frozen=True, eq=False)
class Region:
    network: Network
    pooling: Pooling
    request: Request
    """With its default probabilities filled in."""
    sites: tuple[Site, ...]
    """Those that were not dropped."""
    unit: str
    kind: str | None
    measures: Measures
    correlation: float | None
    """None if it was neither given nor shown by the records."""
    runs: Runs | None = None
    bounded_factors: tuple[Estimates, ...] = ()
    """The growth curve with the bounds of an ungauged place, and then with those of each site."""
    own: tuple[Estimates, ...] | None = None
    """What each site's record gives alone; empty for a site where it gives nothing."""

    @property
    def distribution(self) -> str:
        return self.pooling.distribution or self.measures.by_fit[0]

    @property
    def fits(self) -> bool:
        return self.distribution in self.measures.acceptable

    @property
    def correlation_used(self) -> float:
        found = ASSUMED_CORRELATION if self.correlation is None else self.correlation
        return min(max(found, 0), _MOST_CORRELATION)

    @property
    def discordant(self) -> list[Site]:
        """The worst first."""
        pairs = zip(self.measures.discordancy, self.sites, strict=True)
        above = [(value, site) for value, site in pairs if value and value > self.measures.discordancy_limit]
        return [site for _, site in sorted(above, key=lambda pair: -pair[0])]

    @property
    def farthest(self) -> Site:
        """The site that adds most to H1."""
        return max(self.sites, key=lambda site: site.n * (site.ratios.l_cv - self.measures.ratios.l_cv) ** 2)

    @property
    def independent_years(self) -> float:
        """Roughly what the station-years are worth: L-moment ratios correlate as the square of the values."""
        return sum(site.n for site in self.sites) / (1 + (len(self.sites) - 1) * self.correlation_used**2)

    def growth(self, non_exceedance: Array) -> Array:
        return growth(self.distribution, np.array(self.measures.ratios), non_exceedance).clip(0)

    @property
    def parameters(self) -> dict[str, float]:
        found = growth_parameters(self.distribution, np.array(self.measures.ratios))
        return DISTRIBUTIONS[self.distribution].describe(*(each.item() for each in found))

    @cached_property
    def growth_curve(self) -> Estimates:
        if self.bounded_factors:
            return self.bounded_factors[0]
        return estimates_of(self.request, self.growth(1 - exceedances(self.request)), self.independent_years)

    @cached_property
    def site_estimates(self) -> tuple[Estimates, ...]:
        """Each site's mean times the growth curve. The sites' curves differ only in their bounds."""
        curves = self.bounded_factors[1:] or (self.growth_curve,) * len(self.sites)
        return tuple(_scaled(curve, site.mean) for curve, site in zip(curves, self.sites, strict=True))

    @property
    def ungauged(self) -> Estimates:
        return _scaled(self.growth_curve, self.pooling.mean) if self.pooling.mean else ()


def _scaled(estimates: Estimates, mean: float) -> Estimates:
    names = ("value", "standard_error", "lower", "upper")
    return tuple(
        replace(each, **{name: mean * found for name in names if (found := getattr(each, name)) is not None})
        for each in estimates
    )


def form_region(
    network: Network, pooling: Pooling, request: Request, progress: Progress | None = None
) -> Region:
    names = [site.name for site in network.sites]
    if unknown := [name for name in pooling.drop if name not in names]:
        raise RainbowError(f"There is no station {list_names(unknown)} to drop, among {list_names(names)}.")
    sites = tuple(site for site in network.sites if site.name not in pooling.drop)
    check_count(sites, () if pooling.drop else network.warnings)
    unit = shared_by(sites, "units", lambda site: site.unit) or ""
    kind = shared_by(sites, "kinds of series", lambda site: site.kind)
    typical = Series(0, (), statistic=_STATISTICS[kind])
    request = design_request(with_tail(request, typical), typical)
    correlation = mean_correlation(sites) if pooling.correlation is None else pooling.correlation
    measures = measure(sites, request.seed, progress)
    return Region(network, pooling, request, sites, unit, kind, measures, correlation)


def with_bounds(region: Region, progress: Progress | None = None) -> Region:
    request = region.request
    if not request.resamples:
        return region
    is_estimated = region.pooling.correlation is None and region.correlation is not None
    plan = RunPlan(region.sites, region.measures, region.correlation_used, is_estimated, request.resamples)
    runs = simulate_runs(plan, region.pooling.distribution, request.seed, progress)
    factors = tuple(
        bounded(region.growth_curve, [draws], request.confidence)
        for draws in runs.plausible(1 - exceedances(request))
    )
    return replace(region, runs=runs, bounded_factors=factors)


@lru_cache(maxsize=MOST_SITES)
def _own_estimates(sample: Sample, statistic: Statistic, request: Request) -> Estimates:
    """Kept, so that dropping a station does not fit all the others again."""
    try:
        return design_estimates(sample, design_fit(sample, statistic), request)
    except FitError:
        return ()


def with_own_estimates(region: Region, progress: Progress | None = None) -> Region:
    """A site with no values has the region's distribution fitted to its own L-moments."""
    request, own = region.request, []
    for index, site in enumerate(region.sites):
        if progress:
            progress(index / len(region.sites))
        if site.sample:
            own.append(_own_estimates(site.sample, _STATISTICS[region.kind], request))
        else:
            factors = growth(region.distribution, np.array(site.ratios), 1 - exceedances(request))
            own.append(estimates_of(request, site.mean * np.maximum(factors, 0), site.n))
    return replace(region, own=tuple(own))
