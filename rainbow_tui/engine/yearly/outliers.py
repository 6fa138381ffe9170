"""The Grubbs-Beck test, as in Bulletin 17B (1982): one-sided at 10 %, on logarithms. It only suggests."""

import math
import statistics
from dataclasses import dataclass

from rainbow_tui.engine.yearly.selection import Sample

FEWEST_VALUES = 10


@dataclass(frozen=True)
class Outliers:
    low: tuple[int, ...] = ()
    high: tuple[int, ...] = ()
    lower_limit: float | None = None
    upper_limit: float | None = None
    refusal: str | None = None
    """Why the test is not possible."""


def critical_deviate(n: int) -> float:
    """Pilon and Harvey's fit to the bulletin's table."""
    return -0.9043 + 3.345 * math.sqrt(math.log10(n)) - 0.4046 * math.log10(n)


def grubbs_beck(sample: Sample) -> Outliers:
    pairs = sample.non_nil
    if len(pairs) < FEWEST_VALUES:
        return Outliers(refusal=f"The Grubbs-Beck test needs at least {FEWEST_VALUES} non-nil values.")
    if any(value <= 0 for _, value in pairs):
        return Outliers(refusal="The Grubbs-Beck test works on logarithms, so it needs values above zero.")
    logs = {year: math.log(value) for year, value in pairs}
    centre = statistics.fmean(logs.values())
    reach = critical_deviate(len(logs)) * statistics.stdev(logs.values())
    if reach == 0:
        return Outliers(refusal="All values are equal, so none is an outlier.")
    return Outliers(
        tuple(year for year, log in logs.items() if log < centre - reach),
        tuple(year for year, log in logs.items() if log > centre + reach),
        math.exp(centre - reach),
        math.exp(min(centre + reach, 700)),
    )
