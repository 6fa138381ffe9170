"""Hold a series of one value a year, without numpy, so that the main menu draws before that is loaded."""

import math
from collections.abc import Iterable
from typing import Literal

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import FloodFacts
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import consecutive_runs
from rainbow_tui.engine.notices import Notice, as_notice

Statistic = Literal["total", "max", "min", "mean"]

MAX_YEARS = 10_000
# Fourth powers of larger values, which the moments need, come close to overflow.
MAX_MAGNITUDE = 1e30


@frozen()
class Resolution:
    """This is the time step of the dated record that yearly maxima were taken from."""

    quantity: str
    step: int | Literal["decade", "month"]
    """A number is in minutes."""
    duration: int | None = None
    """A sliding window has this many minutes. None means that each maximum is the value of one step."""


@frozen()
class Series:
    """A yearly series has a value or None for every year from `first_year` on."""

    first_year: int
    values: tuple[float | None, ...]
    description: str = ""
    unit: str = ""
    statistic: Statistic | None = None
    """By this statistic the values were derived from a dated record, if they were."""
    notes: tuple[str, ...] = ()
    """These sentences say where the values came from and how they were read."""
    warnings: tuple[Notice, ...] = ()
    """Every result made from this series must repeat these warnings. Plain text is accepted too."""
    floods: FloodFacts | None = None
    """These are the historical floods and the like, if its file has any."""
    resolution: Resolution | None = None

    def __post_init__(self) -> None:
        values = tuple(None if v is None or math.isnan(v) else float(v) for v in self.values)
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "warnings", tuple(map(as_notice, self.warnings)))
        _refuse_too_many_years(len(values))
        for year, value in self.observed:
            if abs(value) > MAX_MAGNITUDE:
                raise RainbowError(f"The value of {year}, {value:g}, is past the limit of {MAX_MAGNITUDE:g}.")

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.values) - 1

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)

    @property
    def observed(self) -> list[tuple[int, float]]:
        """Return the (year, value) pairs that are not missing."""
        return [(y, v) for y, v in zip(self.years, self.values, strict=True) if v is not None]

    @property
    def missing_years(self) -> list[int]:
        return [y for y, v in zip(self.years, self.values, strict=True) if v is None]


def fill_years(pairs: Iterable[tuple[int, float | None]]) -> tuple[int, tuple[float | None, ...]]:
    """Return the first year and a value or None for every year, from (year, value) pairs in any order."""
    by_year: dict[int, float | None] = {}
    for year, value in pairs:
        earlier = by_year.get(year)
        if value is None or math.isnan(value):
            by_year[year] = earlier
        elif earlier is not None and earlier != value:
            raise RainbowError(
                f"The year {year} appears twice, with {earlier:g} and {value:g}. Correct or remove one."
            )
        else:
            by_year[year] = value
    if not by_year:
        raise RainbowError("There are no years.")
    first, last = min(by_year), max(by_year)
    _refuse_too_many_years(last - first + 1)
    return first, tuple(by_year.get(year) for year in range(first, last + 1))


def format_year_ranges(years: Iterable[int], most: int = 12) -> str:
    """Write years for a message, such as `1961, 1970-1974`, and cut the list after `most` runs."""
    runs = consecutive_runs(years)
    text = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs[:most])
    rest = sum(last - first + 1 for first, last in runs[most:])
    return f"{text} and {rest} more" if rest else text


def _refuse_too_many_years(years: int) -> None:
    if years > MAX_YEARS:
        raise RainbowError(f"The series spans {years:,} years; the limit is {MAX_YEARS:,}.")
