"""Find yearly values whose decimal point may have slipped. This needs no numpy."""

import math
import statistics
from collections.abc import Mapping

_FEWEST_OTHERS = 7
_MOST_SLIPS = 5
# A slip lies this many times from its nearest neighbour, and this many standard deviations of the logarithms
# from their mean. Real storms and floods seldom do both.
SLIP_GAP = 3.0
_DEVIATIONS = 5.5
# With its point put right it lies within this many standard deviations.
_ORDINARY = 3.0
# Among values more varied than this, in log10, a very small one is only a dry year.
_WIDEST_FOR_LOWS = 0.17


def slipped_years(by_year: Mapping[int, float]) -> tuple[int, ...]:
    """Find the years whose values are out of all scale, but ordinary with the decimal point moved."""
    if min(by_year.values(), default=0) < 0:
        return ()
    ranked = sorted((math.log10(value), year) for year, value in by_year.items() if value > 0)
    for order in (ranked[::-1], ranked):
        for count in range(min(_MOST_SLIPS, len(order) // (_FEWEST_OTHERS + 1)), 0, -1):
            if abs(order[count - 1][0] - order[count][0]) < math.log10(SLIP_GAP):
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
                return tuple(sorted(year for _, year in order[:count]))
    return ()
