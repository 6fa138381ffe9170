"""What can be seen of a chart's layers within the limits of its axes. This module needs no numpy."""

import math
from dataclasses import replace
from itertools import pairwise

from rainbow_tui.views.page.blocks import Axis, Chart, Layer

Point = tuple[float, float]


def is_curve(layer: Layer) -> bool:
    """Tell whether a layer is a line that shows values, and not a level or upright one to compare with."""
    if layer.kind != "line":
        return False
    return bool(layer.readings) or (len(set(layer.x)) > 1 and len(set(layer.y)) > 1)


def visible_points(chart: Chart, layer: Layer) -> list[Point]:
    """Return the corners of a layer that lie within a chart, and the places where it crosses the border."""
    paths = [list(zip(layer.x, layer.y, strict=True))]
    if layer.kind == "band":
        paths.append(list(zip(layer.x2 or layer.x, layer.y2 or layer.y, strict=True)))
    elif layer.kind == "bars":
        # A bar rises from zero, and one that is too long still fills the chart to its limit.
        paths = [[(x, 0.0), (x, y)] for x, y in paths[0]]
    joined = layer.kind not in ("points", "answer")
    for side, axis in enumerate((chart.x, chart.y)):
        paths = [_within_limits(path, side, axis, joined) for path in paths]
    return [point for path in paths for point in path]


def cut_at_limits(chart: Chart, layer: Layer) -> Layer:
    """End a curve at the limits of the axes, where its label stands. A terminal's axes may run further."""
    points = visible_points(chart, layer) if is_curve(layer) else []
    return replace(layer, x=[x for x, _ in points], y=[y for _, y in points]) if points else layer


def runs_off(chart: Chart, band: Layer) -> bool:
    """Tell whether the limits of a chart cut off some of the width of a band."""
    side, axis = (1, chart.y) if len(band.y2) else (0, chart.x)
    low, high = axis.limits or (-math.inf, math.inf)
    unlimited = Chart("", *((chart.x, Axis("")) if side else (Axis(""), chart.y)), ())
    return any(not low <= point[side] <= high for point in visible_points(unlimited, band))


def _within_limits(path: list[Point], side: int, axis: Axis, joined: bool) -> list[Point]:
    """Cut a path to the limits of the x axis, if `side` is 0, or else of the y axis."""
    if axis.limits is None:
        return path
    low, high = axis.limits
    points = path[:1]
    for start, end in pairwise(path):
        for border in (low, high) if start[side] < end[side] else (high, low):
            if joined and min(start[side], end[side]) < border < max(start[side], end[side]):
                share = (border - start[side]) / (end[side] - start[side])
                across = start[1 - side] + share * (end[1 - side] - start[1 - side])
                points.append((across, border) if side else (border, across))
        points.append(end)
    return [point for point in points if low <= point[side] <= high]
