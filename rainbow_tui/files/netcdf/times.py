"""Read the times of a file's values, and find the regular steps that all the files make together."""

import re
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, HOUR, TimeStep
from rainbow_tui.engine.dated.record import (
    Floats,
    Integers,
    calendar_years_of,
    month_starts,
    step_numbers,
    step_starts,
)
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.words import quote_text
from rainbow_tui.files.netcdf.calendars import (
    CALENDARS,
    MODEL_MONTHS,
    STANDARD,
    to_calendar_minutes,
    to_real_dates,
)
from rainbow_tui.files.netcdf.datasets import attribute_text, unpacked_values

if TYPE_CHECKING:
    from xarray import Dataset, Variable

StepOrYear = TimeStep | Literal["year"]

_MINUTES = {"nanosecond": 1 / 6e10, "microsecond": 1 / 6e7, "millisecond": 1 / 6e4, "second": 1 / 60}
_MINUTES |= {"sec": 1 / 60, "minute": 1, "min": 1, "hour": HOUR, "hr": HOUR, "h": HOUR, "day": DAY, "d": DAY}
_MONTHS = {"month": 1, "year": 12}
_SINCE = re.compile(r"([a-z]+?)s? +since +(.+)", re.IGNORECASE)
_ZONED = re.compile(r"(.+:[\d.]+|.+-\d+(?= [-+])) *(?:UTC|GMT)? *([-+ ])(\d\d?):?(\d\d)?")
# Astronomers count their Julian days from noon.
_JULIAN_DAY_OF_1970 = 2_440_587.5
_FURTHEST = 8000 * 365 * DAY


@frozen(eq=False)
class TimeAxis:
    """The times of one NetCDF file's values."""

    dimension: str
    minutes: Integers
    """The minutes from 1970, in UTC and in the file's own calendar."""
    calendar: str
    width: float = 0
    """The length of a step in minutes, if the file gives bounds. The times are then their middles."""
    zone: int = 0
    """The minutes by which the file's own clock is ahead of UTC."""


@frozen()
class Timeline:
    """A range of regular time steps, numbered as in a `Record`. Years are numbered as themselves."""

    step: StepOrYear
    calendar: str
    first: int = 0
    size: int = 0

    def positions_at(self, minutes: Integers) -> Integers:
        """Return the position of the step that holds each time, which is in minutes from 1970."""
        if isinstance(self.step, int):
            return minutes // self.step - self.first
        times = to_real_dates(minutes, self.calendar)
        numbers = calendar_years_of(times) if self.step == "year" else step_numbers(times, self.step)
        return numbers - self.first

    def edges(self, start: int, stop: int) -> Integers:
        """Return the minute at which each of these steps starts, and that at which the last one ends."""
        numbers = np.arange(start, stop + 1) + self.first
        if isinstance(self.step, int):
            return numbers * self.step
        times = (numbers - 1970).astype("M8[Y]") if self.step == "year" else step_starts(numbers, self.step)
        return to_calendar_minutes(times, self.calendar)

    def spanning(self, minutes: Integers) -> "Timeline":
        """Return a timeline with the same step that runs from the earliest of these times to the latest."""
        first, last = self.positions_at(np.array([minutes.min(), minutes.max()])).tolist()
        return replace(self, first=self.first + first, size=last - first + 1)


def time_variable(dataset: "Dataset", name: str) -> str | None:
    """Return the name of a variable's time coordinate. In a forecast the time of validity is preferred."""
    dimensions = set(dataset.variables[name].dims)
    candidates = [
        (
            notation not in ("since", "year"),
            attribute_text(variable, "standard_name") != "time",
            other not in dimensions,
            str(other),
        )
        for other, variable in dataset.variables.items()
        if variable.ndim == 1
        and set(variable.dims) <= dimensions
        and variable.dtype.kind in "iuf"
        and (notation := _time_notation(str(other), variable))
    ]
    return min(candidates)[-1] if candidates else None


def _time_notation(name: str, variable: "Variable") -> Literal["since", "year", "julian_day", "date"] | None:
    """Tell how a variable writes times, or return None if it holds none."""
    units = attribute_text(variable, "units")
    if _SINCE.fullmatch(units):
        return "since"
    if name.lower() == "year":
        return "year"
    if re.fullmatch("julian[ _]days?", units.lower()):
        return "julian_day"
    return "date" if name.lower() == "date" and variable.dims == (name,) else None


def read_time_axis(dataset: "Dataset", name: str) -> TimeAxis:
    """Read a time coordinate as minutes from 1970, by its unit, calendar and bounds."""
    time = dataset.variables[name]
    calendar_name = attribute_text(time, "calendar").lower()
    if calendar_name not in CALENDARS:
        raise RainbowError(f"Its calendar, {quote_text(calendar_name)}, is not one that can be read.")
    values, calendar = unpacked_values(time), CALENDARS[calendar_name]
    if (notation := _time_notation(name, time)) in ("date", "julian_day"):
        read = _minutes_of_dates if notation == "date" else _minutes_of_julian_days
        return TimeAxis(str(time.dims[0]), read(values), STANDARD)
    since = _SINCE.fullmatch(attribute_text(time, "units"))
    unit, origin = (since[1].lower(), since[2]) if since else ("year", "1970-01-01")
    edges = dataset.variables.get(attribute_text(time, "bounds"))
    width = 0.0
    if edges is not None and edges.shape == (values.size, 2) and since:
        bounds_since = _SINCE.fullmatch(attribute_text(edges, "units")) or since
        unit, origin = bounds_since[1].lower(), bounds_since[2]
        bounds = unpacked_values(edges)
        values, width = bounds.mean(axis=1), float(np.median(np.ptp(bounds, axis=1))) if values.size else 0
    origin, zone = _split_time_zone(origin)
    if unit in _MONTHS:
        # Months have no fixed length: those who count in them mean the months of the real calendar.
        days = (values if since else values - 1970) * _MONTHS[unit] * 30 + _days_from_1970(origin, "360_day")
        minutes = to_real_dates(_round_to_minutes(days * DAY), "360_day").astype(np.int64)
        return TimeAxis(str(time.dims[0]), minutes, STANDARD, width * _MONTHS[unit] * 30 * DAY)
    if unit not in _MINUTES:
        raise RainbowError(
            f"Its times are in {quote_text(attribute_text(time, 'units'))}, which cannot be read."
        )
    minutes = _round_to_minutes(values * _MINUTES[unit] + _days_from_1970(origin, calendar) * DAY - zone)
    calendar = calendar if calendar in MODEL_MONTHS else STANDARD
    return TimeAxis(str(time.dims[0]), minutes, calendar, width * _MINUTES[unit], zone)


def _minutes_of_dates(numbers: Floats) -> Integers:
    """Convert dates that are written as numbers, such as 20010131, to minutes from 1970."""
    if ((numbers >= 1e7) & (numbers < 1e8)).all():
        whole = numbers.astype(np.int64)
        years, months, days = whole // 10_000, whole // 100 % 100, whole % 100
        times = month_starts(years, months) + ((days - 1) * DAY).astype("m8[m]")
        if (times.astype("M8[M]").astype(np.int64) % 12 + 1 == months).all():
            return to_calendar_minutes(times, STANDARD)
    raise RainbowError("Its dates have no unit such as 'days since 1980-1-1', and are not all like 19800131.")


def _minutes_of_julian_days(days: Floats) -> Integers:
    """Convert astronomical day numbers to minutes from 1970. Days of the year go by the same name."""
    if (days < 1e6).any():
        raise RainbowError("Its Julian days name no year. Give them a unit such as 'days since 1980-1-1'.")
    return _round_to_minutes((days - _JULIAN_DAY_OF_1970) * DAY)


def _split_time_zone(origin: str) -> tuple[str, int]:
    """Split an origin into its local time and its zone's minutes. cftime misses a zone such as -6:00."""
    if not (zoned := _ZONED.fullmatch(origin)):
        return origin, 0
    local, sign, hours, minutes = zoned.groups("0")
    return local.strip(), (int(hours) * HOUR + int(minutes)) * (-1 if sign == "-" else 1)


def _days_from_1970(origin: str, calendar: str) -> float:
    """Return the days from 1970 to the date from which a file counts its times."""
    import cftime

    # A bare year, or a year and month, stands for its first day.
    whole_date = origin if " " in origin else origin + "-1" * (2 - origin.split()[0].count("-"))
    try:
        with warnings.catch_warnings(action="ignore"):
            epoch = cftime.datetime(1970, 1, 1, calendar=calendar)
            return -float(cftime.date2num(epoch, f"days since {whole_date}", calendar))
    except (ValueError, TypeError, OverflowError) as error:
        raise RainbowError(
            f"Its times are counted from {quote_text(origin)}, which is not a date."
        ) from error


def _round_to_minutes(minutes: Floats) -> Integers:
    """Round times to whole minutes, and refuse any that are missing or absurdly far away."""
    if not (np.abs(minutes) < _FURTHEST).all():
        raise RainbowError("Some of its times are missing, or are thousands of years away.")
    return np.rint(minutes).astype(np.int64)


def infer_axis_step(minutes: Integers, width: float, calendar: str) -> StepOrYear:
    """Infer the time step from the median gap. Bounds tell a month of each year from a whole year."""
    distinct = np.unique(minutes)
    if distinct.size < 2:
        raise RainbowError("It holds a single time. Name all the files with a pattern, such as 'rain-*.nc'.")
    gaps = np.diff(distinct)
    gap = int(np.quantile(gaps, 0.5, method="lower"))
    if 27 * DAY <= (width or gap) <= 32 * DAY and gap >= 27 * DAY:
        return "month"
    if gap >= 355 * DAY:
        return "year"
    decades = step_numbers(to_real_dates(distinct, calendar), "decade")
    if 8 * DAY <= gap <= 11 * DAY and np.diff(decades).all() and np.ptp(gaps):
        return "decade"
    if gap > DAY or DAY % gap:
        raise RainbowError(
            f"Its times are {gap / DAY:.3g} days apart. A time step must be a year, a month, a decade, a day "
            "or an even part of a day."
        )
    return gap
