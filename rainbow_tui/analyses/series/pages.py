"""Build the page and the JSON of a yearly series."""

from dataclasses import asdict, replace

from rainbow_tui.engine.yearly.selection import Sample, selected_period, summarise
from rainbow_tui.views.json_output import JsonData, sample_json
from rainbow_tui.views.page.blocks import Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, exact_text, number_cell
from rainbow_tui.views.yearly.series import notes_paragraphs, series_page, value_title


def values_by_year(sample: Sample) -> dict[int, float | None]:
    """Map every year of the selected period to its value, or to None if it is missing or excluded."""
    first, last = selected_period(sample.series, sample.selection)
    return dict.fromkeys(range(first, last + 1)) | dict(zip(sample.years, sample.values, strict=True))


def yearly_values_table(sample: Sample) -> Table:
    rows = []
    for year, value in values_by_year(sample).items():
        # Ten digits hide the rounding noise in sums of daily values.
        cell = NO_VALUE_CELL if value is None else Cell(exact_text(float(f"{value:.10g}")), value)
        rows.append((number_cell(year, 0), cell))
    columns = Column("year", "Year"), Column("value", value_title(sample.series))
    return Table("values", "Yearly values", columns, tuple(rows))


def whole_result_page(sample: Sample) -> Page:
    page, notes = series_page(sample), notes_paragraphs(sample.series.notes)
    return replace(page, blocks=(*notes, *page.blocks, yearly_values_table(sample)))


def series_json(sample: Sample) -> JsonData:
    by_year = values_by_year(sample)
    return sample_json(sample) | {
        "years": list(by_year),
        "values": tuple(by_year.values()),
        "summary": asdict(summarise(sample.values)),
    }
