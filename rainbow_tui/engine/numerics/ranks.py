"""Values by their order alone, so that one extreme year weighs no more than its rank."""

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.numerics.special import normal_quantile


def normal_scores(values: Array) -> Array:
    """The normal deviate of each value's Hazen position. Equal values share one."""
    ranked = np.sort(values)
    below, up_to = np.searchsorted(ranked, values, "left"), np.searchsorted(ranked, values, "right")
    return normal_quantile((below + up_to) / (2 * len(values)))
