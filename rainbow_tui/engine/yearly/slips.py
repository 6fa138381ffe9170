"""Yearly values whose decimal point may have slipped. Plain Python."""

import math
import statistics
from collections.abc import Mapping
from dataclasses import dataclass

from rainbow_tui.engine.messages import remedy

_FEWEST_OTHERS = 7
_MOST_SLIPS = 3
# A slip lies this many times from its nearest neighbour, and this many standard deviations of the logarithms
# from their mean. Real storms and floods seldom do both.
_GAP = 3.0
_DEVIATIONS = 5.5
# With its point put right it lies within so many.
_ORDINARY = 3.0
# Among values more varied than this, in log10, a very small one is only a dry year.
_WIDEST_FOR_LOWS = 0.17


@dataclass(frozen=True)
class Slip:
    years: tuple[int, ...]
    finding: str
    mean: float
    mean_without: float

    def warning(self, subject: str, value: float, without: float) -> str:
        """With what becomes of an answer when these years are left out."""
        them = "it" if len(self.years) == 1 else "them"
        effect = (
            f" Without {them} the {subject} is {brief(without)}, not {brief(value)}: check {them}, or use "
        )
        return self.finding + effect + remedy("exclude", ",".join(map(str, self.years))) + "."

    @property
    def plain_warning(self) -> str:
        return self.warning("mean", self.mean, self.mean_without)


def brief(value: float) -> str:
    """Three digits, with no exponent for a value of ordinary size."""
    return f"{float(f'{value:.3g}'):.10g}" if math.isfinite(value) else "without limit"


def find_slip(by_year: Mapping[int, float]) -> Slip | None:
    """The few largest or smallest values, if they are out of all scale and a power of ten would mend them."""
    if min(by_year.values(), default=0) < 0:
        return None
    ranked = sorted((math.log10(value), year) for year, value in by_year.items() if value > 0)
    for order in (ranked[::-1], ranked):
        for count in range(min(_MOST_SLIPS, len(order) // (_FEWEST_OTHERS + 1)), 0, -1):
            if abs(order[count - 1][0] - order[count][0]) < math.log10(_GAP):
                continue
            others = [log for log, _ in order[count:]]
            centre, spread = statistics.fmean(others), statistics.stdev(others)
            if order is ranked and spread > _WIDEST_FOR_LOWS:
                continue
            offsets = [log - centre for log, _ in order[:count]]
            if all(
                abs(each) > _DEVIATIONS * spread and abs(each - round(each)) < max(_ORDINARY * spread, 0.1)
                for each in offsets
            ):
                return _slip(by_year, tuple(sorted(year for _, year in order[:count])), order[count][1])
    return None


def _slip(by_year: Mapping[int, float], years: tuple[int, ...], neighbour: int) -> Slip:
    named = " and ".join(f"{by_year[year]:g} in {year}" for year in years)
    side = "above" if by_year[years[0]] > by_year[neighbour] else "below"
    finding = (
        f"A decimal point may have slipped: {named}, where no other year is {side} {by_year[neighbour]:g}."
    )
    others = [value for year, value in by_year.items() if year not in years]
    return Slip(years, finding, statistics.fmean(by_year.values()), statistics.fmean(others))
