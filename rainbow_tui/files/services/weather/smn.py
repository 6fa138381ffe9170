"""The daily station files of Mexico's Servicio Meteorológico Nacional, old and new."""

import re

from rainbow_tui.files.services.service import OTHER_EVAPORATION, RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import Unpacked, filled_lines, split_rows
from rainbow_tui.files.tables.table import SourceTable

_NAMES = ("FECHA", "PRECIP", "EVAP", "TMAX", "TMIN")
_HEADINGS = r"(?m)^[ \t]*(FECHA[ \t]+)?PRECIP[ \t]+EVAP[ \t]+TMAX[ \t]+TMIN[ \t]*$"


def _unpack(lines: list[str]) -> Unpacked:
    """The headings do not stand over their columns."""
    at = next((at for at, line in enumerate(lines) if re.match(_HEADINGS, line)), 0)
    days = (
        (number, line)
        for number, line in filled_lines(lines, at + 1)
        if line.strip("- \t") and not (number < at + 6 and "(" in line)
    )
    titles = [line.strip() for line in lines[:at]]
    return Unpacked(_NAMES, split_rows(days, len(_NAMES), "the SMN"), titles)


def _rebuild(table: SourceTable) -> Unpacked | None:
    """A spreadsheet keeps the spare tab after FECHA, which puts PRECIP over the evaporation."""
    if len(table.names) <= len(_NAMES) or any(table.sample[len(_NAMES)]):
        return None
    return Unpacked(_NAMES, ((line, cells[:5]) for line, cells in table.numbered_rows()), table.titles)


SERVICE = Service(
    "SMN Mexico",
    {"precip": RAIN_MM, "evap": OTHER_EVAPORATION, "tmax|tmin": TEMPERATURE},
    recognises=lambda table: [name.upper() for name in dict.fromkeys(table.keys) if name] == list(_NAMES),
    missing=("Nulo", "-99", "-999", "-9999", "-99999"),
    roles={"fecha": "date"},
    begins=lambda head: "FECHA" in head and re.search(_HEADINGS, head),
    unpack=_unpack,
    rebuild=_rebuild,
    place=r"(?m)^NOMBRE\s*: *(.+)",
)
