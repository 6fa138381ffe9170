"""Read NOAA's hourly precipitation: TD-3240 (Hammer and Steurer, 2000), as archived or as ordered in CSV.

Its successor, version 2, has a row for each day and is read in the same terms. See its readme.csv.txt.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.dated.periods import HOUR
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import NumberedRow, check_limit
from rainbow_tui.files.read_options import MAX_ROWS
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, non_blank_lines, numbered_rows_under
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.text.typed_numbers import parse_number
from rainbow_tui.files.values.dates import read_dates
from rainbow_tui.files.values.observations import Observations

_LINE = re.compile(r"HPD(\d{6})\d\dHPCPH[IT](\d{4})(\d\d)(\d{4})(\d{3})(.*)", re.ASCII)
_GROUP = re.compile(r"([012]\d)00[ 0](\d{5})(.)(.)", re.ASCII)
_HEADINGS = ("STATION", "DATE", "HOUR", "HPCP", "FLAG2", "HOURS")
_UNKNOWN = "99999"
_UNKNOWN_IN_VERSION_2 = "-9999"
_HOURS = [str(hour) for hour in range(1, 25)]
_UNIT_BY_UNKNOWN = {99999.0: "0.01 in", 999.99: "in", 25399.75: "mm"}
"""An order's code for an unknown hour is converted with its values, and so betrays their unit."""
_UNIX_DAY = date(1970, 1, 1).toordinal()
_FAILED = ("Q", "q", "R")
_DAY_TOTAL = 25
_STATION_AND_HOUR = attrgetter("station", "hour")


class _HourlyEntry(NamedTuple):
    """This is one hour's rain at a station, with its flags, as a TD-3240 file lists it."""

    line: int
    station: str
    hour: int
    """Hours are counted from the start of the calendar."""
    value: str
    flag: str
    quality: str


def _parse_archive_entries(lines: list[str]) -> Iterator[_HourlyEntry]:
    """Yield the hourly entries in the fixed-width lines of a TD-3240 file, without the daily totals."""
    for number, line in non_blank_lines(lines):
        wrong = RainbowError(f"Line {number} is not in the layout of TD-3240, as the first line is.")
        if not (match := _LINE.fullmatch(line.strip('"'))):
            raise wrong
        try:
            day = date(int(match[2]), int(match[3]), int(match[4])).toordinal()
        except ValueError:
            raise wrong from None
        for at in range(0, 12 * int(match[5]), 12):
            group = _GROUP.fullmatch(match[6][at : at + 12].ljust(12))
            if not group or not 1 <= int(group[1]) <= _DAY_TOTAL:
                raise wrong
            if int(group[1]) != _DAY_TOTAL:
                yield _HourlyEntry(number, match[1], day * 24 + int(group[1]) - 1, *group.groups()[1:])


def _sort_entries(entries: Iterator[_HourlyEntry]) -> Iterator[_HourlyEntry]:
    """Sort hourly entries by station and time. The zero that opens a month gives way to rain in its hour."""
    for _, group in groupby(sorted(entries, key=_STATION_AND_HOUR), key=_STATION_AND_HOUR):
        same = list(group)
        yield from [entry for entry in same if entry.value.strip("0.,")] or same[:1]


def _hourly_entry_to_row(entry: _HourlyEntry, span: int = 1) -> NumberedRow:
    day, hour = divmod(entry.hour, 24)
    cells = [entry.station, str(date.fromordinal(day)), str(hour + 1), entry.value, entry.quality, str(span)]
    return entry.line, cells


def _expand_flagged_periods(entries: Iterator[_HourlyEntry]) -> Iterator[NumberedRow]:
    """Yield a row for each wet or unknown hour, filling the unknown periods that flags open and close."""
    opened: _HourlyEntry | None = None
    previous: _HourlyEntry | None = None
    unknown = 0
    for entry in _sort_entries(entries):
        if previous and previous.station != entry.station:
            opened = previous = None
        # M comes in pairs around a missing period; a lone one stands for its own hour.
        if opened and opened.flag == "M" and entry.flag != "M":
            opened = None
        if opened and previous:
            unknown += entry.hour - previous.hour
            check_limit(unknown, MAX_ROWS // 10, "unknown hours")
            for hour in range(previous.hour + 1, entry.hour):
                yield _hourly_entry_to_row(entry._replace(hour=hour, value=_UNKNOWN))
        span = 1
        if entry.flag == "A" and entry.value != _UNKNOWN:
            begun = opened is not None and opened.flag in "a,"
            span = entry.hour - opened.hour + 1 if opened and begun else 1
            entry, opened = entry if begun else entry._replace(value=_UNKNOWN), None
        elif entry.flag in "a,[{]}M":
            closes = entry.flag in "]}" or (entry.flag == "M" and opened is not None)
            continues = opened is not None and opened.flag in "a," and entry.flag in "a,"
            opened = None if closes else opened if continues else entry
            entry = entry._replace(value=_UNKNOWN)
        elif entry.flag != "A":
            opened = None
        yield _hourly_entry_to_row(entry, span)
        previous = entry


def _parse_order_entries(table: SourceTable) -> Iterator[_HourlyEntry]:
    """Yield the hourly entries of a CSV ordered from NOAA, in which 00:00 ends the day before."""
    when = read_dates(table, table.keys.index("date"), warnings=[])
    dated = when.is_readable() & (when.day > 0) & (when.minute >= 0)
    dated[dated] = when.take(dated).is_calendar_day()
    hours = when.minutes() // HOUR + _UNIX_DAY * 24 - 1
    rows = numbered_rows_under(
        table, "station", "hpcp", "measurement flag", "quality flag", "hpcp attributes"
    )
    flagless = not _has_flag_column(table)
    last_station, opened = None, False
    for (line, cells), hour, is_dated in zip(rows, hours.tolist(), dated.tolist(), strict=True):
        station, value, flag, quality, both = cells
        if value.upper() == "HPCP" or not (is_dated or value):
            continue
        if not is_dated:
            raise RainbowError(f"Line {line} has no date with its hour. Correct or remove it.")
        if both:
            flag, _, quality = both.rpartition(",")
        unknown = parse_number(value) in _UNIT_BY_UNKNOWN
        if flagless:
            # Unknown hours come in pairs around a gap, or one opens a total over hours.
            if opened:
                flag, opened = "]" if unknown else "A", False
            else:
                flag, opened = "a" if unknown else "", unknown
        # An order that starts at midnight holds one hour of the month before, which must not pass for dry.
        if station == last_station or hour % 24 < 23 or date.fromordinal(hour // 24 + 1).day > 1:
            yield _HourlyEntry(line, station, hour, _UNKNOWN if unknown else value, flag[:1] or " ", quality)
        last_station = station


def _has_flag_column(table: SourceTable) -> bool:
    return table.find_column("measurement flag", "hpcp attributes") is not None


def _rebuild_hourly_order(table: SourceTable) -> UnpackedRows:
    """Rewrite an order of NOAA's hourly rain as a plain table, with the unit that its missing code shows."""
    numbers = set(map(parse_number, table.distinct_cells(table.keys.index("hpcp")).texts))
    units = [unit for code, unit in _UNIT_BY_UNKNOWN.items() if code in numbers]
    if len(units) > 1:
        raise RainbowError(f"It joins orders in {' and in '.join(units)}. Keep one unit in a file.")
    unit = "".join(units)
    rows = ((line, [*cells, unit]) for line, cells in _expand_flagged_periods(_parse_order_entries(table)))
    note = "The file lacks NOAA's flags, so its gaps and totals over hours were told by their codes alone."
    return UnpackedRows((*_HEADINGS, "UNIT"), rows, notes=[] if _has_flag_column(table) else [note])


def _is_noaa_hourly_order_table(table: SourceTable) -> bool:
    if not {"station", "date", "hpcp"} <= set(table.keys):
        return False
    return _has_flag_column(table) or any(cell.startswith("COOP:") for cell in table.sample_under("station"))


def _split_days_into_hours(table: SourceTable) -> Iterator[NumberedRow]:
    """Yield a row for each hour. The flag `a` opens a total over hours, a dot continues it, `A` closes it."""
    names = ("station", "date") if "date" in table.keys else ("stnid", "year month day")
    hourly = (f"hr{hour:02}{part}" for hour in range(24) for part in ("val", "mf", "qf"))
    gathered = 0
    for line, (station, day, *cells) in numbered_rows_under(table, *names, *hourly):
        if not day[:1].isdigit():
            continue
        for hour, value, flag, quality in zip(_HOURS, cells[::3], cells[1::3], cells[2::3], strict=True):
            span = 1
            if flag == "A" or quality == "A":
                # With no start, nothing says how many hours it covers.
                span, value = gathered + 1, value if gathered else _UNKNOWN_IN_VERSION_2
            gathered = gathered + 1 if flag in ("a", ".") else 0
            yield line, [station, day, hour, value, "" if quality in ("", "A") else "Q", str(span)]


def _apply_hourly_flags(obs: Observations) -> Observations:
    """Flag the hours that failed NOAA's checks, and record how many hours each value covers."""
    failed = obs.cells_under("flag2").map(lambda flag: flag in _FAILED)
    return replace(obs, flagged=failed, span=obs.cells_under("hours").map(int, np.int32), step=HOUR)


ARCHIVE = Service(
    "NOAA TD-3240",
    {"hpcp": Variable("rain", "0.01 in")},
    missing=(_UNKNOWN,),
    roles={"flag2": "ignore", "hours": "ignore"},
    amend=_apply_hourly_flags,
    begins=lambda head: _LINE.match(head.lstrip('\n"')),
    unpack=lambda lines: UnpackedRows(_HEADINGS, _expand_flagged_periods(_parse_archive_entries(lines))),
    ends_steps=True,
    omits_dry=True,
)
ORDER = replace(
    ARCHIVE,
    recognises=_is_noaa_hourly_order_table,
    variables={"hpcp": Variable("rain", "")},
    begins=None,
    rebuild=_rebuild_hourly_order,
    units=("mm", "in", "0.01 in"),
)
VERSION_2 = replace(
    ARCHIVE,
    name="NOAA hourly precipitation, version 2",
    recognises=lambda table: (
        "hr00val" in table.keys and table.find_column("date", "year month day") is not None
    ),
    missing=(_UNKNOWN_IN_VERSION_2,),
    begins=None,
    rebuild=lambda table: UnpackedRows(_HEADINGS, _split_days_into_hours(table)),
    omits_dry=False,
)
