"""The choices by which a dated record becomes one value a year. This needs no numpy."""

from itertools import pairwise
from typing import Literal, get_args

from rainbow_tui.engine.dated.periods import (
    DAY,
    MONTH_NAMES,
    DayRange,
    consecutive_months,
    days_of_month,
    month_runs,
    months_label,
)
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.yearly.series import Statistic

Quantity = Literal["rain", "evaporation", "flow", "level", "other", "unknown"]

STATISTICS: tuple[Statistic, ...] = get_args(Statistic)
DEFAULT_STATISTIC: dict[Quantity, Statistic] = {
    "rain": "total",
    "evaporation": "total",
    "flow": "max",
    "level": "max",
    "other": "mean",
}


def is_depth(quantity: Quantity) -> bool:
    """Return whether a quantity's values add up over time, as those of rain and evaporation do."""
    return DEFAULT_STATISTIC.get(quantity) == "total"


@frozen()
class Derivation:
    """The statistic, part of the year and duration by which a dated record gives one value a year."""

    statistic: Statistic | None = None
    """None means the maximum if there is a duration, and otherwise the default for the quantity."""
    months: tuple[int, ...] = ()
    """The months in the order of the season, such as (11, 12, 1). Empty means the whole year."""
    days: DayRange | None = None
    """A part of the year that is not whole months, such as a decade."""
    year_start: int | None = None
    """The first month of a water year. None means January, or the year that a file of peaks uses."""
    duration: int | None = None
    """The minutes of a sliding window, over which depths are summed and all else is averaged."""
    max_missing: float | None = None
    """The percent of a year's period that may be missing. None means 0 for totals, and otherwise 10."""

    def __post_init__(self) -> None:
        if self.statistic not in (None, *STATISTICS):
            raise RainbowError(f"The statistic must be one of {', '.join(STATISTICS)}, not {self.statistic}.")
        for month in (*self.months, 1 if self.year_start is None else self.year_start):
            if not 1 <= month <= 12:
                raise RainbowError(f"A month is a number from 1 to 12, not {month}.")
        if sum((b - a - 1) % 12 + 1 for a, b in pairwise(self.months)) > 11:
            raise RainbowError("Give each month once, in the order of the season, such as 11,12,1.")
        if self.months and self.days:
            raise RainbowError("Give either months or days, not both.")
        if self.duration is not None and not 1 <= self.duration <= 365 * DAY:
            raise RainbowError("A duration must lie between one minute and 365 days.")
        if self.duration is not None and self.statistic in ("total", "mean"):
            raise RainbowError(f"A duration goes with the statistic max or min, not {self.statistic}.")
        if self.max_missing is not None and not 0 <= self.max_missing <= 100:
            raise RainbowError(f"The missing share must lie between 0 and 100 %, not {self.max_missing:g}.")
        if self.year_start is not None:
            # Counted from the start of the water year, the ends of the window must come in order.
            ends = [
                ((m - self.year_start) % 12, d)
                for part in self.day_ranges
                for m, d in (part.first, part.last)
            ]
            if ends != sorted(ends):
                start = MONTH_NAMES[self.year_start - 1]
                raise RainbowError(f"{self.period_label} does not lie inside a year that starts in {start}.")

    @property
    def names_a_period(self) -> bool:
        """Return whether months, days or a start of the year were chosen."""
        return bool(self.months or self.days or self.year_start)

    @property
    def is_whole_year(self) -> bool:
        return self.days is None and len(self.months) in (0, 12)

    @property
    def is_calendar_year(self) -> bool:
        return self.is_whole_year and self.months_touched[0] == 1

    @property
    def day_ranges(self) -> list[DayRange]:
        """Return the unbroken ranges of days that make up each year's period, in order."""
        if self.days:
            return [self.days]
        return [DayRange((a, 1), days_of_month(b).last) for a, b in month_runs(self.months_touched)]

    @property
    def months_touched(self) -> tuple[int, ...]:
        """Return the months in which any day of the period lies, in the order of the season."""
        if not self.days:
            return self.months or consecutive_months(self.year_start or 1, 12)
        first, last = self.days.first, self.days.last
        count = 12 if first[0] == last[0] and first > last else (last[0] - first[0]) % 12 + 1
        return consecutive_months(first[0], count)

    @property
    def period_label(self) -> str:
        """Return the name of the part of the year, such as `Jun-Sep`."""
        return self.days.label if self.days else months_label(self.months_touched)
