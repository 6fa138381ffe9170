"""Read the daily weather files of SWAT, of SWAT+, and those that their editors import."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.words import PARAMETER_WORDS, heading_key
from rainbow_tui.files.services.service import RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import (
    PLAIN_HEADINGS,
    UnpackedRows,
    consecutive_lines,
    iter_iso_dates_from,
    malformed_line_error,
    non_blank_lines,
    split_rows,
)

_DATE_WIDTH, _VALUE_WIDTH = 7, 5
_HEAD_LINES = 4
_DAY = r"\d{4}[ \d]{2}\d"
_GAUGES = rf"{_DAY}(?:[ \d-]{{3}}\.\d)+\s*"
_PART_OF_DAY = rf"{_DAY}[ \d]\d:\d\d"
_ONLY_DAILY = "It is a SWAT file with steps shorter than a day. Save it as a table of times and depths."


def _is_swat_text(head: str) -> bool:
    lines = head.split("\n", _HEAD_LINES + 1)
    if len(lines) <= _HEAD_LINES or lines[_HEAD_LINES - 1][:4].isdigit():
        return False
    first = lines[_HEAD_LINES]
    # Another aligned table may fit the columns, so look for values that touch or SWAT's own headings.
    marked = lines[1][:3].lower() == "lat" or lines[3][:4].lower() == "elev" or " " not in first.strip()
    return marked and bool(re.fullmatch(_GAUGES, first) or re.match(_PART_OF_DAY, first))


def _name_gauge_columns(lines: list[str], count: int) -> list[str]:
    """Return a heading for each column of a SWAT file, in which temperatures have two for each station."""
    if count % 2 == 0 and (
        count == 2 * len(re.findall(r"[\d.]+", lines[3])) or re.match(r"(?i)\W*(tmp|temp)", lines[0])
    ):
        return [f"{name} {gauge + 1}" for gauge in range(count // 2) for name in ("tmax", "tmin")]
    names = [name.strip() for name in lines[0].removeprefix("Station").split(",") if name.strip()]
    keys = set(map(heading_key, names)) - {*PLAIN_HEADINGS, *PARAMETER_WORDS}
    listed = lines[0].startswith("Station") and len(keys) == len(names) == count
    return names if listed else [f"gauge {gauge + 1}" for gauge in range(count)]


def _parse_fixed_width_swat_rows(lines: list[str], count: int) -> Iterator[NumberedRow]:
    end = _DATE_WIDTH + count * _VALUE_WIDTH
    for number, line in non_blank_lines(lines, _HEAD_LINES):
        if len(line.rstrip()) != end or not re.match(_DAY, line):
            raise malformed_line_error(number, line, "SWAT")
        values = [line[at : at + _VALUE_WIDTH] for at in range(_DATE_WIDTH, end, _VALUE_WIDTH)]
        yield number, [*values, line[:4], line[4:_DATE_WIDTH]]


def _parse_swat_weather_file(lines: list[str]) -> UnpackedRows:
    """Rewrite a SWAT file as a table with the time last, so that a column's position is its gauge number."""
    if re.match(_PART_OF_DAY, lines[_HEAD_LINES]):
        raise RainbowError(_ONLY_DAILY)
    count = (len(lines[_HEAD_LINES].rstrip()) - _DATE_WIDTH) // _VALUE_WIDTH
    headings = [*_name_gauge_columns(lines, count), "year", "day of year"]
    return UnpackedRows(headings, _parse_fixed_width_swat_rows(lines, count))


def _parse_swat_plus_weather_file(lines: list[str]) -> UnpackedRows:
    at = next(at for at, line in enumerate(lines) if "nbyr" in line.lower())
    days = list(non_blank_lines(lines, at + 1))[1:]
    width = len(days[0][1].split()) if days else 3
    if width > 4:
        raise RainbowError(_ONLY_DAILY)
    is_rain = bool(re.search("pcp|precip|rain", " ".join(lines[:at]).lower()))
    names = ["tmax 1", "tmin 1"] if width == 4 else ["pcp" if is_rain else "value"]
    rows = split_rows(days, len(names) + 2, "SWAT+")
    return UnpackedRows(["year", "day of year", *names], rows, anonymous=names == ["value"])


def _parse_gauge_start_date(head: str) -> date | None:
    """Return the start date if a text is a SWAT gauge file: a date alone, then a value on each line."""
    if not head[:8].isdigit():
        return None
    start = re.match(
        r"((?:1[89]|2[01])\d\d)(\d\d)(\d\d)[ \t,]*(?:\n+ *-?\d{0,4}(?:[.,]\d+)?[ \t,]*(?<!\n)){2}\n", head
    )
    try:
        return date(*map(int, start.groups())) if start else None
    except ValueError:
        return None


def _parse_swat_gauge_file(lines: list[str]) -> UnpackedRows:
    first = date.fromisoformat(f"{lines[0][:4]}-{lines[0][4:6]}-{lines[0][6:8]}")
    values = zip(consecutive_lines(lines, 1), iter_iso_dates_from(first), strict=False)
    rows = ((number, [line.strip(" \t,"), day]) for (number, line), day in values)
    note = f"The values were taken as daily from {first}, the date on the first line, as SWAT does."
    return UnpackedRows(("value", "date"), rows, notes=[note], anonymous=True)


SERVICE = Service(
    "SWAT",
    {r"t(max|min) \d+": TEMPERATURE, ".*": RAIN_MM},
    missing=("-99", "-99.9", "-999"),
    begins=_is_swat_text,
    unpack=_parse_swat_weather_file,
    decimal_point=True,
    side_by_side=True,
)
PLUS = replace(
    SERVICE,
    name="SWAT+",
    begins=lambda head: "nbyr" in head[:500].lower() and re.search(r"(?im)^\s*nbyr\s+tstep", head[:500]),
    unpack=_parse_swat_plus_weather_file,
    side_by_side=False,
)
GAUGE = replace(SERVICE, begins=_parse_gauge_start_date, unpack=_parse_swat_gauge_file)
