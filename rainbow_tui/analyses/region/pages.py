"""The pages of a regional analysis."""

from collections.abc import Collection, Iterable
from itertools import zip_longest

from rainbow_tui.analyses.region import verdict as words
from rainbow_tui.analyses.region.charts import growth_curve_chart, lmoment_ratio_chart
from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.growth import CANDIDATES
from rainbow_tui.analyses.region.measures import ACCEPTABLE_Z, SIMULATIONS
from rainbow_tui.analyses.region.notices import region_notices
from rainbow_tui.analyses.region.sites import Network
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.views.estimates import EstimatePresenter, extrapolation_mark, extrapolation_note
from rainbow_tui.views.page.blocks import Block, Cell, Column, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import decimals_for, number, number_cell
from rainbow_tui.views.page.tables import FITS_COLUMN, NOTE_COLUMN, TableRow, probability_cells, table_of

_STATION_COLUMN = Column("station", "Station", numeric=False)
_RATIO_COLUMNS = (
    Column("l_cv", "L-CV"),
    Column("l_skewness", "L-skew", optional=True, export="L-skewness"),
    Column("l_kurtosis", "L-kurt", optional=True, export="L-kurtosis"),
)


def _region_page(title: str, region: Region, sentence: str, *blocks: Block) -> Page:
    return Page(
        title,
        sentence,
        words.region_tone(region),
        blocks,
        words.region_settings_line(region),
        region_notices(region),
    )


def _station_value_cells(region: Region, site: int) -> list[TableRow]:
    """Return the cells of a station's regional estimate and its own, for each probability."""
    regional, own = region.site_estimates[site], region.own[site] if region.own else ()
    of_region, of_station = (EstimatePresenter(region.request, region.unit, [row]) for row in (regional, own))
    return [
        of_region.named_cells("regional", "Regional", pooled) | of_station.named_cells("own", "Own", alone)
        for pooled, alone in zip_longest(regional, own)
    ]


def _stations_table(network: Network, dropped: Collection[str], region: Region | None = None) -> Table:
    """Tabulate every station that was read, with its L-moments. Units and kinds show where they differ."""
    sites, rows = network.sites, []
    discordancy = dict(zip(region.sites, region.measures.discordancy, strict=True)) if region else {}
    discordant = region.discordant if region else []
    mixed = any(len({getattr(site, name) for site in sites}) > 1 for name in ("unit", "kind"))
    decimals = decimals_for([min(site.mean for site in sites)])
    for site in sites:
        note = "dropped" if site.name in dropped else "discordant" if site in discordant else ""
        cells = {_STATION_COLUMN: Cell(site.name), Column("years", "Years"): number_cell(site.n, 0)}
        if mixed:
            kind_and_unit = " ".join(filter(None, (site.kind, site.unit)))
            cells[Column("values", "Values", numeric=False)] = Cell(kind_and_unit)
        cells[Column("mean", "Mean", optional=True)] = number_cell(site.mean, decimals)
        cells |= {column: number_cell(getattr(site.ratios, column.id), 3) for column in _RATIO_COLUMNS}
        cells[Column("discordancy", "D", export="Discordancy")] = number_cell(discordancy.get(site), 2)
        rows.append(cells | {NOTE_COLUMN: Cell(note)})
    limit = region.measures.discordancy_limit if region and any(discordancy.values()) else None
    note = f"D is the discordancy: above {limit:.2f} a station is unlike the rest." if limit else ""
    return table_of("stations", "Stations", rows, note)


def _headline_values_table(region: Region) -> Table:
    """Tabulate each station's leading design value, from the region and from its own record."""
    headline = headline_estimate(region.growth_curve)
    row = region.growth_curve.index(headline)
    rows = [
        {_STATION_COLUMN: Cell(site.name), Column("years", "Years", optional=True): number_cell(site.n, 0)}
        | _station_value_cells(region, index)[row]
        for index, site in enumerate(region.sites)
    ]
    own = (
        "the design value of the station's record alone"
        if all(site.sample for site in region.sites)
        else "from the station's own record, or its own L-moments, alone"
    )
    note = f"Regional: the station's mean times the growth curve. Own: {own}."
    title = f"Each station's {estimate_name(headline)}"
    return table_of("values", title, rows, note, words.assumed_maxima_note(region))


def all_values_table(region: Region) -> Table:
    """Tabulate the regional and own design values, with a row for each station and probability."""
    rows = [
        {_STATION_COLUMN: Cell(site.name)}
        | probability_cells(factor.exceedance_percent, factor.return_period)
        | cells
        | extrapolation_mark(factor, region.growth_curve)
        for index, site in enumerate(region.sites)
        for factor, cells in zip(region.growth_curve, _station_value_cells(region, index), strict=True)
    ]
    return table_of("all_values", "Design values", rows)


def _growth_factors_table(region: Region) -> Table:
    """Tabulate the growth factors, and the values of the ungauged site if there is one."""
    factors = EstimatePresenter(region.request, "", [region.growth_curve])
    ungauged, rows = EstimatePresenter(region.request, region.unit, [region.ungauged]), []
    for index, each in enumerate(region.growth_curve):
        cells = probability_cells(each.exceedance_percent, each.return_period)
        cells |= factors.named_cells("factor", "Factor", each)
        if region.ungauged:
            cells |= ungauged.named_cells("ungauged", "Ungauged", region.ungauged[index])
        rows.append(cells | extrapolation_mark(each, region.growth_curve))
    years = region.independent_years
    note = extrapolation_note(
        region.growth_curve, years, f"the {years:.0f} that these correlated records are worth"
    )
    return table_of("growth", "Multiples of the mean", rows, note)


def _goodness_of_fit_table(region: Region) -> Table:
    measures = region.measures
    rows = [
        {
            Column("distribution", "Distribution", numeric=False): Cell(words.distribution_label(name)),
            Column("z", "Z"): number_cell(measures.z[name], 2),
            FITS_COLUMN: Cell("yes" if name in measures.acceptable else "no"),
            NOTE_COLUMN: Cell("used" if name == region.distribution else ""),
        }
        for name in CANDIDATES
    ]
    return table_of("fit", "Goodness of fit", rows, f"A distribution fits if |Z| is at most {ACCEPTABLE_Z}.")


def _region_facts(region: Region) -> Facts:
    """List a region's heterogeneity, L-moment ratios, growth curve parameters and correlation."""
    measures, correlation = region.measures, number(region.correlation_used, 2)
    items = (
        ("H1, H2, H3", ", ".join(number(h, 2) for h in measures.heterogeneity)),
        ("", f"Under 1 is homogeneous, from 2 heterogeneous; {SIMULATIONS} simulations."),
        ("L-CV, L-skew, L-kurt", ", ".join(number(ratio, 4) for ratio in measures.ratios)),
        ("Growth curve", ", ".join(f"{name} {number(value)}" for name, value in region.parameters.items())),
        ("Correlation", f"{correlation} (assumed)" if region.correlation is None else correlation),
    )
    return Facts("The region", items)


def stations_page(region: Region) -> Page:
    """Build the page that lists a region's stations, and says whether they vary alike."""
    sentence = f"{words.heterogeneity_sentence(region)} {words.regional_fit_sentence(region)}"
    return _region_page(
        "Stations", region, sentence, _stations_table(region.network, region.pooling.drop, region)
    )


def unformed_page(network: Network, dropped: Collection[str], reason: str) -> Page:
    """Build the page that lists the stations to choose from, when those chosen make no region."""
    return Page("Stations", reason, "bad", (_stations_table(network, dropped),), warnings=network.warnings)


def all_values_page(region: Region) -> Page:
    """Build the page of every station's design values at every probability."""
    return _region_page(
        "Every station's values", region, words.value_sentence(region), all_values_table(region)
    )


def values_page(region: Region) -> Page:
    """Build the page of each station's leading design value."""
    return _region_page("Design values", region, words.region_verdict(region), _headline_values_table(region))


def growth_page(region: Region) -> Page:
    """Build the page that tabulates and draws the regional growth curve."""
    blocks = _growth_factors_table(region), growth_curve_chart(region)
    return _region_page("Growth curve", region, words.value_sentence(region), *blocks)


def _fit_blocks(region: Region, drawn: Iterable[str]) -> tuple[Block, ...]:
    """Return the chart, table and facts that show which distributions fit a region."""
    return lmoment_ratio_chart(region, drawn), _goodness_of_fit_table(region), _region_facts(region)


def fit_page(region: Region) -> Page:
    """Build the page that shows which distributions fit a region."""
    # A terminal cannot keep five close curves apart, so it gets the one in use and the two outer ones.
    drawn = dict.fromkeys([region.distribution, CANDIDATES[0], CANDIDATES[-1]])
    return _region_page("L-moments", region, words.regional_fit_sentence(region), *_fit_blocks(region, drawn))


def whole_page(region: Region) -> Page:
    """Build the one page that holds a regional analysis, for text and reports."""
    blocks = [*growth_page(region).blocks, _headline_values_table(region), *_fit_blocks(region, CANDIDATES)]
    blocks += stations_page(region).blocks
    in_table = words.assumed_maxima_note(region)
    blocks += [Paragraph(note, (note,)) for note in words.region_notes(region) if note != in_table]
    return _region_page(region.network.name, region, words.region_verdict(region), *blocks)
