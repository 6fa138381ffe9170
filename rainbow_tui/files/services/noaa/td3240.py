"""NOAA's hourly precipitation, TD-3240 (Hammer and Steurer, 2000), in its archive layout."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from operator import attrgetter

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import NumberedRow, check_limit
from rainbow_tui.files.read_options import MAX_ROWS
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.values.observations import Observations

_LINE = re.compile(r"HPD(\d{6})\d\dHPCPH[IT](\d{4})(\d\d)(\d{4})(\d{3})(.*)", re.ASCII)
_GROUP = re.compile(r"([012]\d)00[ 0](\d{5})(.)(.)", re.ASCII)
_HEADINGS = ["STATION", "DATE", "HOUR", "HPCP", "FLAG2", "HOURS"]
_UNKNOWN = "99999"
_DAY_TOTAL = 25
_TIME = attrgetter("station", "hour")


@dataclass(frozen=True)
class _Entry:
    line: int
    station: str
    hour: int
    """Counted from the start of the calendar."""
    value: str
    flag: str
    quality: str


def _entries(lines: list[str]) -> Iterator[_Entry]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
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
                yield _Entry(number, match[1], day * 24 + int(group[1]) - 1, *group.groups()[1:])


def _in_order(entries: Iterator[_Entry]) -> Iterator[_Entry]:
    """The zero that marks the start of a month gives way to rain in the same hour."""
    for _, group in groupby(sorted(entries, key=_TIME), key=_TIME):
        same = list(group)
        yield from [entry for entry in same if int(entry.value)] or same[:1]


def _row(entry: _Entry, span: int = 1) -> NumberedRow:
    day, hour = divmod(entry.hour, 24)
    cells = [entry.station, str(date.fromordinal(day)), str(hour + 1), entry.value, entry.quality, str(span)]
    return entry.line, cells


def _rows(lines: list[str]) -> Iterator[NumberedRow]:
    """A row for each hour that is wet or unknown. Flags open and close periods of unknown hours."""
    yield 0, _HEADINGS
    opened: _Entry | None = None
    previous: _Entry | None = None
    unknown = 0
    for entry in _in_order(_entries(lines)):
        if previous and previous.station != entry.station:
            opened = previous = None
        # M comes in pairs around a missing period; a lone one stands for its own hour.
        if opened and opened.flag == "M" and entry.flag != "M":
            opened = None
        if opened and previous:
            unknown += entry.hour - previous.hour
            check_limit(unknown, MAX_ROWS // 10, "unknown hours")
            for hour in range(previous.hour + 1, entry.hour):
                yield _row(replace(entry, hour=hour, value=_UNKNOWN))
        span = 1
        if entry.flag == "A" and entry.value != _UNKNOWN:
            begun = opened is not None and opened.flag in "a,"
            span = entry.hour - opened.hour + 1 if opened and begun else 1
            entry, opened = entry if begun else replace(entry, value=_UNKNOWN), None
        elif entry.flag in "a,[{]}M":
            closes = entry.flag in "]}" or (entry.flag == "M" and opened is not None)
            continues = opened is not None and opened.flag in "a," and entry.flag in "a,"
            opened = None if closes else opened if continues else entry
            entry = replace(entry, value=_UNKNOWN)
        elif entry.flag != "A":
            opened = None
        yield _row(entry, span)
        previous = entry


def _unpack(text: bytes) -> Iterator[NumberedRow] | None:
    if _LINE.match(text[:2000].decode(errors="replace").lstrip('\n"')):
        return _rows(text.decode(errors="replace").split("\n"))
    return None


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    return replace(
        found,
        flagged=found.text("flag2").map(lambda flag: flag in ("Q", "q", "R")),
        span=found.text("hours").map(
            lambda hours: int(hours) if re.fullmatch("[0-9]{1,8}", hours) else 1, np.int32
        ),
        step=60,
    )


SERVICE = Service(
    "NOAA TD-3240",
    lambda table: list(table.names) == _HEADINGS,
    {"hpcp": Variable("rain", "0.01 in")},
    missing=(_UNKNOWN,),
    roles={"station": "station", "date": "date", "hour": "hour", "flag2": "ignore", "hours": "ignore"},
    amend=_amend,
    unpack=_unpack,
    ends_steps=True,
    omits_dry=True,
)
