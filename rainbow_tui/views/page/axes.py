"""The axes and layers of charts: probability, return-period and transformed scales, with readable ticks."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.views.page.blocks import Axis, Layer, LayerKind, Reading, Tick
from rainbow_tui.views.page.numbers import number

_PERCENTS = (50, 10, 90, 1, 99, 0.1, 99.9, 20, 80, 5, 95, 2, 98, 0.01, 99.99, 30, 70, 0.5, 99.5)
_RETURN_PERIODS = (100, 10, 1000, 2, 1e4, 1e5, 1e6, 5, 50, 20, 500, 200, 5000, 2000)
# Ticks closer than this share of the axis would crowd a large chart.
_LEAST_TICK_GAP = 1 / 16
_LARGEST_DRAWABLE = 1e100
# An interval that reaches further past the data than this many times their range would flatten them to a row.
_LONGEST_REACH = 8


def _ticked_axis(label: str, ticks: Iterable[Tick], low: float, high: float) -> Axis:
    """Build an axis with those of the ticks that lie within its limits and do not crowd an earlier one."""
    kept: list[Tick] = []
    for tick in ticks:
        apart = all(abs(tick.position - other.position) >= _LEAST_TICK_GAP * (high - low) for other in kept)
        if low <= tick.position <= high and apart:
            kept.append(tick)
    return Axis(label, tuple(kept), (low, high))


@ignore_float_errors
def probability_axis(label: str, place: Callable[[Array], Array], low: float, high: float) -> Axis:
    """Build an axis ticked in percent exceedance. `place` maps a non-exceedance to a position on it."""
    positions = place(1 - np.array(_PERCENTS) / 100).tolist()
    ticks = (Tick(position, f"{percent:g}") for position, percent in zip(positions, _PERCENTS, strict=True))
    return _ticked_axis(label, ticks, low, high)


def return_period_axis(longest: float) -> Axis:
    """Build an axis whose positions are log10 of the return period."""
    ticks = (Tick(math.log10(period), f"{period:.0f}") for period in _RETURN_PERIODS)
    return _ticked_axis("Return period (years)", ticks, 0, math.log10(longest))


def _round_tick_values(low: float, high: float) -> Iterator[float]:
    """Yield round numbers that could serve as ticks for a range, the roundest first."""
    if low >= 0 and high > 8 * low:
        top = math.floor(math.log10(high))
        yield from (digit * 10.0**power for digit in (1, 5, 2, 3, 7) for power in range(top, top - 8, -1))
        yield 0.0
    coarsest = 10.0 ** math.floor(math.log10(high - low))
    finer = () if high - low > 4 * coarsest else (coarsest / 2, coarsest / 10)
    for step in (coarsest * 5, coarsest, *finer):
        yield from (step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1))


@ignore_float_errors
def mapped_axis(label: str, place: Callable[[Array], Array], values: Array) -> Axis:
    """Build an axis that reaches just past `values`, stretched by `place` but ticked in their own unit."""
    low, high = float(values.min()), float(values.max())
    start, end = place(np.array([low, high])).tolist()
    margin = (end - start) * 0.04
    overhang = (high - low) * 0.04
    candidates = list(
        _round_tick_values(max(low - overhang, low * 0.9) if low >= 0 else low - overhang, high + overhang)
    )
    ticks = (
        Tick(position, f"{value:.10g}" if 1e-4 <= abs(value) < 1e7 else number(value))
        for position, value in zip(place(np.array(candidates)).tolist(), candidates, strict=True)
    )
    return _ticked_axis(label, ticks, start - margin, end + margin)


def padded_axis(label: str, low: float, high: float) -> Axis:
    """Build a linear axis with a small margin beyond both ends of a range."""
    margin = (high - low) * 0.02
    return Axis(label, limits=(low - margin, high + margin))


def range_with_interval(data: Sequence[float], interval: Sequence[float]) -> tuple[float, float]:
    """Return the range that holds a chart's data and their whole interval, unless that is all but endless."""
    low, high = min(data), max(data)
    reach = _LONGEST_REACH * (high - low)
    return max(min([low, *interval]), low - reach), min(max([high, *interval]), high + reach)


def value_axis(label: str, layers: Sequence[Layer]) -> Axis:
    """Build a linear y axis that holds all the layers, bands included."""
    data = [y for layer in layers if layer.kind != "band" for y in layer.y]
    interval = [y for layer in layers if layer.kind == "band" for y in (*layer.y, *layer.y2)]
    return padded_axis(label, *range_with_interval(data, interval))


def is_drawable(values: Array) -> Array:
    """Tell which values a chart can draw: a heavy tail can come so near infinity that a scale overflows."""
    return np.asarray(np.abs(values) < _LARGEST_DRAWABLE)


def array_layer(
    kind: LayerKind,
    label: str,
    x: Array,
    y: Array,
    style: int = 0,
    **edges: Array,
) -> Layer:
    """Build a chart layer from arrays, without the points off every scale. `edges` are `x2` and `y2`."""
    keep = is_drawable(np.array([x, y, *edges.values()], float)).all(axis=0)
    others = {name: edge[keep].tolist() for name, edge in edges.items()}
    return Layer(kind, label, x[keep].tolist(), y[keep].tolist(), style, **others)


def curve_layer(label: str, readings: Sequence[Reading], style: int) -> Layer:
    """Build a curve through the places that the cursor reads, or a point if there is only one."""
    x, y = np.array([(each.x, each.y) for each in readings], float).T
    return array_layer("line" if len(readings) > 1 else "points", label, x, y, style).with_readings(readings)


def answer_layer(x: float, y: float, label: str, style: int = 1) -> Layer:
    """Mark the value that a verdict states, on the curve of this style."""
    return array_layer("answer", label, np.array([x]), np.array([y]), style)
