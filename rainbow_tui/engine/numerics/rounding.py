"""Detect the step to which a set of values was read, such as 5 mm, or 0.1 inch written in millimetres."""

from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

# The slack is in steps. Converted readings are rounded once more, as 2.54 mm to 2.5 or to 3.
_SLACK = 0.25


class GaugeMarks(NamedTuple):
    """These are the evenly spaced marks of a gauge, to which its readings are rounded."""

    first: float
    step: float

    def nearest(self, values: Array, above: float) -> Array:
        """Round each value to the nearest mark, among the marks that lie above a bound."""
        lowest = np.floor((above - self.first) / self.step + _SLACK) + 1
        counts = np.maximum(np.rint((values - self.first) / self.step), min(lowest, 0))
        return np.asarray(self.first + self.step * counts)


def detect_gauge_marks(values: Array) -> GaugeMarks | None:
    """Find the widest even spacing to which all the values were rounded, or None if no two values tie."""
    distinct = np.sort(values)
    distinct = distinct[np.append(True, np.diff(distinct) > 1e-9 * np.ptp(values))]
    if not 1 < distinct.size < values.size:
        return None
    gaps = np.diff(distinct)
    counts = np.zeros(gaps.size)
    step = gaps.min()
    # The narrow gaps give the step well enough to count the steps in wider ones.
    for widest in (1.6, 4.5, 16.5, np.inf):
        near = gaps < widest * step
        counts[near] = 1 if widest < 2 else np.rint(gaps[near] / step)
        step = gaps[near].sum() / counts[near].sum()
    errors = (distinct - distinct[0]) / step - np.append(0, counts.cumsum())
    if np.ptp(errors) > 2 * _SLACK:
        return None
    return GaugeMarks(float(distinct[0] + step * errors.mean()), float(step))
