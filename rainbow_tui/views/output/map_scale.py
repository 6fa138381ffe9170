"""The classes and the extent of a map, which the terminal and the figure share."""

import math

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.views.page.blocks import Map


def class_edges(values: Array, max_classes: int) -> list[float]:
    """Return round limits for at most `max_classes` shades of a map, ignoring the few extreme cells."""
    low, high = np.nanpercentile(values, [2, 98]).tolist()
    if high - low <= 1e-9 * abs(high):
        return [float(f"{low:.3g}")]
    power = 10.0 ** math.floor(math.log10((high - low) / max_classes))
    steps = (digit * power for digit in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20))
    choices = (
        [n * step for n in range(math.floor(low / step) + 1, math.ceil(high / step))] for step in steps
    )
    finest = next(edges for edges in choices if len(edges) < max_classes)
    return [float(f"{edge:.12g}") for edge in finest] or [high]


def map_extent(chart: Map) -> tuple[Array, Array, float]:
    """Return the edges of a map's columns and rows, and the ratio of its width to its height."""
    if np.ndim(chart.values) == 1:
        margin = max(np.ptp(chart.x), np.ptp(chart.y), 1) / 20
        x, y = (np.array([axis.min() - margin, axis.max() + margin]) for axis in (chart.x, chart.y))
    else:
        step = max(np.diff(chart.x).max(initial=0), np.diff(chart.y).max(initial=0)) or 1.0
        x, y = (_cell_edges_from_centres(axis, step) for axis in (chart.x, chart.y))
    shrink = math.cos(math.radians(y.mean())) if chart.in_degrees else 1.0
    return x, y, float(np.clip(np.ptp(x) * shrink / np.ptp(y), 0.25, 6))


def _cell_edges_from_centres(centres: Array, step: float) -> Array:
    first, last = np.diff(centres)[[0, -1]] if centres.size > 1 else (step, step)
    return np.array([centres[0] - first / 2, *(centres[1:] + centres[:-1]) / 2, centres[-1] + last / 2])
