"""Suggest outliers by the Grubbs-Beck test of Bulletin 17B (1982): one-sided at 10 %, on logarithms."""

import math
import statistics

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.yearly.selection import Sample

FEWEST_VALUES = 10


@frozen()
class Outliers:
    """This holds the years that the Grubbs-Beck test finds too low or too high, and its limits."""

    low: tuple[int, ...] = ()
    high: tuple[int, ...] = ()
    lower_limit: float | None = None
    upper_limit: float | None = None
    refusal: str | None = None
    """This says why the test is not possible, if it is not."""


def critical_deviate(n: int) -> float:
    """Return the critical Grubbs-Beck deviate for n values, by Pilon and Harvey's fit to the table."""
    return -0.9043 + 3.345 * math.sqrt(math.log10(n)) - 0.4046 * math.log10(n)


def grubbs_beck(sample: Sample) -> Outliers:
    """Find a sample's low and high outliers by the Grubbs-Beck test."""
    pairs = sample.non_nil
    if len(pairs) < FEWEST_VALUES:
        return Outliers(refusal=f"The Grubbs-Beck test needs at least {FEWEST_VALUES} non-nil values.")
    if any(value <= 0 for _, value in pairs):
        return Outliers(refusal="The Grubbs-Beck test works on logarithms, so it needs values above zero.")
    logs = {year: math.log(value) for year, value in pairs}
    centre = statistics.fmean(logs.values())
    half_width = critical_deviate(len(logs)) * statistics.stdev(logs.values())
    if half_width == 0:
        return Outliers(refusal="All values are equal, so none is an outlier.")
    return Outliers(
        tuple(year for year, log in logs.items() if log < centre - half_width),
        tuple(year for year, log in logs.items() if log > centre + half_width),
        math.exp(centre - half_width),
        math.exp(min(centre + half_width, 700)),
    )
