"""Read the daily station files of Mexico's Servicio Meteorológico Nacional, old and new."""

import re

from rainbow_tui.files.services.service import OTHER_EVAPORATION, RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.services.unpacked import UnpackedRows, non_blank_lines, split_rows
from rainbow_tui.files.tables.table import SourceTable

_NAMES = ("FECHA", "PRECIP", "EVAP", "TMAX", "TMIN")
_HEADINGS = r"(?m)^[ \t]*(FECHA[ \t]+)?PRECIP[ \t]+EVAP[ \t]+TMAX[ \t]+TMIN[ \t]*$"


def _parse_smn_station_file(lines: list[str]) -> UnpackedRows:
    """Rewrite a Mexican SMN file, whose headings do not stand over their columns, as a plain table."""
    at = next((at for at, line in enumerate(lines) if re.match(_HEADINGS, line)), 0)
    days = (
        (number, line)
        for number, line in non_blank_lines(lines, at + 1)
        if line.strip("- \t") and not (number < at + 6 and "(" in line)
    )
    titles = [line.strip() for line in lines[:at]]
    return UnpackedRows(_NAMES, split_rows(days, len(_NAMES), "the SMN"), titles)


def _realign_headings(table: SourceTable) -> UnpackedRows | None:
    """Move an SMN table's headings back over their columns, after a spreadsheet kept a spare tab in them."""
    if len(table.names) <= len(_NAMES) or any(table.sample[len(_NAMES)]):
        return None
    return UnpackedRows(_NAMES, ((line, cells[:5]) for line, cells in table.numbered_rows()), table.titles)


SERVICE = Service(
    "SMN Mexico",
    {"precip": RAIN_MM, "evap": OTHER_EVAPORATION, "tmax|tmin": TEMPERATURE},
    recognises=lambda table: [name.upper() for name in dict.fromkeys(table.keys) if name] == list(_NAMES),
    missing=("Nulo", "-99", "-999", "-9999", "-99999"),
    roles={"fecha": "date"},
    begins=lambda head: "FECHA" in head and re.search(_HEADINGS, head),
    unpack=_parse_smn_station_file,
    rebuild=_realign_headings,
    station_name_pattern=r"(?m)^NOMBRE\s*: *(.+)",
)
