"""The page and the JSON of a yearly series."""

from dataclasses import asdict, replace

from rainbow_tui.engine.yearly.selection import Sample, summarise
from rainbow_tui.views.json_output import JsonData, sample_data
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.yearly.series import notes_paragraphs, selected_series, series_page, values_table


def series_data(sample: Sample) -> JsonData:
    series = selected_series(sample)
    return sample_data(sample) | {
        "years": list(series.years),
        "values": series.values,
        "summary": asdict(summarise(sample.values)),
    }


def whole_page(sample: Sample) -> Page:
    page = series_page(sample)
    return replace(page, blocks=(*notes_paragraphs(sample.series.notes), *page.blocks, values_table(sample)))
