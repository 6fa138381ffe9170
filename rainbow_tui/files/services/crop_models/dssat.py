"""Read DSSAT's .WTH files, in which each value ends under its heading, and may be blank or carry a letter."""

import re
from collections.abc import Iterator

import numpy as np

from rainbow_tui.engine.messages import Message
from rainbow_tui.engine.notices import Notice
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import OTHER_EVAPORATION, RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import UnpackedRows, malformed_line_error, non_blank_lines
from rainbow_tui.files.values.dates import expand_two_digit_years

_HEADINGS = r"(?m)^@[ \t]*(?:DATE|WEYR +WEDAY)\b.*\b(?:RAIN|TMAX)\b"
_CELL = r"(-?[0-9]*\.?[0-9]+\.?(?:[eE][-+][0-9]{2}\b)?)[A-Za-z]?|(\S+)"
_SHIFTS = (-2, 2, -1, 1, 0)
"""A value may end this far from the end of its heading. A later shift is the stronger claim."""


def _match_cells_to_headings(line: str, names: list[str], by_end: dict[int, str]) -> dict[str, str] | None:
    """Match a line's values to headings by order, or by position if any is blank. Return None if in doubt."""
    matches = list(re.finditer(_CELL, line))
    if len(matches) != len(names):
        last = max(by_end)
        matches = [cell for cell in matches if cell.start() < last - 1]
        names = [by_end.get(cell.end(cell.lastindex or 0), "") for cell in matches]
    cells = {name: cell[1] or cell[2] for name, cell in zip(names, matches, strict=True)}
    return None if "" in cells or len(cells) < len(matches) else cells


def _parse_dssat_days(lines: list[str]) -> Iterator[tuple[int, str, dict[str, str]]]:
    """Yield each day's line number, station and cells from a DSSAT file, or from several that were joined."""
    station, names, by_end = "", list[str](), dict[int, str]()
    for number, whole in non_blank_lines(lines):
        line = whole.partition("!")[0]
        if line.startswith("@"):
            headings = list(re.finditer(r"[^@\s]+", line))
            names = [heading[0] for heading in headings]
            by_end = {heading.end() + shift: heading[0] for shift in _SHIFTS for heading in headings}
        elif not line.strip() or line[0] in "*$":
            continue
        elif "INSI" in names:
            code = line.split()[0]
            station = "" if "." in code else code
        elif "DATE" in names or "WEYR" in names:
            cells = _match_cells_to_headings(line, names, by_end) or {}
            cells.setdefault("DATE", cells.pop("WEYR", "?") + cells.pop("WEDAY", "?").zfill(3))
            if not re.fullmatch("[0-9]{1,7}", cells["DATE"]):
                raise malformed_line_error(number, line, "DSSAT")
            yield number, station, cells


def _parse_dssat_weather_file(lines: list[str]) -> UnpackedRows:
    days = list(_parse_dssat_days(lines))
    names = [name for name in dict.fromkeys(name for *_, cells in days for name in cells) if name != "DATE"]
    years, numbers = np.divmod(np.array([int(cells["DATE"]) for *_, cells in days], np.int64), 1000)
    century: list[Notice] = []
    if (short := years < 100).any():
        years[short] = expand_two_digit_years(years[short], century)
    rows: Iterator[NumberedRow] = (
        (line, [str(year), str(day), *(cells.get(name, "") for name in names), station or "unnamed"])
        for (line, station, cells), year, day in zip(days, years.tolist(), numbers.tolist(), strict=True)
    )
    station_heading = ["station"] if any(station for _, station, _ in days) else []
    # Two digits are usual in this format, so their century is only noted.
    notes = [Message(notice) for notice in century]
    return UnpackedRows(["year", "day of year", *names, *station_heading], rows, notes=notes)


SERVICE = Service(
    "DSSAT",
    {"rain": RAIN_MM, "evap": OTHER_EVAPORATION, "tmax|tmin|dewp|tdew": TEMPERATURE},
    missing=("-99", "-99.9", "-999"),
    begins=lambda head: "@" in head and re.search(_HEADINGS, head),
    unpack=_parse_dssat_weather_file,
    decimal_point=True,
)
