"""Read APSIM's .met files: constants, a line of headings, a line of units, and a line for each day."""

import re
from collections.abc import Iterator

from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import OTHER_EVAPORATION, RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import UnpackedRows, non_blank_lines, split_rows
from rainbow_tui.files.services.weather.silo import warn_of_interpolated_rain
from rainbow_tui.files.values.observations import Observations

_FROM_SILO = "6 digit"
_RAIN_DIGIT = 3


def _is_apsim_heading_line(line: str) -> bool:
    words = set(line.partition("!")[0].lower().split())
    return {"maxt", "mint"} <= words and ({"year", "day"} <= words or "date" in words)


def _is_apsim_text(head: str) -> bool:
    lowered = head.lower()
    if "maxt" not in lowered or not re.search(r"\[weather|(?:latitude|tav)\s*=", lowered):
        return False
    return any(map(_is_apsim_heading_line, head.split("\n")))


def _parse_apsim_rows(lines: list[str], at: int, kept: list[int]) -> Iterator[NumberedRow]:
    """Yield each day of an APSIM file, ending with its coordinates, which tell joined sites apart."""
    names = lines[at].split()
    place = {}
    for number, line in non_blank_lines(lines):
        constant, equals, value = line.lower().partition("=")
        if equals and constant.strip() in ("latitude", "longitude"):
            place[constant.strip()] = "".join(value.split()[:1])
        if number > at and not equals and line.lstrip()[0] not in "([" and line.split() != names:
            for _, cells in split_rows([(number, line)], len(names), "APSIM"):
                yield number, [*(cells[j] for j in kept), " ".join(place.values())]


def _parse_apsim_weather_file(whole_lines: list[str]) -> UnpackedRows:
    lines = [line.partition("!")[0] for line in whole_lines]
    at = next((at for at, line in enumerate(lines) if _is_apsim_heading_line(line)), 0)
    names = lines[at].lower().split()
    # A `site` may be named anew each year.
    unused = {"site", *(("date",) if {"year", "day"} <= set(names) else ("year", "month", "day"))}
    kept = [j for j, name in enumerate(names) if name not in unused]
    if "month" not in names:
        names = ["day of year" if name == "day" else name for name in names]
    rows = list(_parse_apsim_rows(lines, at, kept))
    headings = [names[j] for j in kept]
    if len({cells[-1] for _, cells in rows}) > 1:
        headings.append("station")
    return UnpackedRows(headings, rows, whole_lines[:at])


def _warn_of_silo_estimates(obs: Observations) -> Observations:
    """Warn of interpolated rain in a file from SILO, whose code has 0 or 1 for each observed variable."""
    if not any(_FROM_SILO in title for title in obs.table.titles):
        return obs
    estimated = obs.cells_under("code").map(lambda code: code.zfill(6)[_RAIN_DIGIT] > "1")
    return warn_of_interpolated_rain(obs, estimated)


SERVICE = Service(
    "APSIM",
    {"rain": RAIN_MM, "evap|pan": OTHER_EVAPORATION, "maxt|mint": TEMPERATURE},
    missing=("-99", "-99.9", "-999", "999", "999.9", "9999.9"),
    roles={"code": "ignore"},
    amend=_warn_of_silo_estimates,
    begins=_is_apsim_text,
    unpack=_parse_apsim_weather_file,
    decimal_point=True,
)
