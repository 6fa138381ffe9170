"""What is asked of a changing record, and the year and covariate that the answer belongs to."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE

TREND_DISTRIBUTIONS = ("gev", "gumbel", "normal", "lognormal")
LONGEST_LIFETIME = 500
FARTHEST_YEARS = 500
RECENT_YEARS = 10


@dataclass(frozen=True)
class Outlook:
    at_year: int | None = None
    """None: the last year of the record. A lifetime starts in it."""
    lifetime: int | None = None
    risk: float = 10.0
    """In percent, over the lifetime."""
    covariate_value: float | None = None
    """None: as recorded, and in other years the recent mean."""
    distribution: str | None = None
    """None: GEV or log-normal for maxima; otherwise the likelier of normal and log-normal."""

    def __post_init__(self) -> None:
        if self.lifetime is not None and not 1 <= self.lifetime <= LONGEST_LIFETIME:
            raise RainbowError(
                f"A lifetime must lie between 1 and {LONGEST_LIFETIME} years, not {self.lifetime}."
            )
        if not 0.1 <= self.risk <= 99:
            raise RainbowError(f"The risk must lie between 0.1 and 99 %, not {self.risk:g}.")
        if self.covariate_value is not None and not abs(self.covariate_value) <= MAX_MAGNITUDE:
            raise RainbowError(f"The covariate's value is past the limit of {MAX_MAGNITUDE:g}.")
        if self.distribution not in (None, *TREND_DISTRIBUTIONS):
            raise RainbowError(f"A trend takes {', '.join(TREND_DISTRIBUTIONS)}, not {self.distribution}.")


@dataclass(frozen=True)
class Covariate:
    name: str
    by_year: Mapping[int, float]
    """It may run past the record, as a projection does."""
    warnings: tuple[Notice, ...] = ()
    column: str | None = None
    """The column that it was read from, as the reader offers it."""

    @property
    def recent_mean(self) -> float:
        return statistics.fmean(self.by_year[year] for year in sorted(self.by_year)[-RECENT_YEARS:])

    def at(self, years: Sequence[int], stated: float | None = None) -> Array:
        if stated is not None:
            return np.full(len(years), stated)
        otherwise = self.recent_mean
        return np.array([self.by_year.get(year, otherwise) for year in years])
