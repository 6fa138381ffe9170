"""The classes and the extent of a map, which the terminal and the figure share."""

import math

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.views.page.blocks import Map


def class_edges(values: Array, most: int) -> list[float]:
    """Round numbers between at most so many classes. A few wild cells must not take all the shades."""
    low, high = np.nanpercentile(values, [2, 98]).tolist()
    if high - low <= 1e-9 * abs(high):
        return [float(f"{low:.3g}")]
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    steps = (digit * power for digit in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20))
    choices = (
        [n * step for n in range(math.floor(low / step) + 1, math.ceil(high / step))] for step in steps
    )
    return [float(f"{edge:.12g}") for edge in next(edges for edges in choices if len(edges) < most)] or [high]


def extent(drawn: Map) -> tuple[Array, Array, float]:
    """The edges of its columns and of its rows, and how wide it is beside its height."""
    if np.ndim(drawn.values) == 1:
        margin = max(np.ptp(drawn.x), np.ptp(drawn.y), 1) / 20
        x, y = (np.array([axis.min() - margin, axis.max() + margin]) for axis in (drawn.x, drawn.y))
    else:
        step = max(np.diff(drawn.x).max(initial=0), np.diff(drawn.y).max(initial=0)) or 1.0
        x, y = (_edges(axis, step) for axis in (drawn.x, drawn.y))
    shrink = math.cos(math.radians(y.mean())) if drawn.in_degrees else 1.0
    return x, y, float(np.clip(np.ptp(x) * shrink / np.ptp(y), 0.25, 6))


def _edges(centres: Array, step: float) -> Array:
    first, last = np.diff(centres)[[0, -1]] if centres.size > 1 else (step, step)
    return np.array([centres[0] - first / 2, *(centres[1:] + centres[:-1]) / 2, centres[-1] + last / 2])
