"""A yearly series as a summary, a chart over time and a table. This module needs no numpy."""

from collections.abc import Sequence
from dataclasses import replace

from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.values import near_zero_notices, slipped_decimal_notices
from rainbow_tui.engine.messages import join_messages
from rainbow_tui.engine.yearly.selection import Sample, selected_period, summarise
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.views.page.blocks import Axis, Cell, Chart, Column, Facts, Layer, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import (
    NO_VALUE_CELL,
    decimals_for,
    exact_text,
    number,
    number_cell,
    shown_description,
    titled,
    with_unit,
)
from rainbow_tui.views.yearly.settings_line import settings_line

YEAR_AXIS = Axis("Year", whole_numbers=True)


def value_title(series: Series) -> str:
    """Write the title of an axis or column of a series' values, with their unit."""
    return titled("Value", series.unit)


def points_layer(label: str, pairs: Sequence[tuple[float, float]], style: int = 0) -> Layer:
    return Layer("points", label, [x for x, _ in pairs], [y for _, y in pairs], style)


def _yearly_bars_layer(label: str, pairs: Sequence[tuple[float, float]], style: int = 0) -> Layer:
    years, values = [year for year, _ in pairs], [value for _, value in pairs]
    return Layer("bars", label, [year - 0.5 for year in years], values, style, [year + 0.5 for year in years])


def horizontal_line(label: str, first: float, last: float, level: float, style: int) -> Layer:
    return Layer("line", label, [first, last], [level, level], style)


def _sample_summary_sentence(sample: Sample) -> str:
    series, summary = sample.series, summarise(sample.values)
    if summary.mean is None:
        return "No values take part."
    decimals = decimals_for(sample.values)
    parts = [f"mean {with_unit(number(summary.mean, decimals), series.unit)}"]
    if summary.sd is not None:
        parts.append(f"sd {number(summary.sd)}")
    if summary.skew is not None:
        parts.append(f"skew {number(summary.skew, 2)}")
    missing = sample.missing_years
    gaps = f"Missing: {format_year_ranges(missing, 4)}." if missing else "No year is missing."
    return f"{summary.n} {'values' if summary.n > 1 else 'value'}: {', '.join(parts)}. {gaps}"


def series_chart(sample: Sample) -> Chart:
    used, mean = set(sample.years), summarise(sample.values).mean
    layers = []
    if mean is not None:
        # Bars rise from zero, and would all look alike for a lake's level or a temperature.
        varied = max(sample.values) - min(sample.values) >= max(map(abs, sample.values)) / 3
        pairs = list(zip(sample.years, sample.values, strict=True))
        layers.append((_yearly_bars_layer if varied else points_layer)("value", pairs))
        layers.append(horizontal_line("mean", sample.years[0], sample.years[-1], mean, 1))
    if left_out := [(year, value) for year, value in sample.series.observed if year not in used]:
        layers.append(points_layer("left out", left_out, 2))
    return Chart("The series over time", YEAR_AXIS, Axis(value_title(sample.series)), tuple(layers))


def series_page(sample: Sample) -> Page:
    """Build the page that summarises and charts a yearly series."""
    blocks = (series_chart(sample),) if sample.series.observed else ()
    title = shown_description(sample.series.description) or "Yearly series"
    # Menus show this page, and cannot wait for the checks that need numpy.
    subject = SampleToCheck(sample)
    warnings = (*slipped_decimal_notices(subject), *near_zero_notices(subject), *sample.warnings)
    return Page(title, _sample_summary_sentence(sample), "neutral", blocks, settings_line(sample), warnings)


def selected_series(sample: Sample) -> Series:
    """Return every year of the selected period, with the excluded years as missing."""
    first, last = selected_period(sample.series, sample.selection)
    kept = dict(zip(sample.years, sample.values, strict=True))
    return Series(first, tuple(kept.get(year) for year in range(first, last + 1)), unit=sample.series.unit)


def yearly_values_table(sample: Sample) -> Table:
    series = selected_series(sample)
    columns = Column("year", "Year"), Column("value", value_title(series))
    # Ten digits hide the rounding noise in sums of daily values.
    rows = tuple(
        (
            number_cell(year, 0),
            NO_VALUE_CELL if value is None else Cell(exact_text(float(f"{value:.10g}")), value),
        )
        for year, value in zip(series.years, series.values, strict=True)
    )
    return Table("values", "Yearly values", columns, rows)


def statistics_facts(sample: Sample) -> Facts:
    """List a sample's size, mean, spread, skewness and extremes."""
    summary = summarise(sample.values)
    extremes = (summary.minimum, summary.median, summary.maximum)
    variation = summary.sd / summary.mean if summary.sd and summary.mean and summary.mean > 0 else None
    items = (
        ("Values", f"{summary.n}, of which {sample.nil_count} nil" if sample.nil_count else str(summary.n)),
        ("Mean", with_unit(number(summary.mean), sample.series.unit)),
        ("Standard deviation", with_unit(number(summary.sd), sample.series.unit)),
        ("Variation, skewness", f"{number(variation, 2)}, {number(summary.skew, 2)}"),
        ("Least, median, most", ", ".join(map(number, extremes))),
    )
    return Facts("Sample", items)


def notes_paragraphs(notes: Sequence[str]) -> tuple[Paragraph, ...]:
    """Gather the notes on the data in one paragraph, if there are any."""
    return (Paragraph(join_messages(" ", notes), tuple(notes)),) if notes else ()


def with_title_and_notes(page: Page, series: Series) -> Page:
    """Title a page with the series' description, if it has one, and end it with the notes on the data."""
    blocks = (*page.blocks, *notes_paragraphs(series.notes))
    return replace(page, title=shown_description(series.description) or page.title, blocks=blocks)
