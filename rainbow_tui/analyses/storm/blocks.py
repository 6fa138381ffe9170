"""Divide the depth of a storm over its blocks."""

import math

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array


@frozen()
class Pattern:
    """This is a cumulative pattern. Its times and depths are shares of the whole storm, from 0 to 1."""

    name: str
    times: tuple[float, ...]
    depths: tuple[float, ...]
    last_depth: float
    """The depths ended at this in the file."""


def pattern_blocks(pattern: Pattern, depth: float, count: int) -> Array:
    """Stretch a pattern over so many blocks, with the rain steady between its points."""
    return depth * np.diff(np.interp(np.linspace(0, 1, count + 1), pattern.times, pattern.depths))


def alternating_blocks(depths: Array, peak_percent: float) -> Array:
    """Make blocks from the depth at each multiple of the block, of which the last is the storm's own.

    The largest block stands at the peak, and the others after and before it in turn.
    """
    from scipy.optimize import isotonic_regression

    rising = np.minimum(np.maximum.accumulate(depths), depths[-1])
    # Where the curve has a dent, neighbouring steps are averaged. That gives the lowest curve without dents
    # that is nowhere under it, so no duration gets less than its depth.
    steps = isotonic_regression(np.diff(rising, prepend=0), increasing=False).x
    count = len(depths)
    peak = max(math.ceil(count * peak_percent / 100 - 1e-9) - 1, 0)
    places = sorted(range(count), key=lambda place: (abs(place - peak), place < peak))
    blocks = np.empty(count)
    blocks[places] = steps
    return blocks
