"""Design values from the pooled records of a region."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    YEARLY_INPUT,
    AnalysisSpec,
    PageSpec,
    ScreenSpec,
    with_inputs_page,
)
from rainbow_tui.analyses.region import pages
from rainbow_tui.analyses.region.compute import (
    ASSUMED_CORRELATION,
    Region,
    RegionSettings,
    form_region,
    with_at_site_estimates,
    with_bounds,
)
from rainbow_tui.analyses.region.compute_measures import CANDIDATES
from rainbow_tui.analyses.region.compute_sites import Network, UnformedRegionError
from rainbow_tui.analyses.region.read_network import NetworkInput
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.choices import MODEL_LABELS
from rainbow_tui.files.tables.name_matching import match_name, prefix_errors
from rainbow_tui.options import value_types
from rainbow_tui.options.model import REQUEST, SIMULATION
from rainbow_tui.options.option import Option

_HELP = (
    "A short record cannot show how large rare events get, but its neighbours together can. Each station's "
    "values are divided by its mean, and one growth curve is fitted to them all. That is sound if the "
    "stations vary alike: H1 under 1 says that they do, and from 2 that they do not. It says nothing of "
    "breaks or slips in their records, which the warnings name.\n\n"
    "o names a folder, a file of many stations, or a table of their L-moments. Drop a station for a reason "
    "that you can name, such as its altitude or a faulty gauge, and not only to lower H1. m takes the mean "
    "of a place with no gauge."
)
_PAGES = with_inputs_page(
    PageSpec(
        "Stations",
        pages.station_list_page,
        "Space drops the station under the cursor or takes it back, and a does so for all. The verdict "
        "follows. L-CV is how much a station varies. A large D marks one that is unlike the rest; among "
        "many stations a few are so by chance.",
    ),
    PageSpec(
        "Values",
        pages.station_design_values_page,
        "In a sound region, use the regional value: it is the steadier, above all for a short "
        "record. Where a long record's own value lies far from it, the station may not belong.",
    ),
    PageSpec(
        "Growth curve",
        pages.growth_curve_page,
        "The curve gives a value as a multiple of the station's mean. The points are the years of all "
        "stations together, and should follow it.",
    ),
    PageSpec(
        "L-moments",
        pages.regional_fit_page,
        "Each line is a distribution. Stations scatter widely by chance; what counts is the line nearest to "
        "the region's own point, which Z measures.",
    ),
)
_OPTIONS = (
    Option(
        "drop",
        "Dropped stations",
        value_types.ValueType(
            "STATION", parse_prompt=lambda text: (text,), to_prompt_text=", ".join, repeated=True
        ),
        "Stations to leave out, with commas between them.",
        "none",
        default=(),
    ),
    Option(
        "distribution",
        "Distribution",
        value_types.choice_type({name: MODEL_LABELS["distribution"][name] for name in CANDIDATES}),
        "Of the growth curve.",
        "the one that fits best",
    ),
    Option(
        "mean",
        "Ungauged mean",
        value_types.number_type(),
        "Also give the values of a place with no gauge, whose yearly values have this mean.",
        "none",
    ),
    Option(
        "correlation",
        "Correlation",
        value_types.number_type("R"),
        "Between two stations on average, from 0 to 0.99. It widens the bounds.",
        f"that of the records, or {ASSUMED_CORRELATION}",
    ),
)


def _region_settings(context: AnalysisContext) -> RegionSettings:
    return RegionSettings(context["distribution"], (), context["correlation"], context["mean"])


def stations_to_drop(typed: tuple[str, ...], network: Network) -> tuple[str, ...]:
    """Match typed names to stations, in the network's order. A name may hold a comma itself."""
    names = [site.name for site in network.sites]
    words = [word for text in typed for word in ([text] if text in names else text.split(","))]
    with prefix_errors(network.name):
        matched = {match_name(word.strip(), names, "drop", "station") for word in words if word.strip()}
    return tuple(name for name in names if name in matched)


def _compute_region(context: AnalysisContext) -> Region:
    settings, progress = _region_settings(context), context.progress
    request = context.options.settings.request
    assert isinstance(context.input, NetworkInput)
    network = context.input.read_network(context.options, progress)
    settings = replace(settings, drop=stations_to_drop(context["drop"], network))
    try:
        region = form_region(network, settings, request, progress)
    except RainbowError as error:
        raise UnformedRegionError(str(error), network) from error
    return with_at_site_estimates(with_bounds(region, progress), progress)


def _samples_to_check(region: Region) -> list[SampleToCheck]:
    seed = region.request.seed
    return [SampleToCheck(site.sample, seed, site.name) for site in region.sites if site.sample]


_LABELS = {"from_year": "First year", "to_year": "Last year"}
_SELECTION = [replace(each, label=_LABELS.get(each.name, each.label)) for each in YEARLY_INPUT["selection"]]

SPEC = AnalysisSpec(
    name="region",
    title="Region",
    example="rainbow region synthetic-region --drop Lookout --mean 55",
    main_options=("drop", "mean", "return_periods", "statistic"),
    reads="network",
    # What was chosen for one station says nothing of the others.
    inherits=SIMULATION,
    groups={"region": _OPTIONS, "estimates": REQUEST, **YEARLY_INPUT, "selection": _SELECTION},
    compute=_compute_region,
    samples_to_check=_samples_to_check,
    page=pages.whole_result_page,
    json_data=pages.region_json,
    table=pages.all_values_table,
    more_pages=lambda region: [pages.all_station_values_page(region)],
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        check=_region_settings,
        preview=lambda context: _compute_region(context.with_options(resamples=0)),
    ),
)
