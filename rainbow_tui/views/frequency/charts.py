"""The charts of a fitted model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.goodness import histogram
from rainbow_tui.engine.frequency.indicators import predicted
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.views.page.axes import (
    array_layer,
    drawable,
    mapped_axis,
    probability_axis,
    return_period_axis,
)
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick
from rainbow_tui.views.page.numbers import number
from rainbow_tui.views.yearly.series import YEAR_AXIS, value_title

_CURVE_POINTS = 61
_MOST_CLASSES = 14


def _interval_label(analysis: FrequencyResult) -> str:
    return f"{analysis.request.confidence:g} % interval"


def _exceedance_title(analysis: FrequencyResult) -> str:
    return "Exceedance among non-nil values (%)" if analysis.fit.nil_count else "Exceedance (%)"


def _spread_probabilities(lowest: float, highest: float) -> Array:
    """Evenly on a logistic scale, so that both tails are drawn smoothly."""
    logits = np.linspace(np.log(lowest / (1 - lowest)), np.log(highest / (1 - highest)), _CURVE_POINTS)
    return np.asarray(1 / (1 + np.exp(-logits)))


@ignore_float_errors
def probability_chart(analysis: FrequencyResult, *, linear: bool = False, mark: float | None = None) -> Chart:
    """On the model's own paper, or on linear axes. `mark` is a value to show on the line."""
    fit, law = analysis.fit, analysis.fit.law
    on_paper = fit.positions < 1
    values, non_exceedance = fit.ranked[on_paper], 1 - fit.positions[on_paper]
    across = (lambda x: x) if linear else law.to_paper
    upward = (lambda p: p) if linear else law.reduced_variate
    lowest, highest = min(0.01, non_exceedance[0] * 0.8), max(0.99, 1 - (1 - non_exceedance[-1]) * 0.8)

    layers = [array_layer("points", "observed", across(values), upward(non_exceedance))]
    shown, marks = [fit.values], []
    if mark is not None and mark > law.floor and np.isfinite(across(np.array([mark]))).all():
        marked = np.clip(law.cdf(np.array([mark])), 1e-6, 1 - 1e-6)
        lowest, highest = min(lowest, marked.item() * 0.8), max(highest, 1 - (1 - marked.item()) * 0.8)
        marks = [array_layer("points", "event", across(np.array([mark])), upward(marked), 2)]
        layers += marks
        shown.append(np.array([mark]))

    grid = _spread_probabilities(lowest, highest)
    layers.append(array_layer("line", "fitted", across(law.quantile(grid)), upward(grid), 1))
    ends = law.quantile(np.array([non_exceedance[0], non_exceedance[-1]]))
    shown.append(ends[(ends > law.floor) & drawable(ends) & np.isfinite(across(ends))])
    x = mapped_axis(value_title(analysis.sample.series), across, np.concatenate(shown))
    if analysis.simulation and x.limits:
        low, high = x.limits
        edges = across(analysis.simulation.line_limits(grid, analysis.request.confidence))
        edges = np.clip(edges, 2 * low - high, 2 * high - low)  # out of sight, and finite
        band = np.where(edges[0] < edges[1], edges, np.nan)
        layers.append(array_layer("band", _interval_label(analysis), band[0], upward(grid), 1, x2=band[1]))
    if linear or (fit.model.transform == "none" and not law.distribution.logarithmic and not law.constant):
        x = replace(x, ticks=())
    bottom, top = (0.0, 1.0) if linear else upward(np.array([lowest, highest])).tolist()
    y = probability_axis(_exceedance_title(analysis), upward, bottom, top)
    if linear:
        y = replace(y, ticks=tuple(Tick(1 - percent / 100, str(percent)) for percent in (0, 100, 50, 25, 75)))
    # One point is easily lost among the years: a line down to its value leads the eye to it.
    layers += [Layer("line", "", [*each.x] * 2, [bottom, *each.y], each.style) for each in marks if each.x]
    paper = "linear axes" if linear else f"{model_label(fit.model, method=False)} paper"
    return Chart(f"Probability plot on {paper}", x, y, tuple(layers))


def _class_width(values: Array) -> float:
    """The round width that comes nearest to giving 2 n^(1/3) + 1 classes."""
    wanted = float(np.ptp(values)) / min(2 * len(values) ** (1 / 3) + 1, _MOST_CLASSES)
    widths = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(wanted))
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])


@ignore_float_errors
def histogram_chart(analysis: FrequencyResult) -> Chart:
    """Equal classes with round edges. The curve is the count that the model expects in such a class."""
    values, law = analysis.fit.values, analysis.fit.law
    width = _class_width(values)
    # The nudge keeps a value that lies on an edge in the class above it, in any unit.
    classes, counts = np.unique(np.floor(values / width + 1e-9), return_counts=True)
    starts = np.linspace(classes[0], classes[-1], _CURVE_POINTS) * width
    # Below the values that a transformation allows, the CDF is NaN.
    below, above = np.nan_to_num(law.cdf(np.array([starts, starts + width])))
    layers = (
        array_layer("bars", "observed", classes * width, counts, x2=(classes + 1) * width),
        array_layer("line", "expected", starts + width / 2, len(values) * (above - below), 1),
    )
    years = "Non-nil years" if analysis.fit.nil_count else "Years"
    y = Axis(f"{years} in each class of {number(width)}", whole_numbers=True)
    return Chart("Histogram", Axis(value_title(analysis.sample.series)), y, layers)


@ignore_float_errors
def classes_chart(analysis: FrequencyResult) -> Chart:
    """The classes of the χ² test. Bars show density, scaled so that the narrowest reads as a count."""
    fit, law = analysis.fit, analysis.fit.law
    lower, upper, observed = np.array([(c.lower, c.upper, c.observed) for c in histogram(fit)]).T
    narrowest = (upper - lower).min()
    heights = observed * narrowest / (upper - lower)
    grid = np.linspace(lower[0], upper[-1], _CURVE_POINTS)
    density = np.exp(law.transformed_log_density(grid)) * len(fit.values) * narrowest
    x = mapped_axis(value_title(analysis.sample.series), law.transformed, fit.values)
    if fit.model.transform == "none" and not law.constant:
        x = replace(x, ticks=())
    top = min(max(heights.max(), density[np.isfinite(density)].max(initial=0)), 2 * heights.max())
    layers = (
        array_layer("bars", "observed", lower, heights, x2=upper),
        array_layer("line", "fitted density", grid, density, 1),
    )
    y = Axis("Years per narrowest class", limits=(0, top * 1.05))
    return Chart("Classes of the χ² test", x, y, layers)


def _curve_grid(analysis: FrequencyResult) -> tuple[Array, Array]:
    """Log10 return periods up to the longest of interest, and their exceedance."""
    longest = max(100, 2 * analysis.sample.n, *(each.return_period for each in analysis.estimates))
    logs = -np.log10(_spread_probabilities(1 / longest, 0.98))[::-1]
    return logs, 10**-logs if analysis.request.tail == "high" else 1 - 10**-logs


def _observed_periods(analysis: FrequencyResult) -> Layer:
    fit = analysis.fit
    exceedance = fit.positions * (1 - fit.law.nil_share)
    rarity = exceedance if analysis.request.tail == "high" else 1 - exceedance
    return array_layer("points", "observed", -np.log10(rarity), fit.ranked)


def _curve_chart(title: str, analysis: FrequencyResult, layers: Sequence[Layer]) -> Chart:
    """A band may be unbounded, so the points and lines set the scale."""
    drawn = [value for layer in layers if layer.kind != "band" for value in layer.y]
    low, high = min(drawn), max(drawn)
    if bands := [value for layer in layers if layer.kind == "band" for value in (*layer.y, *layer.y2)]:
        span = high - low
        low, high = max(min(low, *bands), low - span / 3), min(max(high, *bands), high + span / 3)
    margin = (high - low) * 0.02
    y = Axis(value_title(analysis.sample.series), limits=(low - margin, high + margin))
    return Chart(title, return_period_axis(10 ** float(_curve_grid(analysis)[0][-1])), y, tuple(layers))


@ignore_float_errors
def frequency_chart(analysis: FrequencyResult) -> Chart:
    logs, exceedance = _curve_grid(analysis)
    fitted = analysis.fit.law.value_at(exceedance)
    layers = [_observed_periods(analysis), array_layer("line", "fitted", logs, fitted, 1)]
    if analysis.simulation:
        lower, upper = analysis.simulation.value_limits(exceedance, analysis.request.confidence)
        ceiling = 10 * np.abs(fitted[np.isfinite(fitted)]).max(initial=np.abs(analysis.fit.values).max())
        layers.append(
            array_layer("band", _interval_label(analysis), logs, lower, 1, y2=np.minimum(upper, ceiling))
        )
    return _curve_chart("Frequency curve", analysis, layers)


@ignore_float_errors
def overlay_chart(analyses: Sequence[FrequencyResult]) -> Chart:
    """The frequency curves of several models of one sample."""
    logs, exceedance = _curve_grid(analyses[0])
    curves = [
        array_layer(
            "line", model_label(each.model, method=False), logs, each.fit.law.value_at(exceedance), style
        )
        for style, each in enumerate(analyses, 1)
    ]
    return _curve_chart("Frequency curves", analyses[0], [_observed_periods(analyses[0]), *curves])


@ignore_float_errors
def cdf_chart(analysis: FrequencyResult) -> Chart:
    fit = analysis.fit
    grid = np.linspace(fit.values.min(), fit.values.max(), _CURVE_POINTS)
    empirical = 1 - fit.positions * (1 - fit.law.nil_share)
    layers = [
        array_layer("points", "empirical", fit.ranked, 100 * empirical),
        array_layer("line", "fitted", grid, 100 - 100 * fit.law.exceedance_of(grid), 1),
    ]
    if analysis.simulation:
        upper, lower = 100 - 100 * analysis.simulation.exceedance_limits(grid, analysis.request.confidence)
        layers.append(array_layer("band", _interval_label(analysis), grid, lower, 1, y2=upper))
    x, y = Axis(value_title(analysis.sample.series)), Axis("Non-exceedance (%)", limits=(0, 100))
    return Chart("Fitted and empirical CDF", x, y, tuple(layers))


@ignore_float_errors
def by_year_chart(analysis: FrequencyResult) -> Chart:
    """Each year's value beside the model's value for the same rank."""
    fit, sample = analysis.fit, analysis.sample
    years = np.array([year for year, _ in sample.non_nil])[np.argsort(fit.values, kind="stable")]
    layers = (
        array_layer("points", "predicted for its rank", years, predicted(fit), 1),
        array_layer("points", "recorded", np.array(sample.years), np.array(sample.values)),
    )
    return Chart("Recorded and predicted values", YEAR_AXIS, Axis(value_title(sample.series)), layers)
