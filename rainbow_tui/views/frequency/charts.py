"""Draw the charts of a fitted model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.goodness import histogram
from rainbow_tui.engine.frequency.indicators import fitted_at_positions
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Request
from rainbow_tui.views.estimates import interval_label
from rainbow_tui.views.page.axes import (
    array_layer,
    is_drawable,
    mapped_axis,
    padded_axis,
    probability_axis,
    return_period_axis,
)
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick
from rainbow_tui.views.page.numbers import number
from rainbow_tui.views.yearly.series import YEAR_AXIS, value_title

_CURVE_POINTS = 61
_MOST_CLASSES = 14


def interval_band(request: Request, x: Array, lower: Array, upper: Array) -> Layer:
    """Build the shaded band of a confidence interval around a fitted curve."""
    return array_layer("band", interval_label(request), x, lower, 1, y2=upper)


def _logit_spaced_probabilities(lowest: float, highest: float) -> Array:
    """Space probabilities evenly on a logistic scale, so that both tails are drawn smoothly."""
    logits = np.linspace(np.log(lowest / (1 - lowest)), np.log(highest / (1 - highest)), _CURVE_POINTS)
    return np.asarray(1 / (1 + np.exp(-logits)))


@ignore_float_errors
def probability_chart(analysis: FrequencyResult, *, linear: bool = False, mark: float | None = None) -> Chart:
    """Draw the probability plot on the model's own paper or on linear axes, marking one value if given."""
    fit, fitted, request = analysis.fit, analysis.fit.fitted, analysis.request
    on_paper = fit.plotting_positions < 1
    values, non_exceedance = fit.sorted_values[on_paper], 1 - fit.plotting_positions[on_paper]
    across = (lambda x: x) if linear else fitted.to_paper
    upward = (lambda p: p) if linear else fitted.reduced_variate
    lowest, highest = min(0.01, non_exceedance[0] * 0.8), max(0.99, 1 - (1 - non_exceedance[-1]) * 0.8)

    layers = [array_layer("points", "observed", across(values), upward(non_exceedance))]
    shown, marks = [fit.values], []
    if mark is not None and mark > fitted.floor and np.isfinite(across(np.array([mark]))).all():
        marked = np.clip(fitted.cdf(np.array([mark])), 1e-6, 1 - 1e-6)
        lowest, highest = min(lowest, marked.item() * 0.8), max(highest, 1 - (1 - marked.item()) * 0.8)
        marks = [array_layer("points", "event", across(np.array([mark])), upward(marked), 2)]
        layers += marks
        shown.append(np.array([mark]))

    grid = _logit_spaced_probabilities(lowest, highest)
    layers.append(array_layer("line", "fitted", across(fitted.quantile(grid)), upward(grid), 1))
    ends = fitted.quantile(np.array([non_exceedance[0], non_exceedance[-1]]))
    shown.append(ends[(ends > fitted.floor) & is_drawable(ends) & np.isfinite(across(ends))])
    x = mapped_axis(value_title(analysis.sample.series), across, np.concatenate(shown))
    if analysis.simulation and x.limits:
        low, high = x.limits
        edges = across(analysis.simulation.quantile_limits(grid, request.confidence))
        # Clipping puts a far edge out of sight, and keeps it finite.
        edges = np.clip(edges, 2 * low - high, 2 * high - low)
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
    layers += [Layer("line", "", [*each.x] * 2, [bottom, *each.y], each.style) for each in marks if each.x]
    paper = "linear axes" if linear else f"{model_label(fit.model, method=False)} paper"
    return Chart(f"Probability plot on {paper}", x, y, tuple(layers))


def _histogram_class_width(values: Array) -> float:
    """Return the round class width that comes nearest to giving 2 n^(1/3) + 1 classes."""
    wanted = float(np.ptp(values)) / min(2 * len(values) ** (1 / 3) + 1, _MOST_CLASSES)
    widths = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(wanted))
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])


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
    layers = (
        array_layer("bars", "observed", classes * width, counts, x2=(classes + 1) * width),
        array_layer("line", "expected", starts + width / 2, len(values) * (above - below), 1),
    )
    years = "Non-nil years" if analysis.fit.nil_count else "Years"
    y = Axis(f"{years} in each class of {number(width)}", whole_numbers=True)
    return Chart("Histogram", Axis(value_title(analysis.sample.series)), y, layers)


@ignore_float_errors
def chi_square_classes_chart(analysis: FrequencyResult) -> Chart:
    """Draw the classes of the χ² test as densities, scaled so that the narrowest bar reads as a count."""
    fit, fitted = analysis.fit, analysis.fit.fitted
    lower, upper, observed, _ = np.array(histogram(fit)).T
    narrowest = (upper - lower).min()
    heights = observed * narrowest / (upper - lower)
    grid = np.linspace(lower[0], upper[-1], _CURVE_POINTS)
    density = np.exp(fitted.transformed_log_density(grid)) * len(fit.values) * narrowest
    x = mapped_axis(value_title(analysis.sample.series), fitted.transformed, fit.values)
    if fit.model.transform == "none" and not fitted.constant:
        x = replace(x, ticks=())
    top = min(max(heights.max(), density[np.isfinite(density)].max(initial=0)), 2 * heights.max())
    layers = (
        array_layer("bars", "observed", lower, heights, x2=upper),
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
    return array_layer("points", "observed", -np.log10(rarity), fit.sorted_values)


def _return_period_chart(title: str, analysis: FrequencyResult, layers: Sequence[Layer]) -> Chart:
    """Chart layers against the return period. A band may be unbounded, so points and lines set the scale."""
    drawn = [value for layer in layers if layer.kind != "band" for value in layer.y]
    low, high = min(drawn), max(drawn)
    if bands := [value for layer in layers if layer.kind == "band" for value in (*layer.y, *layer.y2)]:
        span = high - low
        low, high = max(min(low, *bands), low - span / 3), min(max(high, *bands), high + span / 3)
    y = padded_axis(value_title(analysis.sample.series), low, high)
    logs, _ = _return_period_grid(analysis)
    return Chart(title, return_period_axis(10 ** float(logs[-1])), y, tuple(layers))


@ignore_float_errors
def frequency_chart(analysis: FrequencyResult) -> Chart:
    """Chart the fitted values against the return period, with the observations and the interval."""
    logs, exceedance = _return_period_grid(analysis)
    fitted = analysis.fit.fitted.value_at(exceedance)
    layers = [_observed_points(analysis), array_layer("line", "fitted", logs, fitted, 1)]
    if analysis.simulation:
        lower, upper = analysis.simulation.value_limits(exceedance, analysis.request.confidence)
        ceiling = 10 * np.abs(fitted[np.isfinite(fitted)]).max(initial=np.abs(analysis.fit.values).max())
        layers.append(interval_band(analysis.request, logs, lower, np.minimum(upper, ceiling)))
    return _return_period_chart("Frequency curve", analysis, layers)


@ignore_float_errors
def overlay_chart(analyses: Sequence[FrequencyResult]) -> Chart:
    """Chart the frequency curves of several models of one sample together."""
    logs, exceedance = _return_period_grid(analyses[0])
    layers = [_observed_points(analyses[0])]
    for style, each in enumerate(analyses, 1):
        label = model_label(each.model, method=False)
        layers.append(array_layer("line", label, logs, each.fit.fitted.value_at(exceedance), style))
    return _return_period_chart("Frequency curves", analyses[0], layers)


@ignore_float_errors
def fitted_and_empirical_cdf_chart(analysis: FrequencyResult) -> Chart:
    fit = analysis.fit
    grid = np.linspace(fit.values.min(), fit.values.max(), _CURVE_POINTS)
    empirical = 1 - fit.plotting_positions * (1 - fit.fitted.nil_share)
    layers = [
        array_layer("points", "empirical", fit.sorted_values, 100 * empirical),
        array_layer("line", "fitted", grid, 100 - 100 * fit.fitted.exceedance_of(grid), 1),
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
    years = np.array([year for year, _ in sample.non_nil])[np.argsort(fit.values, kind="stable")]
    layers = (
        array_layer("points", "predicted for its rank", years, fitted_at_positions(fit), 1),
        array_layer("points", "recorded", np.array(sample.years), np.array(sample.values)),
    )
    return Chart("Recorded and predicted values", YEAR_AXIS, Axis(value_title(sample.series)), layers)
