"""The classes of the histogram and of the χ² test."""

import math
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

FEWEST_IN_CLASS = 5


class Classes(NamedTuple):
    """Equal slices of each sample's range, joined from the left until every class holds five values."""

    edges: Array
    """The upper edge of each slice."""
    running_counts: Array
    """How many values lie up to each edge."""
    closes: Array
    """Which edges end a class. The last always does."""


def classify(samples: Array) -> Classes:
    """For a batch of samples, shape (batch, n)."""
    batch, n = samples.shape
    slices = math.ceil(3 * n**0.4)
    lowest, span = samples.min(axis=1, keepdims=True), np.ptp(samples, axis=1, keepdims=True)
    # The nudge keeps a value that lies on an edge on the same side of it in any unit.
    index = np.clip(np.nan_to_num((samples - lowest) / span) * slices - 1e-7, 0, slices - 1).astype(int)
    cells = (index + slices * np.arange(batch)[:, None]).ravel()
    running = np.bincount(cells, minlength=batch * slices).reshape(batch, slices).cumsum(axis=1)

    closes = np.ones((batch, slices), bool)
    classified = np.zeros(batch, int)
    for column, total in enumerate(running.T[:-1]):
        closes[:, column] = (total - classified >= FEWEST_IN_CLASS) & (n - total >= FEWEST_IN_CLASS)
        classified = np.where(closes[:, column], total, classified)
    return Classes(lowest + span * np.arange(1, slices + 1) / slices, running, closes)


def per_class(running: Array, closes: Array) -> Array:
    """From running totals to the amount in the class that each closing edge ends."""
    at_last_close = np.maximum.accumulate(np.where(closes, running, 0), axis=1)
    return np.diff(at_last_close, axis=1, prepend=0)
