"""Draw the charts of a fitted model."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frequency.goodness import histogram
from rainbow_tui.engine.frequency.indicators import fitted_at_positions
from rainbow_tui.engine.messages import count_with_noun, decimals_for
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Request
from rainbow_tui.views.estimates import EstimatePresenter, interval_label
from rainbow_tui.views.page.axes import (
    answer_layer,
    array_layer,
    is_drawable,
    mapped_axis,
    probability_axis,
    range_with_interval,
    return_period_axis,
    value_axis,
)
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Reading, Tick
from rainbow_tui.views.page.numbers import capitalised, number, percent_text, period_text, with_unit
from rainbow_tui.views.yearly.series import YEAR_AXIS, value_title

_CURVE_POINTS = 61
_MOST_CLASSES = 14
_OUT_OF_SIGHT = 1e90
READ_PERIODS = (1.25, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500, 1000)
"""A chart's cursor stops at these return periods, and at those that were asked for."""
_READ_PERCENTS = (1, 2, *range(5, 100, 5), 98, 99)


def interval_band(request: Request, x: Array, lower: Array, upper: Array) -> Layer:
    """Build the shaded band of a confidence interval around a curve. An endless one leaves the chart."""
    return array_layer("band", interval_label(request), x, lower, 1, y2=np.minimum(upper, _OUT_OF_SIGHT))


def _value_text(analysis: FrequencyResult) -> Callable[[float], str]:
    """Return a function that writes a value in the digits and the unit of the observed ones."""
    decimals, unit = decimals_for(analysis.sample.values), analysis.sample.series.unit
    return lambda value: with_unit(number(value, decimals), unit)


def _ranked_years(analysis: FrequencyResult) -> Array:
    """Return the years of the fitted values, from the lowest value up."""
    years = np.array([year for year, _ in analysis.sample.non_nil])
    return np.asarray(years[np.argsort(analysis.fit.values, kind="stable")])


def _observed_layer(analysis: FrequencyResult, x: Array, y: Array, label: str = "observed") -> Layer:
    """Build the layer of the fitted values, whose places are given from the lowest value up."""
    fit, text = analysis.fit, _value_text(analysis)
    percents = 100 * fit.plotting_positions * (1 - fit.fitted.nil_share)
    rows = zip(x, y, _ranked_years(analysis), fit.sorted_values, percents, strict=True)
    return array_layer("points", label, x, y).with_readings(
        Reading(
            across, up, f"{year}: {text(value)}, exceeded in {percent_text(percent)} % of years by its rank"
        )
        for across, up, year, value, percent in rows
    )


def _exceedance_readings(
    analysis: FrequencyResult, lowest: float, highest: float
) -> list[tuple[Estimate, str]]:
    """Return the estimates between two exceedances in percent, each with the line that reads it off."""
    presenter = EstimatePresenter.for_fit(analysis)
    return [
        (
            each,
            presenter.reading_text(f"Exceeded in {percent_text(each.exceedance_percent)} % of years", each),
        )
        for each in analysis.estimates_at(_READ_PERCENTS)
        if lowest - 1e-9 <= each.exceedance_percent <= highest + 1e-9
    ]


def _logit_spaced_probabilities(lowest: float, highest: float) -> Array:
    """Space probabilities evenly on a logistic scale, so that both tails are drawn smoothly."""
    logits = np.linspace(np.log(lowest / (1 - lowest)), np.log(highest / (1 - highest)), _CURVE_POINTS)
    return np.asarray(1 / (1 + np.exp(-logits)))


@ignore_float_errors
def probability_chart(analysis: FrequencyResult, *, linear: bool = False, mark: float | None = None) -> Chart:
    """Draw the probability plot on the model's own paper or on linear axes, marking one value if given."""
    fit, fitted, request = analysis.fit, analysis.fit.fitted, analysis.request
    # A value whose plotting position is 100 % has no place on the paper.
    ranked = np.where(fit.plotting_positions < 1, 1 - fit.plotting_positions, np.nan)
    ends = np.array([np.nanmin(ranked), np.nanmax(ranked)])
    across = (lambda x: x) if linear else fitted.to_paper
    upward = (lambda p: p) if linear else fitted.reduced_variate
    lowest, highest = min(0.01, ends[0] * 0.8), max(0.99, 1 - (1 - ends[1]) * 0.8)

    def placeable(values: Array) -> list[float]:
        return list(values[(values > fitted.floor) & is_drawable(values) & np.isfinite(across(values))])

    layers = [_observed_layer(analysis, across(fit.sorted_values), upward(ranked))]
    shown, marks = [*fit.values, *placeable(fitted.quantile(ends))], []
    if mark is not None and placeable(event := np.array([mark])):
        marked = np.clip(fitted.cdf(event), 1e-6, 1 - 1e-6)
        lowest, highest = min(lowest, marked.item() * 0.8), max(highest, 1 - (1 - marked.item()) * 0.8)
        marks = [answer_layer(across(event).item(), upward(marked).item(), _value_text(analysis)(mark))]
        shown.append(mark)

    grid, wet = _logit_spaced_probabilities(lowest, highest), 100 * (1 - fitted.nil_share)
    readings = [
        Reading(
            across(np.array([each.value])).item(),
            upward(np.array([1 - each.exceedance_percent / wet])).item(),
            text,
        )
        for each, text in _exceedance_readings(analysis, wet * (1 - highest), wet * (1 - lowest))
    ]
    line = array_layer("line", "fitted", across(fitted.quantile(grid)), upward(grid), 1)
    layers.append(line.with_readings(readings))
    interval = placeable(fitted.quantile(grid))
    if analysis.simulation:
        limits = analysis.simulation.quantile_limits(grid, request.confidence)
        interval += placeable(limits.ravel())
    x = mapped_axis(
        value_title(analysis.sample.series), across, np.array(range_with_interval(shown, interval))
    )
    if analysis.simulation and x.limits:
        low, high = x.limits
        # Clipping puts an endless edge out of sight, and keeps it finite.
        edges = np.clip(across(limits), low, 2 * high - low)
        band = np.where(edges[0] < edges[1], edges, np.nan)
        layers.append(array_layer("band", interval_label(request), band[0], upward(grid), 1, x2=band[1]))
    rescaled = fit.model.transform != "none" or fitted.distribution.logarithmic or fitted.constant
    if linear or not rescaled:
        x = replace(x, ticks=())
    bottom, top = (0.0, 1.0) if linear else upward(np.array([lowest, highest])).tolist()
    y_title = "Exceedance among non-nil values (%)" if fit.nil_count else "Exceedance (%)"
    y = probability_axis(y_title, upward, bottom, top)
    if linear:
        y = replace(y, ticks=tuple(Tick(1 - percent / 100, str(percent)) for percent in (0, 100, 50, 25, 75)))
    # One point is easily lost among the years: a line down to its value leads the eye to it.
    guides = [Layer("line", "", [*each.x] * 2, [bottom, *each.y], 2) for each in marks if each.x]
    paper = "linear axes" if linear else f"{model_label(fit.model, method=False)} paper"
    return Chart(f"Probability plot on {paper}", x, y, (*layers, *guides, *marks))


def _histogram_class_width(values: Array) -> float:
    """Return the round class width that comes nearest to giving 2 n^(1/3) + 1 classes."""
    wanted = float(np.ptp(values)) / min(2 * len(values) ** (1 / 3) + 1, _MOST_CLASSES)
    widths = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(wanted))
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])


def _class_text(analysis: FrequencyResult, lower: float, upper: float, count: float, expected: float) -> str:
    """Write what the cursor reads on one bar of a histogram."""
    edge, years = with_unit(number(upper), analysis.sample.series.unit), count_with_noun(int(count), "year")
    return f"{number(lower)} to {edge}: {years}, against {number(expected, 1)} by the model"


@ignore_float_errors
def histogram_chart(analysis: FrequencyResult) -> Chart:
    """Draw a histogram of equal classes with round edges, and the count that the model expects in each."""
    values, fitted = analysis.fit.values, analysis.fit.fitted
    width = _histogram_class_width(values)
    # The nudge keeps a value that lies on an edge in the class above it, in any unit.
    classes, counts = np.unique(np.floor(values / width + 1e-9), return_counts=True)
    starts = np.linspace(classes[0], classes[-1], _CURVE_POINTS) * width
    # Below the values that a transformation allows, the CDF is NaN.
    below, above = np.nan_to_num(fitted.cdf(np.array([starts, starts + width])))
    lower, upper = classes * width, (classes + 1) * width
    expected = len(values) * np.diff(np.nan_to_num(fitted.cdf(np.array([lower, upper]))), axis=0)[0]
    readings = map(
        Reading,
        lower + width / 2,
        counts,
        map(partial(_class_text, analysis), lower, upper, counts, expected),
    )
    layers = (
        array_layer("bars", "observed", lower, counts, x2=upper).with_readings(readings),
        array_layer("line", "expected", starts + width / 2, len(values) * (above - below), 1),
    )
    years = "Non-nil years" if analysis.fit.nil_count else "Years"
    y = Axis(f"{years} in each class of {number(width)}", whole_numbers=True)
    return Chart("Histogram", Axis(value_title(analysis.sample.series)), y, layers)


@ignore_float_errors
def chi_square_classes_chart(analysis: FrequencyResult) -> Chart:
    """Draw the classes of the χ² test as densities, scaled so that the narrowest bar reads as a count."""
    fit, fitted = analysis.fit, analysis.fit.fitted
    lower, upper, observed, expected = np.array(histogram(fit)).T
    narrowest = (upper - lower).min()
    heights = observed * narrowest / (upper - lower)
    grid = np.linspace(lower[0], upper[-1], _CURVE_POINTS)
    density = np.exp(fitted.transformed_log_density(grid)) * len(fit.values) * narrowest
    x = mapped_axis(value_title(analysis.sample.series), fitted.transformed, fit.values)
    if fit.model.transform == "none" and not fitted.constant:
        x = replace(x, ticks=())
    top = min(max(heights.max(), density[np.isfinite(density)].max(initial=0)), 2 * heights.max())
    edges = fitted.untransformed(lower), fitted.untransformed(upper)
    readings = map(
        Reading, (lower + upper) / 2, heights, map(partial(_class_text, analysis), *edges, observed, expected)
    )
    layers = (
        array_layer("bars", "observed", lower, heights, x2=upper).with_readings(readings),
        array_layer("line", "fitted density", grid, density, 1),
    )
    y = Axis("Years per narrowest class", limits=(0, top * 1.05))
    return Chart("Classes of the χ² test", x, y, layers)


def _return_period_grid(analysis: FrequencyResult) -> tuple[Array, Array]:
    """Return the log10 return periods at which a frequency curve is drawn, and their exceedances."""
    longest = max(100, 2 * analysis.sample.n, *(each.return_period for each in analysis.estimates))
    logs = -np.log10(_logit_spaced_probabilities(1 / longest, 0.98))[::-1]
    return logs, 10**-logs if analysis.request.tail == "high" else 1 - 10**-logs


def _observed_points(analysis: FrequencyResult) -> Layer:
    """Build the chart layer of the observed values, at the log10 of their empirical return periods."""
    fit = analysis.fit
    exceedance = fit.plotting_positions * (1 - fit.fitted.nil_share)
    rarity = exceedance if analysis.request.tail == "high" else 1 - exceedance
    return _observed_layer(analysis, -np.log10(rarity), fit.sorted_values)


def _frequency_curve(
    analysis: FrequencyResult, like: FrequencyResult, model: str = "", style: int = 1
) -> Layer:
    """Build a model's curve over the return periods that `like` is drawn for. Among others it has a name."""
    logs, exceedance = _return_period_grid(like)
    presenter, is_high = EstimatePresenter.for_fit(analysis), like.request.tail == "high"
    readings = []
    for each in analysis.estimates_at(
        100 / years if is_high else 100 - 100 / years for years in READ_PERIODS
    ):
        place = f"{period_text(each.return_period)}-year {'value' if is_high else 'low'}"
        place = f"{capitalised(model)}, {place}" if model else place
        if logs[0] <= (x := math.log10(each.return_period)) <= logs[-1] + 1e-9:
            readings.append(Reading(x, each.value, presenter.reading_text(place, each)))
    curve = array_layer("line", model or "fitted", logs, analysis.fit.fitted.value_at(exceedance), style)
    return curve.with_readings(readings)


def _headline_mark(analysis: FrequencyResult, x: float) -> Layer:
    label = EstimatePresenter.for_fit(analysis).value_text(analysis.headline)
    return answer_layer(x, analysis.headline.value, label)


def _return_period_chart(title: str, analysis: FrequencyResult, layers: Sequence[Layer]) -> Chart:
    logs, _ = _return_period_grid(analysis)
    y = value_axis(value_title(analysis.sample.series), layers)
    return Chart(title, return_period_axis(10 ** float(logs[-1])), y, tuple(layers))


def _interval_at(analysis: FrequencyResult, x: Array, exceedance: Array) -> list[Layer]:
    """Build the band of a fitted model's interval, if it has one."""
    if analysis.simulation is None:
        return []
    lower, upper = analysis.simulation.value_limits(exceedance, analysis.request.confidence)
    return [interval_band(analysis.request, x, lower, upper)]


@ignore_float_errors
def frequency_chart(analysis: FrequencyResult) -> Chart:
    """Chart the fitted values against the return period, with the observations and the interval."""
    layers = [
        _observed_points(analysis),
        _frequency_curve(analysis, analysis),
        *_interval_at(analysis, *_return_period_grid(analysis)),
        _headline_mark(analysis, math.log10(analysis.headline.return_period)),
    ]
    return _return_period_chart("Frequency curve", analysis, layers)


@ignore_float_errors
def exceedance_chart(analysis: FrequencyResult) -> Chart:
    """Chart the fitted values against their exceedance, which gives dry years as much room as wet ones."""
    fit, asked = analysis.fit, [each.exceedance_percent for each in analysis.estimates]
    percents = np.linspace(min(2, *asked), max(98, *asked), _CURVE_POINTS)
    readings = _exceedance_readings(analysis, percents[0], percents[-1])
    curve = array_layer("line", "fitted", percents, fit.fitted.value_at(percents / 100), 1)
    layers = (
        _observed_layer(
            analysis, 100 * fit.plotting_positions * (1 - fit.fitted.nil_share), fit.sorted_values
        ),
        curve.with_readings(Reading(each.exceedance_percent, each.value, text) for each, text in readings),
        *_interval_at(analysis, percents, percents / 100),
        _headline_mark(analysis, analysis.headline.exceedance_percent),
    )
    y = value_axis(value_title(analysis.sample.series), layers)
    return Chart("Frequency curve", Axis("Exceedance (%)", limits=(0, 100)), y, layers)


@ignore_float_errors
def overlay_chart(analyses: Sequence[FrequencyResult]) -> Chart:
    """Chart the frequency curves of several models of one sample together."""
    layers = [_observed_points(analyses[0])]
    for style, each in enumerate(analyses, 1):
        layers.append(_frequency_curve(each, analyses[0], model_label(each.model, method=False), style))
    return _return_period_chart("Frequency curves", analyses[0], layers)


@ignore_float_errors
def fitted_and_empirical_cdf_chart(analysis: FrequencyResult) -> Chart:
    fit = analysis.fit
    grid = np.linspace(fit.values.min(), fit.values.max(), _CURVE_POINTS)
    empirical = 1 - fit.plotting_positions * (1 - fit.fitted.nil_share)
    curve = array_layer("line", "fitted", grid, 100 - 100 * fit.fitted.exceedance_of(grid), 1)
    readings = _exceedance_readings(analysis, 100 - curve.y[-1], 100 - curve.y[0]) if curve.y else ()
    layers = [
        _observed_layer(analysis, fit.sorted_values, 100 * empirical, "empirical"),
        curve.with_readings(
            Reading(each.value, 100 - each.exceedance_percent, text) for each, text in readings
        ),
    ]
    if analysis.simulation:
        upper, lower = 100 - 100 * analysis.simulation.exceedance_limits(grid, analysis.request.confidence)
        layers.append(interval_band(analysis.request, grid, lower, upper))
    x, y = Axis(value_title(analysis.sample.series)), Axis("Non-exceedance (%)", limits=(0, 100))
    return Chart("Fitted and empirical CDF", x, y, tuple(layers))


@ignore_float_errors
def by_year_chart(analysis: FrequencyResult) -> Chart:
    """Chart each year's value beside the model's value for the same rank."""
    fit, sample = analysis.fit, analysis.sample
    years, predicted, text = _ranked_years(analysis), fitted_at_positions(fit), _value_text(analysis)
    readings = (
        Reading(year, value, f"{year}: {text(value)}, against {text(by_model)} for its rank by the model")
        for year, value, by_model in zip(years, fit.sorted_values, predicted, strict=True)
    )
    layers = (
        array_layer("points", "predicted for its rank", years, predicted, 1),
        array_layer("points", "recorded", np.array(sample.years), np.array(sample.values)).with_readings(
            readings
        ),
    )
    return Chart("Recorded and predicted values", YEAR_AXIS, Axis(value_title(sample.series)), layers)
