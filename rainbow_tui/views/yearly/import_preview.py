"""Build the pages that preview an import: the series that it gives, and how complete each year is."""

from collections.abc import Sequence
from dataclasses import replace

from rainbow_tui.engine.dated.aggregate import DerivedSeries
from rainbow_tui.engine.dated.periods import step_label
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.notices import gravest_first
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Page, Paragraph, Reading, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, number, percent_text, shown_description
from rainbow_tui.views.page.tables import NOTE_COLUMN
from rainbow_tui.views.yearly.series import YEAR_AXIS, points_layer, series_page, value_title


def record_summary(record: Record) -> str:
    """Describe a dated record in one line: its step, quantity, unit, period, gaps and flags."""
    what = record.quantity if record.quantity not in ("other", "unknown") else "values"
    first, last = (record.format_time_at(position)[:10] for position in (0, record.values.size - 1))
    parts = [
        f"{step_label(record.step).capitalize()} {what}"
        + (f" in {record.unit}" if record.unit else ", no unit"),
        f"{first} to {last}",
        f"{percent_text(100 * record.missing_count / record.values.size)} % missing",
    ]
    if record.flagged:
        parts.append(f"{record.flagged:,} flagged")
    return " · ".join(parts)


def preview_page(series: Series, record: Record | None) -> Page:
    """Build the page that charts the yearly series that an import would give."""
    page = series_page(select_sample(series, Selection()))
    yearly = f"One value a year · {series.first_year} to {series.last_year} · {series.unit or 'no unit'}"
    page = replace(page, settings_line=record_summary(record) if record else yearly)
    if series.observed:
        return page
    return replace(
        page, verdict="No year is complete enough. Page 3 sets how much may be missing.", tone="bad"
    )


def import_notes_page(series: Series) -> Page:
    """Build the page that lists every note and warning on how the file was read."""
    paragraphs = map(Paragraph, (*series.notes, *gravest_first(series.warnings)))
    return Page("Notes", "How the file was read", blocks=tuple(paragraphs))


def completeness_page(derived: DerivedSeries, suspects: Sequence[str]) -> Page:
    """Build the page that charts how much of each year was recorded, and lists suspect values."""
    series = derived.series
    left_out = series.missing_years
    verdict = f"{len(series.observed)} of {len(series.values)} years are used."
    if left_out:
        verdict += f" Left out: {format_year_ranges(left_out, 8)}."
    layers, readings = [], []
    for style, (label, used) in enumerate((("used", True), ("left out", False))):
        rows = zip(series.years, series.values, derived.missing_percent, strict=True)
        if shares := [(year, 100 - missing) for year, value, missing in rows if (value is not None) == used]:
            layers.append(points_layer(label, shares, 2 * style))
            readings += [
                Reading(year, share, f"{year}: {percent_text(share)} % recorded, {label}")
                for year, share in shares
            ]
    layers[0] = layers[0].with_readings(readings)
    chart = Chart("Completeness by year", YEAR_AXIS, Axis("Recorded (%)", limits=(0, 100)), tuple(layers))
    blocks: tuple[Block, ...] = (chart, *map(Paragraph, suspects or ["No value looks suspect."]))
    return Page("Completeness", verdict, "caution" if left_out else "good", blocks)


def imported_values_page(series: Series, derived: DerivedSeries | None) -> Page:
    """Build the page that tabulates the imported yearly values, with how much of each year is missing."""
    columns = [Column("year", "Year"), Column("value", value_title(series))]
    if derived:
        columns += [Column("missing", "Missing (%)"), NOTE_COLUMN]
    rows = []
    for index, (year, value) in enumerate(zip(series.years, series.values, strict=True)):
        shown = NO_VALUE_CELL if value is None else Cell(number(value) if derived else f"{value:.10g}")
        row = [Cell(str(year)), shown]
        if derived:
            row += (
                Cell(percent_text(derived.missing_percent[index])),
                Cell("left out" if value is None else ""),
            )
        rows.append(tuple(row))
    table = Table("values", "Yearly values", tuple(columns), tuple(rows))
    return Page("Values", shown_description(series.description), blocks=(table,))
