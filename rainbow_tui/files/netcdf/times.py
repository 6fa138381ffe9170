"""When each value of a file is for, and the regular steps that all the files make together."""

import re
import warnings
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, HOUR, TimeStep
from rainbow_tui.engine.dated.record import Floats, Integers, step_numbers, step_starts, years_of
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.words import quoted
from rainbow_tui.files.netcdf.calendars import CALENDARS, MODEL_MONTHS, STANDARD, calendar_minutes, real_times
from rainbow_tui.files.netcdf.datasets import numbers_of, text_of

if TYPE_CHECKING:
    from xarray import Dataset

StepOrYear = TimeStep | Literal["year"]

_MINUTES = {"nanosecond": 1 / 6e10, "microsecond": 1 / 6e7, "millisecond": 1 / 6e4, "second": 1 / 60}
_MINUTES |= {"sec": 1 / 60, "minute": 1, "min": 1, "hour": HOUR, "hr": HOUR, "h": HOUR, "day": DAY, "d": DAY}
_MONTHS = {"month": 1, "year": 12}
_SINCE = re.compile(r"([a-z]+?)s? +since +(.+)", re.IGNORECASE)
_FURTHEST = 8000 * 365 * DAY


@dataclass(frozen=True, eq=False)
class TimeAxis:
    dimension: str
    minutes: Integers
    """From 1970, in the file's own calendar."""
    calendar: str
    width: float = 0
    """Of a step in minutes, if the file gives bounds. The stamps are then their middles."""


@dataclass(frozen=True)
class Timeline:
    """Regular steps, numbered as a `Record` numbers them. Years are numbered as themselves."""

    step: StepOrYear
    calendar: str
    first: int = 0
    size: int = 0

    def numbers(self, minutes: Integers) -> Integers:
        if isinstance(self.step, int):
            return minutes // self.step
        times = real_times(minutes, self.calendar)
        return years_of(times) if self.step == "year" else step_numbers(times, self.step)

    def edges(self, start: int, stop: int) -> Integers:
        """The minute at which each of these steps starts, and that at which the last one ends."""
        numbers = np.arange(start, stop + 1) + self.first
        if isinstance(self.step, int):
            return numbers * self.step
        times = (numbers - 1970).astype("M8[Y]") if self.step == "year" else step_starts(numbers, self.step)
        return calendar_minutes(times, self.calendar)

    def spanning(self, minutes: Integers) -> "Timeline":
        first, last = self.numbers(np.array([minutes.min(), minutes.max()])).tolist()
        return replace(self, first=first, size=last - first + 1)


def time_variable(dataset: "Dataset", name: str) -> str | None:
    """That of the variable `name`. In a forecast, the time of validity goes before that of the run."""
    own = set(dataset.variables[name].dims)
    found = [
        (text_of(variable, "standard_name") != "time", other not in own, str(other))
        for other, variable in dataset.variables.items()
        if variable.ndim == 1
        and set(variable.dims) <= own
        and variable.dtype.kind in "iuf"
        and (_SINCE.fullmatch(text_of(variable, "units")) or str(other).lower() == "year")
    ]
    return min(found)[2] if found else None


def stamps_of(dataset: "Dataset", name: str) -> TimeAxis:
    time = dataset.variables[name]
    given = text_of(time, "calendar").lower()
    if given not in CALENDARS:
        raise RainbowError(f"Its calendar, {quoted(given)}, is not one that can be read.")
    values, calendar = numbers_of(time), CALENDARS[given]
    since = _SINCE.fullmatch(text_of(time, "units"))
    unit, origin = (since[1].lower(), since[2]) if since else ("year", "1970-01-01")
    edges = dataset.variables.get(text_of(time, "bounds"))
    width = 0.0
    if edges is not None and edges.shape == (values.size, 2) and since:
        own = _SINCE.fullmatch(text_of(edges, "units")) or since
        unit, origin = own[1].lower(), own[2]
        bounds = numbers_of(edges)
        values, width = bounds.mean(axis=1), float(np.median(np.ptp(bounds, axis=1))) if values.size else 0
    if unit in _MONTHS:
        # Months have no fixed length: those who count in them mean the months of the real calendar.
        days = (values if since else values - 1970) * _MONTHS[unit] * 30 + _days_from_1970(origin, "360_day")
        minutes = real_times(_whole(days * DAY), "360_day").astype(np.int64)
        return TimeAxis(str(time.dims[0]), minutes, STANDARD, width * _MONTHS[unit] * 30 * DAY)
    if unit not in _MINUTES:
        raise RainbowError(f"Its times are in {quoted(text_of(time, 'units'))}, which cannot be read.")
    minutes = _whole(values * _MINUTES[unit] + _days_from_1970(origin, calendar) * DAY)
    calendar = calendar if calendar in MODEL_MONTHS else STANDARD
    return TimeAxis(str(time.dims[0]), minutes, calendar, width * _MINUTES[unit])


def _days_from_1970(origin: str, calendar: str) -> float:
    import cftime

    # A bare year, or a year and month, stands for its first day.
    whole_date = origin if " " in origin else origin + "-1" * (2 - origin.split()[0].count("-"))
    try:
        with warnings.catch_warnings(action="ignore"):
            epoch = cftime.datetime(1970, 1, 1, calendar=calendar)
            return -float(cftime.date2num(epoch, f"days since {whole_date}", calendar))
    except (ValueError, TypeError, OverflowError) as error:
        raise RainbowError(f"Its times are counted from {quoted(origin)}, which is not a date.") from error


def _whole(minutes: Floats) -> Integers:
    if not (np.abs(minutes) < _FURTHEST).all():
        raise RainbowError("Some of its times are missing, or are thousands of years away.")
    return np.rint(minutes).astype(np.int64)


def step_of(minutes: Integers, width: float, calendar: str) -> StepOrYear:
    """From the usual gap between the times. Bounds tell a month of each year from a whole year."""
    distinct = np.unique(minutes)
    if distinct.size < 2:
        raise RainbowError("It holds a single time. Name all the files with a pattern, such as 'rain-*.nc'.")
    gaps = np.diff(distinct)
    gap = int(np.quantile(gaps, 0.5, method="lower"))
    if 27 * DAY <= (width or gap) <= 32 * DAY and gap >= 27 * DAY:
        return "month"
    if gap >= 355 * DAY:
        return "year"
    decades = step_numbers(real_times(distinct, calendar), "decade")
    if 8 * DAY <= gap <= 11 * DAY and np.diff(decades).all() and np.ptp(gaps):
        return "decade"
    if gap > DAY or DAY % gap:
        raise RainbowError(
            f"Its times are {gap / DAY:.3g} days apart. A time step must be a year, a month, a decade, a day "
            "or an even part of a day."
        )
    return gap
