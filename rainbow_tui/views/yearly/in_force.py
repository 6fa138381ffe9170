"""The settings behind a result, in one line."""

from rainbow_tui.engine.flood_inputs import span_text
from rainbow_tui.engine.yearly.selection import Sample, period_of
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.views.page.numbers import exact


def in_force(sample: Sample) -> str:
    series, selection = sample.series, sample.selection
    first, last = period_of(series, selection)
    period = span_text(first, last) if first <= last else "no years"
    if selection.split_year is not None and selection.part != "whole":
        period += f" ({selection.part} period)"
    elif (first, last) != (series.first_year, series.last_year):
        period += f" (of {series.first_year}-{series.last_year})"
    if sample.nil is None:
        nil = "nil off"
    else:
        nil = f"nil ≤ {exact(sample.nil)}" + (
            f" ({sample.nil_count} of {sample.n})" if sample.nil_count else ""
        )
    excluded = f"excluded {year_ranges(sample.excluded)}" if sample.excluded else "none excluded"
    unit = f"unit {series.unit}" if series.unit else "no unit set"
    return " · ".join([period, f"n = {sample.n}", excluded, nil, unit])
