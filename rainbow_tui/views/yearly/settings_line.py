"""State in one line the settings behind a result: its period, exclusions, nil value and unit."""

from collections.abc import Sequence

from rainbow_tui.engine.flood_inputs import format_year_span
from rainbow_tui.engine.yearly.selection import Sample, selected_period
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.views.page.numbers import exact_text


def join_settings(*parts: str, unit: str) -> str:
    """Join the settings behind a result into one line that ends with the unit. Empty parts are left out."""
    return " · ".join([*filter(None, parts), f"unit {unit}" if unit else "no unit set"])


def _exclusions_text(years: Sequence[int]) -> str:
    return f"excluded {format_year_ranges(years)}" if years else "none excluded"


def _nil_setting_text(sample: Sample) -> str:
    return "nil off" if sample.nil is None else f"nil ≤ {exact_text(sample.nil)}"


def settings_line(sample: Sample) -> str:
    """State in one line the period, size, exclusions, nil value and unit of a sample."""
    series, selection = sample.series, sample.selection
    first, last = selected_period(series, selection)
    period = format_year_span(first, last) if first <= last else "no years"
    if selection.split_year is not None and selection.part != "whole":
        period += f" ({selection.part} period)"
    elif (first, last) != (series.first_year, series.last_year):
        period += f" (of {series.first_year}-{series.last_year})"
    nil = _nil_setting_text(sample) + (f" ({sample.nil_count} of {sample.n})" if sample.nil_count else "")
    return join_settings(period, f"n = {sample.n}", _exclusions_text(sample.excluded), nil, unit=series.unit)


def record_settings_line(sample: Sample, *others: str, show_nil: bool = True) -> str:
    """State in one line the settings of a result made of many samples, which differ in their size."""
    first, last = selected_period(sample.series, sample.selection)
    excluded = _exclusions_text([year for year in sample.selection.exclude if first <= year <= last])
    nil = _nil_setting_text(sample) if show_nil else ""
    return join_settings(format_year_span(first, last), *others, excluded, nil, unit=sample.series.unit)
