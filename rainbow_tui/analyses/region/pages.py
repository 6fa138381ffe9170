"""The pages of a region."""

from collections.abc import Collection, Iterable

from rainbow_tui.analyses.region import verdict as words
from rainbow_tui.analyses.region.charts import growth_chart, ratio_chart
from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.measures import ACCEPTABLE_Z, CANDIDATES, SIMULATIONS
from rainbow_tui.analyses.region.notices import region_notices
from rainbow_tui.analyses.region.sites import Network
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.views.frequency.side_by_side import mark_cells, probability_cells, value_cells
from rainbow_tui.views.page.blocks import Block, Cell, Column, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import decimals_for, number, number_cell
from rainbow_tui.views.page.tables import NOTE_COLUMN, table_of

_STATION = Column("station", "Station", numeric=False)
_YEARS = Column("years", "Years")


def _page(title: str, region: Region, sentence: str, *blocks: Block) -> Page:
    return Page(title, sentence, words.tone(region), blocks, words.in_force(region), region_notices(region))


def _compared(region: Region, site: int, row: int) -> dict[Column, Cell]:
    regional, own = region.site_estimates[site][row], region.own[site] if region.own else ()
    cells = value_cells("regional", "Regional", region.unit, regional, region.request)
    return cells | value_cells("own", "Own", region.unit, own[row] if own else None, region.request)


def _stations_table(network: Network, dropped: Collection[str], region: Region | None = None) -> Table:
    """Every station that was read, in its order. Units and kinds show where they differ."""
    sites, rows = network.sites, []
    discordancy = dict(zip(region.sites, region.measures.discordancy, strict=True)) if region else {}
    discordant = region.discordant if region else []
    mixed = any(len({getattr(site, name) for site in sites}) > 1 for name in ("unit", "kind"))
    decimals = decimals_for([min(site.mean for site in sites)])
    for site in sites:
        note = "dropped" if site.name in dropped else "discordant" if site in discordant else ""
        cells = {_STATION: Cell(site.name), _YEARS: number_cell(site.n, 0)}
        if mixed:
            cells[Column("values", "Values", numeric=False)] = Cell(
                " ".join(filter(None, (site.kind, site.unit)))
            )
        cells |= {
            Column("mean", "Mean", optional=True): number_cell(site.mean, decimals),
            Column("l_cv", "L-CV"): number_cell(site.ratios.l_cv, 3),
            Column("l_skewness", "L-skew", optional=True, export="L-skewness"): number_cell(
                site.ratios.l_skewness, 3
            ),
            Column("l_kurtosis", "L-kurt", optional=True, export="L-kurtosis"): number_cell(
                site.ratios.l_kurtosis, 3
            ),
            Column("discordancy", "D", export="Discordancy"): number_cell(discordancy.get(site), 2),
            NOTE_COLUMN: Cell(note),
        }
        rows.append(cells)
    limit = region.measures.discordancy_limit if region and any(discordancy.values()) else None
    note = f"D is the discordancy: above {limit:.2f} a station is unlike the rest." if limit else ""
    return table_of("stations", "Stations", rows, note)


def values_table(region: Region) -> Table:
    headline = headline_estimate(region.growth_curve)
    row = region.growth_curve.index(headline)
    rows = [
        {_STATION: Cell(site.name), Column("years", "Years", optional=True): number_cell(site.n, 0)}
        | _compared(region, index, row)
        for index, site in enumerate(region.sites)
    ]
    own = (
        "the design value of the station's record alone"
        if all(site.sample for site in region.sites)
        else "from the station's own record, or its own L-moments, alone"
    )
    note = f"Regional: the station's mean times the growth curve. Own: {own}."
    return table_of(
        "values", f"Each station's {estimate_name(headline)}", rows, note, words.kind_note(region)
    )


def all_values_table(region: Region) -> Table:
    """A row for each station and probability."""
    rows = [
        {_STATION: Cell(site.name)}
        | probability_cells(estimate)
        | _compared(region, index, row)
        | mark_cells(estimate, region.growth_curve)
        for index, site in enumerate(region.sites)
        for row, estimate in enumerate(region.growth_curve)
    ]
    return table_of("all_values", "Design values", rows)


def growth_table(region: Region) -> Table:
    rows = []
    for index, each in enumerate(region.growth_curve):
        cells = probability_cells(each) | value_cells("factor", "Factor", "", each, region.request)
        if region.ungauged:
            cells |= value_cells("ungauged", "Ungauged", region.unit, region.ungauged[index], region.request)
        rows.append(cells | mark_cells(each, region.growth_curve))
    return table_of("growth", "Multiples of the mean", rows, words.reach_note(region))


def fit_table(region: Region) -> Table:
    measures = region.measures
    rows = [
        {
            Column("distribution", "Distribution", numeric=False): Cell(words.label_of(name)),
            Column("z", "Z"): number_cell(measures.z[name], 2),
            Column("fits", "Fits", numeric=False): Cell("yes" if name in measures.acceptable else "no"),
            NOTE_COLUMN: Cell("used" if name == region.distribution else ""),
        }
        for name in CANDIDATES
    ]
    return table_of("fit", "Goodness of fit", rows, f"A distribution fits if |Z| is at most {ACCEPTABLE_Z}.")


def region_facts(region: Region) -> Facts:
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
    sentence = f"{words.region_sentence(region)} {words.fit_sentence(region)}"
    return _page("Stations", region, sentence, _stations_table(region.network, region.pooling.drop, region))


def unformed_page(network: Network, dropped: Collection[str], reason: str) -> Page:
    """The stations to choose from, when those chosen make no region."""
    return Page("Stations", reason, "bad", (_stations_table(network, dropped),), warnings=network.warnings)


def all_values_page(region: Region) -> Page:
    return _page("Every station's values", region, words.value_sentence(region), all_values_table(region))


def values_page(region: Region) -> Page:
    return _page("Design values", region, words.verdict(region), values_table(region))


def growth_page(region: Region) -> Page:
    return _page(
        "Growth curve", region, words.value_sentence(region), growth_table(region), growth_chart(region)
    )


def _fit_blocks(region: Region, drawn: Iterable[str]) -> tuple[Block, ...]:
    return ratio_chart(region, drawn), fit_table(region), region_facts(region)


def fit_page(region: Region) -> Page:
    """A terminal cannot keep five close curves apart: it gets the one in use, and the two outer ones."""
    drawn = dict.fromkeys([region.distribution, CANDIDATES[0], CANDIDATES[-1]])
    return _page("L-moments", region, words.fit_sentence(region), *_fit_blocks(region, drawn))


def whole_page(region: Region) -> Page:
    blocks = [*growth_page(region).blocks, values_table(region), *_fit_blocks(region, CANDIDATES)]
    blocks += stations_page(region).blocks
    blocks += [Paragraph(note, (note,)) for note in words.notes(region) if note != words.kind_note(region)]
    return _page(region.network.name, region, words.verdict(region), *blocks)
