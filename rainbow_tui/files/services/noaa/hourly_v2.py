"""NOAA's cooperative hourly precipitation, version 2: a row for each day. See its readme.csv.txt."""

from collections.abc import Iterator

from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.noaa import td3240
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import Unpacked, picked_rows
from rainbow_tui.files.tables.table import SourceTable

_UNKNOWN = "-9999"
_HOURS = [str(hour) for hour in range(1, 25)]


def _rows(table: SourceTable) -> Iterator[NumberedRow]:
    """In TD-3240's terms. The flag `a` opens a total over hours, a dot continues it, and `A` closes it."""
    names = ("station", "date") if "date" in table.keys else ("stnid", "year month day")
    hourly = (f"hr{hour:02}{part}" for hour in range(24) for part in ("val", "mf", "qf"))
    gathered = 0
    for line, (station, date, *cells) in picked_rows(table, *names, *hourly):
        if not date[:1].isdigit():
            continue
        for hour, value, flag, quality in zip(_HOURS, cells[::3], cells[1::3], cells[2::3], strict=True):
            span = 1
            if flag == "A" or quality == "A":
                # With no start, nothing says how many hours it covers.
                span, value = gathered + 1, value if gathered else _UNKNOWN
            gathered = gathered + 1 if flag in ("a", ".") else 0
            yield line, [station, date, hour, value, "Q" * (quality not in ("", "A")), str(span)]


SERVICE = Service(
    "NOAA hourly precipitation, version 2",
    lambda table: "hr00val" in table.keys and table.find("date", "year month day") is not None,
    {"hpcp": Variable("rain", "0.01 in")},
    missing=(_UNKNOWN,),
    roles=td3240.ARCHIVE.roles,
    amend=td3240.ARCHIVE.amend,
    rebuild=lambda table: Unpacked(td3240.HEADINGS, _rows(table)),
    ends_steps=True,
)
