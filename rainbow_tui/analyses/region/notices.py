"""The warnings of a regional analysis. The shared checks find the faults of a station's own record."""

from collections import Counter
from collections.abc import Iterator

from rainbow_tui.analyses.region.compute import ASSUMED_CORRELATION, Region
from rainbow_tui.analyses.region.compute_measures import ACCEPTABLE_Z, FEWEST_FOR_DISCORDANCY
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType, merge_by_subject

_MANY_NIL_SHARE = 0.1

_HETEROGENEOUS = NoticeType(
    "heterogeneous_region",
    "grave",
    "The stations differ too much for one growth curve",
    "The region is heterogeneous, so one curve may not suit every station. Split it, or try {remedy}.",
)
# Dropping the most variable of alike stations would lower every design value, so this asks for a reason.
_POSSIBLY_HETEROGENEOUS = NoticeType(
    "heterogeneous_region",
    "caution",
    "The stations may differ too much for one growth curve",
    "The region is possibly heterogeneous, though chance alone gives such an H1 to about one region in six. "
    "{station} differs most: try {remedy} only for a reason such as its altitude or a faulty gauge.",
)
_POOR_FIT = NoticeType(
    "poor_regional_fit",
    "caution",
    "The distribution does not fit the region",
    "The {distribution} does not fit this region (|Z| is above {limit}), so its rarest values may be biased.",
)
_UNIT_ASSUMED = NoticeType(
    "station_unit_assumed",
    "caution",
    "Some stations state no unit, and take that of the others",
    "The unit of values is not stated at {stations}: it is taken as {unit}.",
)
_KIND_ASSUMED = NoticeType(
    "station_kind_assumed",
    "caution",
    "Some stations do not say what their yearly values are",
    "The kind of values is not stated at {stations}: it is taken as {kind}.",
)
_FEW_STATIONS = NoticeType(
    "few_stations",
    "caution",
    "There are too few stations to test the region well",
    "With only {count} stations, H is weak and a discordant one cannot be found.",
)
_REPEATED_STATIONS = NoticeType(
    "repeated_stations",
    "grave",
    "Some stations repeat each other's values",
    "{stations} repeat each other's values, which are counted twice.",
)
_MANY_NIL_YEARS = NoticeType(
    "nil_years_pooled",
    "caution",
    "Nil years are pooled as ordinary values",
    "Over a tenth of the years are nil at {stations}. They are fitted as ordinary values, so the low end of "
    "the curve is rough.",
)
_CORRELATION_ASSUMED = NoticeType(
    "correlation_assumed",
    "caution",
    "The bounds assume a correlation between the stations",
    "No shared years show how the stations correlate, so the bounds assume {correlation}. If you know it, "
    "give {remedy}.",
)


def region_notices(region: Region) -> tuple[Notice, ...]:
    by_station = merge_by_subject({site.name: site.sample.warnings for site in region.sites if site.sample})
    return (*_growth_curve_notices(region), *region.network.warnings, *_station_notices(region), *by_station)


def _growth_curve_notices(region: Region) -> Iterator[Notice]:
    """Warn if a region is too heterogeneous for one growth curve, or if its distribution fits poorly."""
    worst = (region.discordant_sites or [region.most_divergent_site])[0].name
    if region.measures.heterogeneity_level == "heterogeneous":
        yield _HETEROGENEOUS(remedy=remedy("drop", worst))
    elif region.measures.heterogeneity_level == "doubtful":
        yield _POSSIBLY_HETEROGENEOUS(station=worst, remedy=remedy("drop", worst))
    if not region.distribution_fits:
        yield _POOR_FIT(distribution=DISTRIBUTIONS[region.distribution].label, limit=ACCEPTABLE_Z)


def _station_notices(region: Region) -> Iterator[Notice]:
    """Warn of stations that are too few, repeated or often dry, and of what is assumed about them."""
    sites = region.sites
    if region.unit and (unstated := [site.name for site in sites if not site.unit]):
        yield _UNIT_ASSUMED(stations=list_names(unstated), unit=region.unit)
    if region.kind and (unstated := [site.name for site in sites if not site.kind]):
        yield _KIND_ASSUMED(stations=list_names(unstated), kind=region.kind)
    if len(sites) < FEWEST_FOR_DISCORDANCY:
        yield _FEW_STATIONS(count=len(sites))
    counts = Counter((site.n, site.mean, site.ratios) for site in sites)
    if copies := [site.name for site in sites if counts[site.n, site.mean, site.ratios] > 1]:
        yield _REPEATED_STATIONS(stations=list_names(copies))
    dry = [site.name for site in sites if site.sample and site.sample.nil_count > _MANY_NIL_SHARE * site.n]
    if dry:
        yield _MANY_NIL_YEARS(stations=list_names(dry))
    if region.correlation is None and region.request.resamples:
        yield _CORRELATION_ASSUMED(correlation=ASSUMED_CORRELATION, remedy=remedy("correlation"))
