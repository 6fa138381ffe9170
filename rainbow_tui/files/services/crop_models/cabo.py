"""Read the CABO weather files of WOFOST and its kin: comments, a site line, and nine values a day."""

import re
from itertools import pairwise

from rainbow_tui.files.services.service import RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import UnpackedRows, non_blank_lines, split_rows

_NAMES = ("year", "day of year", "irradiation", "tmin", "tmax", "vapour pressure", "wind", "precipitation")
_SITE = r"[ \t]*(?:-?[\d.]+[ \t]+){4}-?[\d.]+[ \t]*"
_START = re.compile(rf"(?m)^{_SITE}\n[ \t]*-?\d+[ \t]+\d{{4}}(?:[ \t]+-?[\d.]+){{7}}[ \t]*$")


def _is_source_code_line(cells: list[str], below: list[str]) -> bool:
    """Return whether a CABO line holds codes for the next line's sources. Its station is not always -999."""
    coded = all(re.fullmatch(r"\d(\.0*)?", cell) for cell in cells[3:])
    return cells[0] == "-999" or (coded and cells[1:3] == below[1:3])


def _parse_cabo_weather_file(lines: list[str]) -> UnpackedRows:
    uncommented = ((number, line) for number, line in non_blank_lines(lines) if line[0] != "*")
    days = ((number, line) for number, line in uncommented if not re.fullmatch(_SITE, line))
    rows = list(split_rows(days, len(_NAMES) + 1, "CABO"))
    kept = (row for row, below in pairwise([*rows, (0, [])]) if not _is_source_code_line(row[1], below[1]))
    titles = [line.strip("* ") for line in lines if line.startswith("*")]
    return UnpackedRows(("station", *_NAMES), kept, titles)


SERVICE = Service(
    "CABO",
    {"precipitation": RAIN_MM, "tmin|tmax": TEMPERATURE},
    missing=("-99",),
    begins=lambda head: head.startswith("*") and _START.search(head),
    unpack=_parse_cabo_weather_file,
    station_name_pattern=r"(?m)^Station name: *(.+)",
    decimal_point=True,
)
