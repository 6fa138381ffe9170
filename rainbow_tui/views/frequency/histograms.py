"""Draw the histograms of a fitted model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.goodness import histogram
from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.views.page.axes import array_layer, mapped_axis
from rainbow_tui.views.page.blocks import Axis, Chart, Reading
from rainbow_tui.views.page.numbers import number, with_unit
from rainbow_tui.views.yearly.series import value_title

_CURVE_POINTS = 61
_MOST_CLASSES = 14


def _histogram_class_width(values: Array) -> float:
    """Return the round class width that comes nearest to giving 2 n^(1/3) + 1 classes."""
    wanted = float(np.ptp(values)) / min(2 * len(values) ** (1 / 3) + 1, _MOST_CLASSES)
    widths = np.array([1, 2, 2.5, 5, 10]) * 10 ** np.floor(np.log10(wanted))
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])


def _class_texts(analysis: FrequencyResult, classes: Sequence[Array]) -> Iterator[str]:
    """Write what the cursor reads on each bar, from the lower and upper edges and the two counts."""
    for lower, upper, count, expected in zip(*classes, strict=True):
        edges = with_unit(f"{number(lower)} to {number(upper)}", analysis.sample.series.unit)
        yield f"{edges}: {count_with_noun(int(count), 'year')}, against {number(expected, 1)} by the model"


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
        Reading, lower + width / 2, counts, _class_texts(analysis, (lower, upper, counts, expected))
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
        Reading, (lower + upper) / 2, heights, _class_texts(analysis, (*edges, observed, expected))
    )
    layers = (
        array_layer("bars", "observed", lower, heights, x2=upper).with_readings(readings),
        array_layer("line", "fitted density", grid, density, 1),
    )
    y = Axis("Years per narrowest class", limits=(0, top * 1.05))
    return Chart("Classes of the χ² test", x, y, layers)
