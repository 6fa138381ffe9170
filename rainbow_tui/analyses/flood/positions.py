"""Plotting positions for a record with perception thresholds (Hirsch and Stedinger 1987)."""

import math
from collections.abc import Sequence

from rainbow_tui.analyses.flood.chronology import Year


def exceedance_positions(years: Sequence[Year], constant: float = 0.0) -> dict[int, float]:
    """By year, for every flood of known size. A year known only to be under some flow has none."""
    floods = [year for year in years if not year.peak.less_than]
    quiet = [year.peak.high for year in years if year.peak.less_than]
    floods.sort(key=lambda year: (-year.peak.size, -year.peak.year))
    limits = sorted({0.0, *(year.seen_low for year in years), *quiet}, reverse=True)
    positions: dict[int, float] = {}
    above, ceiling = 0.0, math.inf
    for limit in limits:
        band = [year.peak for year in floods if limit <= year.peak.size < ceiling]
        below = sum(year.peak.size < limit for year in floods) + sum(high <= limit for high in quiet)
        width = (1 - above) * len(band) / (len(band) + below) if band else 0.0
        for rank, peak in enumerate(band, 1):
            positions[peak.year] = above + width * (rank - constant) / (len(band) + 1 - 2 * constant)
        above, ceiling = above + width, limit
    return positions
