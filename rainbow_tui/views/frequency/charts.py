"""Draw the charts of a fitted model."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frequency.indicators import fitted_at_positions
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Request
from rainbow_tui.views.estimates import EstimatePresenter, interval_label
from rainbow_tui.views.frequency.readings import (
    exceedance_readings,
    observed_exceedance,
    observed_layer,
    ranked_years,
    return_period_readings,
)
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
from rainbow_tui.views.page.geometry import Point
from rainbow_tui.views.page.numbers import number, observed_text
from rainbow_tui.views.yearly.series import YEAR_AXIS, value_title

_CURVE_POINTS = 61
_OUT_OF_SIGHT = 1e90


def interval_band(request: Request, x: Array, lower: Array, upper: Array) -> Layer:
    """Build the shaded band of a confidence interval around a curve. An endless one leaves the chart."""
    return array_layer("band", interval_label(request), x, lower, 1, y2=np.minimum(upper, _OUT_OF_SIGHT))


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

    layers = [observed_layer(analysis, across(fit.sorted_values), upward(ranked))]
    shown, marks = [*fit.values, *placeable(fitted.quantile(ends))], []
    if mark is not None and placeable(event := np.array([mark])):
        marked = np.clip(fitted.cdf(event), 1e-6, 1 - 1e-6)
        lowest, highest = min(lowest, marked.item() * 0.8), max(highest, 1 - (1 - marked.item()) * 0.8)
        label = observed_text(mark, analysis.sample.series.unit)
        marks = [answer_layer(across(event).item(), upward(marked).item(), label)]
        shown.append(mark)

    grid, wet = _logit_spaced_probabilities(lowest, highest), 100 * (1 - fitted.nil_share)

    def place(estimate: Estimate) -> Point:
        value, share = np.array([[estimate.value], [1 - estimate.exceedance_percent / wet]])
        return across(value).item(), upward(share).item()

    readings = exceedance_readings(analysis, wet * (1 - highest), wet * (1 - lowest), place)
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


def _return_period_grid(analysis: FrequencyResult) -> tuple[Array, Array]:
    """Return the log10 return periods at which a frequency curve is drawn, and their exceedances."""
    longest = max(100, 2 * analysis.sample.n, *(each.return_period for each in analysis.estimates))
    logs = -np.log10(_logit_spaced_probabilities(1 / longest, 0.98))[::-1]
    return logs, 10**-logs if analysis.request.tail == "high" else 1 - 10**-logs


def _observed_points(analysis: FrequencyResult) -> Layer:
    """Build the chart layer of the observed values, at the log10 of their empirical return periods."""
    exceedance = observed_exceedance(analysis)
    rarity = exceedance if analysis.request.tail == "high" else 1 - exceedance
    return observed_layer(analysis, -np.log10(rarity), analysis.fit.sorted_values)


def _frequency_curve(
    analysis: FrequencyResult, like: FrequencyResult, model: str = "", style: int = 1
) -> Layer:
    """Build a model's curve over the return periods that `like` is drawn for. Among others it has a name."""
    logs, exceedance = _return_period_grid(like)
    curve = array_layer("line", model or "fitted", logs, analysis.fit.fitted.value_at(exceedance), style)
    return curve.with_readings(return_period_readings(analysis, logs[0], logs[-1], model))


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
    lowest, highest = min(2, *asked), max(98, *asked)
    percents = np.linspace(lowest, highest, _CURVE_POINTS)
    readings = exceedance_readings(
        analysis, lowest, highest, lambda each: (each.exceedance_percent, each.value)
    )
    layers = (
        observed_layer(analysis, 100 * observed_exceedance(analysis), fit.sorted_values),
        array_layer("line", "fitted", percents, fit.fitted.value_at(percents / 100), 1).with_readings(
            readings
        ),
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
    percents = 100 * fit.fitted.exceedance_of(grid)
    readings = exceedance_readings(
        analysis, percents[-1], percents[0], lambda each: (each.value, 100 - each.exceedance_percent)
    )
    layers = [
        observed_layer(analysis, fit.sorted_values, 100 - 100 * observed_exceedance(analysis), "empirical"),
        array_layer("line", "fitted", grid, 100 - percents, 1).with_readings(readings),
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
    years, predicted, decimals = ranked_years(analysis), fitted_at_positions(fit), decimals_for(sample.values)
    texts = (
        f"{year}: {observed_text(value, sample.series.unit)}, predicted {number(by_model, decimals)}"
        for year, value, by_model in zip(years, fit.sorted_values, predicted, strict=True)
    )
    recorded = array_layer("points", "recorded", np.array(sample.years), np.array(sample.values))
    layers = (
        array_layer("points", "predicted for its rank", years, predicted, 1),
        recorded.with_readings(map(Reading, years, fit.sorted_values, texts)),
    )
    return Chart("Recorded and predicted values", YEAR_AXIS, Axis(value_title(sample.series)), layers)
