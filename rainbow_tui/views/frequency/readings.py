"""What the cursor reads in the charts of a fitted model."""

import math
from collections.abc import Callable

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Layer, Reading
from rainbow_tui.views.page.geometry import Point
from rainbow_tui.views.page.numbers import capitalised, observed_text, percent_text, period_text

READ_PERIODS = (1.25, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500, 1000)
"""A chart's cursor stops at these return periods, and at those that were asked for."""
_READ_PERCENTS = (1, 2, *range(5, 100, 5), 98, 99)
_TOLERANCE = 1e-9


def ranked_years(analysis: FrequencyResult) -> Array:
    """Return the years of the fitted values, from the lowest value up."""
    years = np.array([year for year, _ in analysis.sample.non_nil])
    return np.asarray(years[np.argsort(analysis.fit.values, kind="stable")])


def observed_exceedance(analysis: FrequencyResult) -> Array:
    """Return the share of all years that exceed each fitted value by its rank, from the lowest value up."""
    return np.asarray(analysis.fit.plotting_positions * (1 - analysis.fit.fitted.nil_share))


def observed_layer(analysis: FrequencyResult, x: Array, y: Array, label: str = "observed") -> Layer:
    """Build the layer of the fitted values, whose places are given from the lowest value up."""
    unit, percents = analysis.sample.series.unit, 100 * observed_exceedance(analysis)
    texts = (
        f"{year}: {observed_text(value, unit)}, exceeded in {percent_text(percent)} % of years by its rank"
        for year, value, percent in zip(
            ranked_years(analysis), analysis.fit.sorted_values, percents, strict=True
        )
    )
    return array_layer("points", label, x, y).with_readings(map(Reading, x, y, texts))


def exceedance_readings(
    analysis: FrequencyResult, lowest: float, highest: float, place: Callable[[Estimate], Point]
) -> list[Reading]:
    """Read off the estimates between two exceedances in percent. `place` says where each is in the chart."""
    presenter, readings = EstimatePresenter.for_fit(analysis), []
    for each in analysis.estimates_at(_READ_PERCENTS):
        if lowest - _TOLERANCE <= each.exceedance_percent <= highest + _TOLERANCE:
            name = f"Exceeded in {percent_text(each.exceedance_percent)} % of years"
            readings.append(Reading(*place(each), presenter.reading_text(name, each)))
    return readings


def return_period_readings(
    analysis: FrequencyResult, first: float, last: float, model: str = ""
) -> list[Reading]:
    """Read off the estimates between two log10 return periods, naming the model if it is one of several."""
    presenter, is_high, readings = EstimatePresenter.for_fit(analysis), analysis.request.tail == "high", []
    template = "{period}-year value" if is_high else "{period}-year low"
    percents = [100 / years if is_high else 100 - 100 / years for years in READ_PERIODS]
    for each in analysis.estimates_at(percents):
        if first <= (x := math.log10(each.return_period)) <= last + _TOLERANCE:
            name = template.format(period=period_text(each.return_period))
            name = f"{capitalised(model)}, {name}" if model else name
            readings.append(Reading(x, each.value, presenter.reading_text(name, each)))
    return readings
