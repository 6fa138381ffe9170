"""Which years the sites share, and how far they rise and fall together in them."""

from collections.abc import Sequence

import numpy as np

from rainbow_tui.analyses.region.sites import Site
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.positions import normal_scores

FEWEST_SHARED_YEARS = 5


def year_columns(sites: Sequence[Site]) -> tuple[list[Array], int]:
    """Each site's years, numbered from 0, and their count. Records with no years are taken to overlap."""
    years = [np.array(site.years or range(site.n)) for site in sites]
    known = np.unique(np.concatenate(years))
    return [np.searchsorted(known, each) for each in years], len(known)


@ignore_float_errors
def mean_correlation(sites: Sequence[Site]) -> float | None:
    """Between the normal scores of two sites, over all pairs. None if no pair shares enough years."""
    columns, span = year_columns(sites)
    scores, present = np.zeros((2, len(sites), span))
    for row, (site, years) in enumerate(zip(sites, columns, strict=True)):
        if site.sample and site.years:
            scores[row, years], present[row, years] = normal_scores(np.array(site.sample.values)), 1
    shared, sums, squares = present @ present.T, scores @ present.T, scores**2 @ present.T
    spread = squares - sums**2 / shared
    correlations = (scores @ scores.T - sums * sums.T / shared) / np.sqrt(spread * spread.T)
    usable = np.triu((shared >= FEWEST_SHARED_YEARS) & (np.minimum(spread, spread.T) > 1e-9), 1)
    return float(np.average(correlations[usable], weights=shared[usable])) if usable.any() else None
