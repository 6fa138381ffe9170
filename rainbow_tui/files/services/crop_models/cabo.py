"""The CABO weather files of WOFOST and its kin: comments, a line for the site, and nine values a day."""

import re

from rainbow_tui.files.services.service import RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import Unpacked, filled_lines, split_rows

_NAMES = ("year", "day of year", "irradiation", "tmin", "tmax", "vapour pressure", "wind", "precipitation")
_SITE = r"[ \t]*(?:-?[\d.]+[ \t]+){4}-?[\d.]+[ \t]*"
_START = re.compile(rf"(?m)^{_SITE}\n[ \t]*-?\d+[ \t]+\d{{4}}(?:[ \t]+-?[\d.]+){{7}}[ \t]*$")


def _is_sources(cells: list[str], below: list[str]) -> bool:
    """A line of codes for where the next one's values come from. Its station is not always -999."""
    coded = all(re.fullmatch(r"\d(\.0*)?", cell) for cell in cells[3:])
    return cells[0] == "-999" or (coded and cells[1:3] == below[1:3])


def _unpack(lines: list[str]) -> Unpacked:
    days = ((n, line) for n, line in filled_lines(lines) if line[0] != "*" and not re.fullmatch(_SITE, line))
    rows = list(split_rows(days, len(_NAMES) + 1, "CABO"))
    following = [cells for _, cells in rows[1:]] + [[]]
    kept = (row for row, below in zip(rows, following, strict=False) if not _is_sources(row[1], below))
    titles = [line.strip("* ") for line in lines if line.startswith("*")]
    return Unpacked(("station", *_NAMES), kept, titles)


SERVICE = Service(
    "CABO",
    {"precipitation": RAIN_MM, "tmin|tmax": TEMPERATURE},
    missing=("-99",),
    begins=lambda head: head.startswith("*") and _START.search(head),
    unpack=_unpack,
    place=r"(?m)^Station name: *(.+)",
    decimal_point=True,
)
