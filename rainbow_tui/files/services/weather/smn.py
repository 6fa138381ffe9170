"""The daily station files of Mexico's Servicio Meteorológico Nacional, old and new."""

import re

from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import Unpacked, filled_lines, split_rows

_NAMES = ("FECHA", "PRECIP", "EVAP", "TMAX", "TMIN")
_HEADINGS = r"(?m)^[ \t]*(FECHA[ \t]+)?PRECIP[ \t]+EVAP[ \t]+TMAX[ \t]+TMIN[ \t]*$"


def _unpack(lines: list[str]) -> Unpacked:
    """The headings do not stand over their columns."""
    at = next(at for at, line in enumerate(lines) if re.match(_HEADINGS, line))
    days = (
        (number, line)
        for number, line in filled_lines(lines, at + 1)
        if line.strip("- \t") and not (number < at + 6 and "(" in line)
    )
    titles = [line.strip() for line in lines[:at]]
    return Unpacked(_NAMES, split_rows(days, len(_NAMES), "the SMN"), titles)


SERVICE = Service(
    "SMN Mexico",
    lambda table: table.keys[:5] == [name.lower() for name in _NAMES],
    {
        "precip": Variable("rain", "mm"),
        "evap": Variable("evaporation", "mm", on_request=True),
        "tmax|tmin": Variable("other", "°C"),
    },
    missing=("Nulo", "-99", "-999", "-9999", "-99999"),
    roles={"fecha": "date"},
    begins=lambda head: "FECHA" in head and re.search(_HEADINGS, head),
    unpack=_unpack,
    place=r"(?m)^NOMBRE\s*: *(.+)",
)
