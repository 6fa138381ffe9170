"""The calendars whose years repeat in a short cycle: those of climate models, and the Julian."""

from typing import Any

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, MONTH_LENGTHS
from rainbow_tui.engine.dated.record import Integers, Record, Times, month_starts
from rainbow_tui.engine.frozen import frozen

_COMMON_YEAR = (31, 28, *MONTH_LENGTHS[2:])
MODEL_MONTHS = {
    "365_day": _COMMON_YEAR,
    "366_day": MONTH_LENGTHS,
    "360_day": (30,) * 12,
    "julian": (*_COMMON_YEAR, *_COMMON_YEAR, *MONTH_LENGTHS, *_COMMON_YEAR),
}
"""The days of each month in one cycle of a calendar, from January 1970."""
STANDARD = "standard"
CALENDARS = {
    **dict.fromkeys(("", STANDARD, "gregorian"), STANDARD),
    **{name: name for name in ("proleptic_gregorian", *MODEL_MONTHS)},
    **dict.fromkeys(("noleap", "no_leap", "365"), "365_day"),
    "all_leap": "366_day",
    "360": "360_day",
}


def to_real_dates(minutes: Integers, calendar: str) -> Times:
    """Convert minutes from 1970 in a calendar to dates. A day that the real month lacks becomes its last."""
    if calendar not in MODEL_MONTHS:
        return minutes.astype("M8[m]")
    starts = _month_offsets(calendar)
    cycles, within = np.divmod(minutes, starts[-1])
    months = np.searchsorted(starts, within, side="right")
    first, after = (month_starts(1970, cycles * (starts.size - 1) + months + shift) for shift in (0, 1))
    days, rest = np.divmod(within - starts[months - 1], DAY)
    days = np.minimum(days, (after - first).astype(np.int64) // DAY - 1)
    times: Times = first + (days * DAY + rest).astype("m8[m]")
    return times


def to_calendar_minutes(times: Times, calendar: str) -> Integers:
    """Convert dates to minutes from 1970 in a calendar. A day that it lacks starts the next month."""
    if calendar not in MODEL_MONTHS:
        return times.astype("M8[m]").astype(np.int64)
    starts, whole = _month_offsets(calendar), times.astype("M8[M]")
    cycles, months = np.divmod(whole.astype(np.int64), starts.size - 1)
    within = (times.astype("M8[m]") - whole).astype(np.int64)
    minutes: Integers = cycles * starts[-1] + np.minimum(starts[months] + within, starts[months + 1])
    return minutes


def _month_offsets(calendar: str) -> Integers:
    """Return the minute of a calendar's cycle at which each month starts, and the cycle's length."""
    return np.cumsum((0, *MODEL_MONTHS[calendar]), dtype=np.int64) * DAY


@frozen(eq=False)
class ModelRecord(Record):
    """A record of days or shorter steps in a climate model's calendar, with no day invented or dropped."""

    calendar: str = "365_day"

    def times(self, positions: Any) -> Times:
        return to_real_dates(
            (np.asarray(positions, dtype=np.int64) + self.first) * int(self.step), self.calendar
        )

    def positions(self, times: Times) -> Integers:
        return to_calendar_minutes(times, self.calendar) // int(self.step) - self.first
