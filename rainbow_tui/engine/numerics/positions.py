"""Turn ranks into probabilities, by the plotting positions of Raes, Willems and Gbaguidi (2006), table 1."""

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.numerics.special import normal_quantile


@frozen()
class PlottingPosition:
    """This formula gives the exceedance as (rank − a) / (n + b), where the largest value has rank 1."""

    label: str
    a: float
    b: float

    def exceedance(self, n: int) -> Array:
        """Return the exceedance probabilities of n values in ascending order."""
        return (np.arange(n, 0, -1) - self.a) / (n + self.b)


POSITIONS = {
    "california": PlottingPosition("California", 0, 0),
    "hazen": PlottingPosition("Hazen", 0.5, 0),
    "weibull": PlottingPosition("Weibull", 0, 1),
    "cunnane": PlottingPosition("Cunnane", 0.4, 0.2),
    "gringorten": PlottingPosition("Gringorten", 0.44, 0.12),
    "sevruk-geiger": PlottingPosition("Sevruk-Geiger", 0.375, 0.25),
    "adamowski": PlottingPosition("Adamowski", 0.26, 0.5),
}


def normal_scores(values: Array) -> Array:
    """Return the normal deviate of each value's Hazen position, so only rank counts. Ties share one."""
    ranked = np.sort(values)
    below, up_to = np.searchsorted(ranked, values, "left"), np.searchsorted(ranked, values, "right")
    return normal_quantile((below + up_to) / (2 * len(values)))
