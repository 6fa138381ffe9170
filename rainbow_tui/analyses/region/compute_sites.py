"""Summarise stations by their L-moments, check that they can be pooled, and find how they correlate."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import join_messages, list_names
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.lmoments import sample_lmoments
from rainbow_tui.engine.numerics.positions import normal_scores
from rainbow_tui.engine.yearly.kinds import KINDS, SeriesKind, statistic_of
from rainbow_tui.engine.yearly.selection import Sample, require_enough_values
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE, MAX_YEARS, format_year_ranges

FEWEST_SITES = 3
MOST_SITES = 1_000
FEWEST_VALUES = 5
FEWEST_SHARED_YEARS = 5


class LMomentRatios(NamedTuple):
    l_cv: float
    l_skewness: float
    l_kurtosis: float


@frozen()
class Site:
    """A station as a region sees it: its record length, its mean and three L-moment ratios."""

    name: str
    n: int
    mean: float
    ratios: LMomentRatios
    unit: str = ""
    kind: SeriesKind | None = None
    sample: Sample | None = None
    """It is None for a row of a table of L-moments."""

    def __post_init__(self) -> None:
        l_cv, skewness, kurtosis = self.ratios
        for what, value, low, high in (
            ("record length", self.n, FEWEST_VALUES - 1, MAX_YEARS + 1),
            ("mean", self.mean, 0, MAX_MAGNITUDE),
            ("L-CV", l_cv, 0, 1),
            ("L-skewness", skewness, -1, 1),
            # That of a short record can lie below any distribution's.
            ("L-kurtosis", kurtosis, -1.5, 1),
        ):
            if not low < value < high:
                raise FitError(f"Its {what} is {value:g}, but must lie above {low:g} and below {high:g}.")

    @property
    def years(self) -> tuple[int, ...]:
        """The years on record, or none if unknown: a file without years has its rows numbered from 1."""
        return self.sample.years if self.sample and self.sample.series.first_year > 1 else ()


@frozen()
class Network:
    """The stations that were read, from which a region is formed."""

    name: str
    sites: tuple[Site, ...]
    warnings: tuple[Notice, ...] = ()
    """They name the stations that could not be used."""
    notes: tuple[str, ...] = ()


class UnformedRegionError(RainbowError):
    """The stations were read, but those chosen make no region. It holds them all, to choose from again."""

    def __init__(self, message: str, network: Network) -> None:
        super().__init__(message)
        self.network = network

    def __reduce__(self) -> tuple[Any, ...]:
        # Worker processes send exceptions back by pickle.
        return type(self), (str(self), self.network)


def site_from_sample(name: str, sample: Sample) -> Site:
    """Summarise a station's sample by its L-moments. Nil values take part as they are."""
    require_enough_values(sample, FEWEST_VALUES, "a place in a region", count_nil=True)
    if negative := [year for year, value in zip(sample.years, sample.values, strict=True) if value < 0]:
        raise FitError(
            f"It is below zero in {format_year_ranges(negative, 4)}, and a region scales each "
            "station by its mean, which suits amounts such as rain and flow only."
        )
    mean, scale, skewness, kurtosis = (each.item() for each in sample_lmoments(np.array(sample.values)))
    ratios, statistic = LMomentRatios(scale / mean, skewness, kurtosis), statistic_of(sample.series)
    kind = KINDS[statistic] if statistic else None
    return Site(name, sample.n, mean, ratios, sample.series.unit, kind, sample)


def require_enough_sites(sites: Sequence[Site], reasons: Sequence[str]) -> None:
    """Raise an error if a region has too few sites. `reasons` say why there are no more."""
    if len(sites) < FEWEST_SITES:
        have = f"there {'is' if len(sites) == 1 else 'are'} only {list_names([s.name for s in sites])}"
        need = f"A region needs at least {FEWEST_SITES} stations, and {have if sites else 'none is left'}."
        raise RainbowError(join_messages(" ", [need, *reasons[:2]]))


def common_property(sites: Sequence[Site], what: str, value_of: Callable[[Site], str | None]) -> str | None:
    """Return the unit or kind that all stations stating one agree on, or raise an error if they differ."""
    groups: dict[str, list[str]] = {}
    for site in sites:
        if value := value_of(site):
            groups.setdefault(value, []).append(site.name)
    if len(groups) > 1:
        each = "; ".join(f"{value} at {list_names(names, 3)}" for value, names in groups.items())
        raise RainbowError(f"The stations mix {what}: {each}. Drop those that differ.")
    return next(iter(groups), None)


def year_indices(sites: Sequence[Site]) -> tuple[list[Array], int]:
    """Return each site's years numbered from 0, and their count. Undated records are taken to overlap."""
    years = [np.array(site.years or range(site.n)) for site in sites]
    all_years = np.unique(np.concatenate(years))
    return [np.searchsorted(all_years, each) for each in years], len(all_years)


@ignore_float_errors
def mean_correlation(sites: Sequence[Site]) -> float | None:
    """Return the mean correlation of normal scores over pairs of sites, or None if too few years overlap."""
    columns, span = year_indices(sites)
    scores, present = np.zeros((2, len(sites), span))
    for row, (site, years) in enumerate(zip(sites, columns, strict=True)):
        if site.sample and site.years:
            scores[row, years], present[row, years] = normal_scores(np.array(site.sample.values)), 1
    shared, sums, squares = present @ present.T, scores @ present.T, scores**2 @ present.T
    spread = squares - sums**2 / shared
    correlations = (scores @ scores.T - sums * sums.T / shared) / np.sqrt(spread * spread.T)
    usable = np.triu((shared >= FEWEST_SHARED_YEARS) & (np.minimum(spread, spread.T) > 1e-9), 1)
    return float(np.average(correlations[usable], weights=shared[usable])) if usable.any() else None
