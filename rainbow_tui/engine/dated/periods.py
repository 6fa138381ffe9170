"""Parse and name parts of a year and lengths of time. This needs no numpy."""

import re
from datetime import date, timedelta
from typing import Literal

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen

TimeStep = int | Literal["decade", "month"]
"""A time step is a number of minutes, or one of the two steps whose length varies."""

HOUR = 60
DAY = 1440
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_SHORT_NAMES = {month: name[:3] for month, name in enumerate(MONTH_NAMES, 1)}
MONTH_LENGTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)

SEASONS = {
    "winter": (1, 2),
    "summer": (3, 4, 5),
    "monsoon": (6, 7, 8, 9),
    "post-monsoon": (10, 11, 12),
}
"""The Indian seasons, as in Vivekanandan (2017)."""

_MINUTES = {"m": 1, "min": 1, "minute": 1, "h": HOUR, "hr": HOUR, "hour": HOUR, "d": DAY, "day": DAY}


@frozen()
class DayRange:
    """The days from one (month, day) to another, both included. 29 February ends February in any year."""

    first: tuple[int, int]
    last: tuple[int, int]

    def __post_init__(self) -> None:
        for month, day in (self.first, self.last):
            if not (1 <= month <= 12 and 1 <= day <= MONTH_LENGTHS[month - 1]):
                raise RainbowError(f"There is no day {day} in month {month}.")
        if self.first == (2, 29):
            raise RainbowError("A period cannot start on 29 February: most years have none.")

    @property
    def label(self) -> str:
        """Return the range as text, such as `1-10 Jul` or `15 Jun-30 Sep`."""
        (month, day), (last_month, last_day) = self.first, self.last
        if month == last_month and day <= last_day:
            return f"{day}-{last_day} {_SHORT_NAMES[month]}"
        return f"{day} {_SHORT_NAMES[month]}-{last_day} {_SHORT_NAMES[last_month]}"


def days_of_month(month: int) -> DayRange:
    return DayRange((month, 1), (month, MONTH_LENGTHS[month - 1]))


def _split_year_evenly(length: int) -> tuple[DayRange, ...]:
    """Split the year into parts of so many days. The leap day and the days left over lengthen a part."""
    starts = [date(2001, 1, 1) + timedelta(length * index) for index in range(365 // length)]
    ends = [start - timedelta(1) for start in (*starts[1:], date(2002, 1, 1))]
    return tuple(DayRange((a.month, a.day), (b.month, b.day)) for a, b in zip(starts, ends, strict=True))


PARTS_OF_YEAR: dict[str, tuple[DayRange, ...]] = {
    "month": tuple(days_of_month(month) for month in range(1, 13)),
    "decade": tuple(
        DayRange((month, first), (month, last))
        for month, length in enumerate(MONTH_LENGTHS, 1)
        for first, last in ((1, 10), (11, 20), (21, length))
    ),
    "week": _split_year_evenly(7),
    "pentad": _split_year_evenly(5),
}


def consecutive_months(first: int, count: int) -> tuple[int, ...]:
    return tuple((first - 1 + offset) % 12 + 1 for offset in range(count))


def parse_month(text: str) -> int:
    word = text.strip().lower()
    for number, name in enumerate(MONTH_NAMES, 1):
        if word.removeprefix("0") == str(number) or (len(word) >= 3 and name.lower().startswith(word)):
            return number
    raise RainbowError(f"'{text}' is not a month: give 1 to 12, or a name such as jul.")


def parse_months(text: str) -> tuple[int, ...]:
    """Parse a list or range of months, such as `7`, `6-9`, `nov-mar` or `12,1,2`."""
    months: list[int] = []
    for part in text.split(","):
        start, dash, end = part.partition("-")
        first = parse_month(start)
        count = (parse_month(end) - first) % 12 + 1 if dash else 1
        months += consecutive_months(first, count)
    return tuple(months)


def parse_days(text: str) -> DayRange:
    """Parse a range of days, such as `15jun-30sep` or `1-10 jul`."""
    match = re.fullmatch(r"(\d{1,2}) ?([a-z]*) ?- ?(\d{1,2}) ?([a-z]+)", text.strip().lower())
    if not match:
        raise RainbowError(f"'{text}' is not a range of days: write it as 15jun-30sep.")
    first_month, last_month = parse_month(match[2] or match[4]), parse_month(match[4])
    return DayRange((first_month, int(match[1])), (last_month, int(match[3])))


def month_runs(months: tuple[int, ...]) -> list[tuple[int, int]]:
    """Return the first and last month of each run of consecutive months."""
    runs: list[tuple[int, int]] = []
    for month in months:
        if runs and month == runs[-1][1] % 12 + 1:
            runs[-1] = (runs[-1][0], month)
        else:
            runs.append((month, month))
    return runs


def months_text(months: tuple[int, ...]) -> str:
    """Write months as they are typed in an option, such as `6-9,12`."""
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in month_runs(months))


def months_label(months: tuple[int, ...]) -> str:
    """Name a set of months, such as `July` or `Jun-Sep, Dec`."""
    if len(months) == 1:
        return MONTH_NAMES[months[0] - 1]
    return ", ".join(
        _SHORT_NAMES[a] if a == b else f"{_SHORT_NAMES[a]}-{_SHORT_NAMES[b]}" for a, b in month_runs(months)
    )


def parse_duration(text: str) -> int:
    """Parse a duration such as `10min`, `6h` or `3d` into minutes."""
    match = re.fullmatch(r"(\d{1,6}(?:\.\d+)?) ?([a-z]+?)s?", text.strip().lower())
    minutes = float(match[1]) * _MINUTES.get(match[2], 0) if match else 0
    if minutes < 1 or minutes != int(minutes):
        raise RainbowError(f"'{text}' is not a duration: write it as 10min, 6h or 3d.")
    return int(minutes)


def duration_text(minutes: int) -> str:
    """Write minutes as a duration is typed, such as `10min`, `6h` or `3d`."""
    unit = next(unit for unit in ("d", "h", "min") if minutes % _MINUTES[unit] == 0)
    return f"{minutes // _MINUTES[unit]}{unit}"


def duration_label(minutes: int) -> str:
    """Write a duration as an adjective, such as `3-day`."""
    unit = next(unit for unit in ("day", "hour", "minute") if minutes % _MINUTES[unit] == 0)
    return f"{minutes // _MINUTES[unit]}-{unit}"


def parse_time_step(text: str) -> TimeStep:
    if text == "month":
        return "month"
    return "decade" if text == "decade" else parse_duration(text)


def step_text(step: TimeStep) -> str:
    """Write a time step as it is typed, such as `1d` or `month`."""
    return step if isinstance(step, str) else duration_text(step)


def step_label(step: TimeStep) -> str:
    """Write a time step as an adjective, such as `daily` or `15-minute`."""
    if isinstance(step, str):
        return {"month": "monthly", "decade": "ten-day"}[step]
    return {DAY: "daily", HOUR: "hourly"}.get(step) or duration_label(step)
