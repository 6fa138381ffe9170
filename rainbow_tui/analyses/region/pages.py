"""The pages and the JSON of a regional analysis."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, replace

from rainbow_tui.analyses.region import verdict
from rainbow_tui.analyses.region.charts import growth_curve_chart, lmoment_ratio_chart
from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.compute_measures import ACCEPTABLE_Z, CANDIDATES, SIMULATIONS
from rainbow_tui.analyses.region.compute_sites import Network
from rainbow_tui.analyses.region.notices import region_notices
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, headline_estimate
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.views.estimates import EstimatePresenter, estimate_rows, extrapolation_note, limits_note
from rainbow_tui.views.frequency.fitted_model import parameter_label
from rainbow_tui.views.json_output import JsonData, request_json
from rainbow_tui.views.page.blocks import Block, Cell, Column, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import number, number_cell
from rainbow_tui.views.page.tables import FITS_COLUMN, NOTE_COLUMN, TableRow, table_of

_STATION_COLUMN = Column("station", "Station", numeric=False)
_RATIO_COLUMNS = (
    Column("l_cv", "L-CV"),
    Column("l_skewness", "L-skew", optional=True, export="L-skewness"),
    Column("l_kurtosis", "L-kurt", optional=True, export="L-kurtosis"),
)


def _region_page(title: str, region: Region, sentence: str, *blocks: Block) -> Page:
    line = verdict.region_settings_line(region)
    return Page(title, sentence, verdict.region_tone(region), blocks, line, region_notices(region))


def _answer_page(title: str, region: Region, *blocks: Block) -> Page:
    """Build a page whose verdict is the design value, with a distribution that fits named under it."""
    method = verdict.regional_fit_sentence(region) if region.distribution_fits else ""
    return replace(_region_page(title, region, verdict.region_verdict(region), *blocks), method=method)


def _estimate_cells(region: Region, estimates: Sequence[Estimate], name: str, unit: str) -> list[TableRow]:
    """Return the cells of a value and its limits for each probability, or gaps if there are none."""
    presenter = EstimatePresenter(region.request, unit, [estimates])
    shown: Sequence[Estimate | None] = estimates or [None] * len(region.growth_curve)
    return [presenter.named_cells(name.lower(), name, each) for each in shown]


def _station_value_cells(region: Region, site: int) -> list[TableRow]:
    """Return the cells of a station's regional estimate and its own, for each probability."""
    regional = _estimate_cells(region, region.site_estimates[site], "Regional", region.unit)
    at_site = _estimate_cells(region, region.at_site_estimates[site], "Own", region.unit)
    return [pooled | alone for pooled, alone in zip(regional, at_site, strict=True)]


def _stations_table(network: Network, dropped: Collection[str], region: Region | None = None) -> Table:
    """Tabulate every station that was read, with its L-moments. Units and kinds show where they differ."""
    sites, rows = network.sites, []
    discordancy = dict(zip(region.sites, region.measures.discordancy, strict=True)) if region else {}
    discordant = region.discordant_sites if region else []
    mixed = any(len({getattr(site, name) for site in sites}) > 1 for name in ("unit", "kind"))
    decimals = decimals_for([min(site.mean for site in sites)])
    for site in sites:
        note = "dropped" if site.name in dropped else "discordant" if site in discordant else ""
        cells = {_STATION_COLUMN: Cell(site.name), Column("years", "Years"): number_cell(site.n, 0)}
        if mixed:
            kind_and_unit = " ".join(filter(None, (site.kind, site.unit)))
            cells[Column("values", "Values", numeric=False)] = Cell(kind_and_unit)
        cells[Column("mean", "Mean", optional=True, unit="" if mixed else site.unit)] = number_cell(
            site.mean, decimals
        )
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
    source = (
        "the design value of the station's record alone"
        if all(site.sample for site in region.sites)
        else "from the station's own record, or its own L-moments, alone"
    )
    note = f"Regional: the station's mean times the growth curve. Own: {source}."
    title = f"Each station's {estimate_name(headline)}"
    return table_of(
        "values", title, rows, note, limits_note(region.request), verdict.assumed_maxima_note(region)
    )


def all_values_table(region: Region) -> Table:
    """Tabulate the regional and own design values, with a row for each station and probability."""
    rows = [
        {_STATION_COLUMN: Cell(site.name)} | row
        for index, site in enumerate(region.sites)
        for row in estimate_rows(region.growth_curve, _station_value_cells(region, index))
    ]
    return table_of("all_values", "Design values", rows, limits_note(region.request))


def _growth_factors_table(region: Region) -> Table:
    factors, years = region.growth_curve, region.independent_years
    cells = _estimate_cells(region, factors, "Factor", "")
    if region.ungauged_estimates:
        ungauged = _estimate_cells(region, region.ungauged_estimates, "Ungauged", region.unit)
        cells = [factor | value for factor, value in zip(cells, ungauged, strict=True)]
    note = extrapolation_note(factors, years, f"the {years:.0f} that these correlated records are worth")
    return table_of(
        "growth", "Multiples of the mean", estimate_rows(factors, cells), limits_note(region.request), note
    )


def _goodness_of_fit_table(region: Region) -> Table:
    measures = region.measures
    rows = [
        {
            Column("distribution", "Distribution", numeric=False): Cell(DISTRIBUTIONS[name].label),
            Column("z", "Z"): number_cell(measures.z[name], 2),
            FITS_COLUMN: Cell("yes" if name in measures.acceptable_distributions else "no"),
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
        (
            "Growth curve",
            ", ".join(
                f"{parameter_label(name)} {number(value)}" for name, value in region.parameters.items()
            ),
        ),
        ("Correlation", f"{correlation} (assumed)" if region.correlation is None else correlation),
    )
    return Facts("The region", items)


def station_list_page(region: Region) -> Page:
    sentence = f"{verdict.heterogeneity_sentence(region)} {verdict.regional_fit_sentence(region)}"
    table = _stations_table(region.network, region.settings.drop, region)
    return _region_page("Stations", region, sentence, table)


def failed_region_page(network: Network, dropped: Collection[str], reason: str) -> Page:
    """Build the page that lists the stations to choose from, when those chosen make no region."""
    return Page("Stations", reason, "bad", (_stations_table(network, dropped),), warnings=network.warnings)


def all_station_values_page(region: Region) -> Page:
    table = all_values_table(region)
    return _region_page("Every station's values", region, verdict.value_sentence(region), table)


def station_design_values_page(region: Region) -> Page:
    table = _headline_values_table(region)
    return _answer_page("Design values", region, table)


def growth_curve_page(region: Region) -> Page:
    blocks = _growth_factors_table(region), growth_curve_chart(region)
    return _region_page("Growth curve", region, verdict.value_sentence(region), *blocks)


def _fit_blocks(region: Region, drawn: Iterable[str]) -> tuple[Block, ...]:
    """Return the chart, table and facts that show which distributions fit a region."""
    return lmoment_ratio_chart(region, drawn), _goodness_of_fit_table(region), _region_facts(region)


def regional_fit_page(region: Region) -> Page:
    # A terminal cannot keep five close curves apart, so it gets the one in use and the two outer ones.
    drawn = dict.fromkeys([region.distribution, CANDIDATES[0], CANDIDATES[-1]])
    blocks = _fit_blocks(region, drawn)
    return _region_page("L-moments", region, verdict.regional_fit_sentence(region), *blocks)


def whole_result_page(region: Region) -> Page:
    blocks = [
        *growth_curve_page(region).blocks,
        _headline_values_table(region),
        *_fit_blocks(region, CANDIDATES),
        *station_list_page(region).blocks,
    ]
    in_table = verdict.assumed_maxima_note(region)
    blocks += [Paragraph(note, (note,)) for note in verdict.region_notes(region) if note != in_table]
    return _answer_page(region.network.name, region, *blocks)


def region_json(region: Region) -> JsonData:
    measures, discordant = region.measures, region.discordant_sites
    sites = [
        {
            "station": site.name,
            "n": site.n,
            "mean": site.mean,
            "ratios": site.ratios._asdict(),
            "discordancy": measures.discordancy[index],
            "discordant": site in discordant,
            "estimates": list(map(asdict, region.site_estimates[index])),
            "own_estimates": list(map(asdict, region.at_site_estimates[index])),
        }
        for index, site in enumerate(region.sites)
    ]
    return request_json(region.request) | {
        "unit": region.unit or None,
        "verdict": measures.heterogeneity_level,
        "ratios": measures.ratios._asdict(),
        "heterogeneity": dict(zip(("h1", "h2", "h3"), measures.heterogeneity, strict=True)),
        "z": measures.z,
        "distribution": region.distribution,
        "parameters": region.parameters,
        "correlation": region.correlation_used,
        "growth_curve": list(map(asdict, region.growth_curve)),
        "sites": sites,
        "ungauged": list(map(asdict, region.ungauged_estimates)),
        "notes": verdict.region_notes(region),
    }
