"""The page and the JSON of a yearly series."""

from dataclasses import asdict, replace

from rainbow_tui.engine.yearly.selection import Sample, summarise
from rainbow_tui.views.json_output import JsonData, sample_json
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.yearly.series import (
    notes_paragraphs,
    selected_series,
    series_page,
    yearly_values_table,
)


def series_json(sample: Sample) -> JsonData:
    series = selected_series(sample)
    return sample_json(sample) | {
        "years": list(series.years),
        "values": series.values,
        "summary": asdict(summarise(sample.values)),
    }


def all_in_one_page(sample: Sample) -> Page:
    page = series_page(sample)
    return replace(
        page, blocks=(*notes_paragraphs(sample.series.notes), *page.blocks, yearly_values_table(sample))
    )
