"""Run a regional analysis: first the measures and values, then their bounds and each site's own values."""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from rainbow_tui.analyses.design.compute import with_design_probabilities
from rainbow_tui.analyses.region.compute_bounds import RunPlan, SimulatedRuns, simulate_bounds
from rainbow_tui.analyses.region.compute_measures import (
    CANDIDATES,
    RegionalMeasures,
    growth_factors,
    growth_parameters,
    regional_measures,
)
from rainbow_tui.analyses.region.compute_sites import (
    MOST_SITES,
    Network,
    Site,
    common_property,
    mean_correlation,
    require_enough_sites,
)
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency.design_estimates import Estimates, design_estimates, design_fit, with_limits
from rainbow_tui.engine.frequency.estimates import estimates_of, exceedances
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.kinds import with_default_tail
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE, Series, Statistic

# This is used where the records show none. It is usual for rain gauges some tens of kilometres apart.
ASSUMED_CORRELATION = 0.5
_MOST_CORRELATION = 0.99
_STATISTICS: dict[str | None, Statistic] = {"maxima": "max", "minima": "min", "totals": "total", None: "max"}


@frozen()
class RegionSettings:
    distribution: str | None = None
    """None stands for the candidate with the smallest |Z|."""
    drop: tuple[str, ...] = ()
    correlation: float | None = None
    """None stands for the correlation that the records show."""
    mean: float | None = None
    """This is the mean of an ungauged site, if its values are wanted."""

    def __post_init__(self) -> None:
        if self.distribution not in (None, *CANDIDATES):
            raise RainbowError(f"A region takes {', '.join(CANDIDATES)}, not {self.distribution}.")
        if self.correlation is not None and not 0 <= self.correlation <= _MOST_CORRELATION:
            raise RainbowError(
                f"The correlation must lie between 0 and {_MOST_CORRELATION}, not {self.correlation:g}."
            )
        if self.mean is not None and not 0 < self.mean < MAX_MAGNITUDE:
            raise RainbowError(f"The mean of an ungauged site must be above zero, not {self.mean:g}.")


@frozen(eq=False)
class Region:
    network: Network
    settings: RegionSettings
    request: Request
    """Its default probabilities are filled in."""
    sites: tuple[Site, ...]
    """These are the sites that were not dropped."""
    unit: str
    kind: str | None
    measures: RegionalMeasures
    correlation: float | None
    """It is None if it was neither stated nor shown by the records."""
    runs: SimulatedRuns | None = None
    curves_with_bounds: tuple[Estimates, ...] = ()
    """These are the growth curve with the bounds of an ungauged place, and then with those of each site."""
    at_site_estimates: tuple[Estimates, ...] = ()
    """These come from each site's record alone, and are empty for a site where it gives nothing."""

    @property
    def distribution(self) -> str:
        return self.settings.distribution or self.measures.ranked_by_fit[0]

    @property
    def distribution_fits(self) -> bool:
        return self.distribution in self.measures.acceptable_distributions

    @property
    def correlation_used(self) -> float:
        """The correlation between sites that the bounds allow for: stated, estimated or assumed."""
        correlation = ASSUMED_CORRELATION if self.correlation is None else self.correlation
        return min(max(correlation, 0), _MOST_CORRELATION)

    @property
    def discordant_sites(self) -> list[Site]:
        """The sites whose discordancy is over the limit, the worst first."""
        pairs = zip(self.measures.discordancy, self.sites, strict=True)
        above = [(value, site) for value, site in pairs if value and value > self.measures.discordancy_limit]
        return [site for _, site in sorted(above, key=lambda pair: -pair[0])]

    @property
    def most_divergent_site(self) -> Site:
        """The site that adds most to the heterogeneity measure H1."""
        return max(self.sites, key=lambda site: site.n * (site.ratios.l_cv - self.measures.ratios.l_cv) ** 2)

    @property
    def independent_years(self) -> float:
        """What the records are worth in independent years: ratios correlate as the square of the values."""
        return sum(site.n for site in self.sites) / (1 + (len(self.sites) - 1) * self.correlation_used**2)

    def growth_factors(self, non_exceedance: Array) -> Array:
        """Return the regional quantiles as multiples of a site's mean, never below 0."""
        return growth_factors(self.distribution, np.array(self.measures.ratios), non_exceedance).clip(0)

    @property
    def parameters(self) -> dict[str, float]:
        parameters = growth_parameters(self.distribution, np.array(self.measures.ratios))
        return DISTRIBUTIONS[self.distribution].describe(*(each.item() for each in parameters))

    @cached_property
    def growth_curve(self) -> Estimates:
        """The regional estimates as multiples of a site's mean, with bounds if they were simulated."""
        if self.curves_with_bounds:
            return self.curves_with_bounds[0]
        factors = self.growth_factors(1 - exceedances(self.request))
        return estimates_of(self.request, factors, self.independent_years)

    @cached_property
    def site_estimates(self) -> tuple[Estimates, ...]:
        """Each site's mean times the growth curve. The sites' curves differ only in their bounds."""
        curves = self.curves_with_bounds[1:] or (self.growth_curve,) * len(self.sites)
        return tuple(map(_scale_estimates, curves, [site.mean for site in self.sites]))

    @property
    def ungauged_estimates(self) -> Estimates:
        return _scale_estimates(self.growth_curve, self.settings.mean) if self.settings.mean else ()


def _scale_estimates(estimates: Estimates, mean: float) -> Estimates:
    return tuple(each.converted(lambda factor: mean * factor) for each in estimates)


def form_region(
    network: Network, settings: RegionSettings, request: Request, progress: Progress | None = None
) -> Region:
    """Pool the stations that are not dropped, test whether they are alike, and choose their distribution."""
    sites = tuple(site for site in network.sites if site.name not in settings.drop)
    require_enough_sites(sites, () if settings.drop else network.warnings)
    unit = common_property(sites, "units", lambda site: site.unit) or ""
    kind = common_property(sites, "kinds of series", lambda site: site.kind)
    typical = Series(0, (), statistic=_STATISTICS[kind])
    request = with_design_probabilities(with_default_tail(request, typical), typical)
    correlation = mean_correlation(sites) if settings.correlation is None else settings.correlation
    measures = regional_measures(sites, request.seed, progress)
    return Region(network, settings, request, sites, unit, kind, measures, correlation)


def with_bounds(region: Region, progress: Progress | None = None) -> Region:
    """Return the region with simulated confidence bounds on its estimates, unless no resamples are asked."""
    request = region.request
    if not request.resamples:
        return region
    is_estimated = region.settings.correlation is None and region.correlation is not None
    plan = RunPlan(region.sites, region.measures, region.correlation_used, is_estimated, request.resamples)
    runs = simulate_bounds(plan, region.settings.distribution, request.seed, progress)
    curves = runs.plausible_curves(1 - exceedances(request))
    factors = tuple(with_limits(region.growth_curve, [draws], request.confidence) for draws in curves)
    return replace(region, runs=runs, curves_with_bounds=factors)


@lru_cache(maxsize=MOST_SITES)
def _at_site_estimates(sample: Sample, statistic: Statistic, request: Request) -> Estimates:
    """Return the design values of one record alone. It is cached, so dropping a station refits no other."""
    try:
        return design_estimates(sample, design_fit(sample, statistic), request)
    except FitError:
        return ()


def with_at_site_estimates(region: Region, progress: Progress | None = None) -> Region:
    """Add each site's estimates from its record alone, or from its L-moments if it has no yearly values."""
    request, estimates = region.request, []
    for index, site in enumerate(region.sites):
        if progress:
            progress(index / len(region.sites))
        if site.sample:
            estimates.append(_at_site_estimates(site.sample, _STATISTICS[region.kind], request))
        else:
            factors = growth_factors(region.distribution, np.array(site.ratios), 1 - exceedances(request))
            estimates.append(estimates_of(request, site.mean * np.maximum(factors, 0), site.n))
    return replace(region, at_site_estimates=tuple(estimates))
