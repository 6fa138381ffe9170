"""NOAA's GHCN-Daily, and the monthly summaries made from it. See the readme.txt of each data set."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.words import key
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.services.unpacked import Unpacked
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_STATION = r"[A-Z]{2}[0-9A-Z][0-9A-Za-z_-]{8}"
_MONTH_LINE = re.compile(rf"({_STATION})(\d{{4}})(\d\d)([A-Z0-9*]{{4}})([ \d-]{{4}}\d.*)")
_DAY_LINE = re.compile(rf"{_STATION},\d{{8}},[A-Z0-9]{{4}},")
_DAILY_VARIABLES = {
    "prcp": Variable("rain", "0.1 mm"),
    "evap": Variable("evaporation", "0.1 mm"),
    "tmax|tmin|tavg|tobs": Variable("other", "0.1 °C"),
    "snow|snwd": Variable("other", "mm"),
}
_ROLES = {"station": "station", "id": "station", "date": "date"} | dict.fromkeys(
    ("obs time", "m flag", "q flag"), "ignore"
)

_NO_FLAGS = NoticeType(
    "quality_flags_absent",
    "caution",
    "The file lacks NOAA's quality flags",
    "The file lacks NOAA's quality flags, so values that failed its checks are used.",
)
_INCOMPLETE_MONTHS = NoticeType(
    "incomplete_sums",
    "caution",
    "Some monthly totals were made with days missing",
    "NOAA made the total of {count:,} month with some days missing.",
    plural="NOAA made the total of {count:,} months with some days missing.",
)


def _begins(head: str) -> bool:
    first = head.lstrip('\n"')
    return bool(_MONTH_LINE.match(first) or _DAY_LINE.match(first))


def _day_rows(lines: list[str]) -> Iterator[NumberedRow]:
    """A .dly file, or the CSV without headings, as a row for each day and element."""
    for number, line in enumerate(lines, 1):
        if _DAY_LINE.match(line):
            yield number, line.split(",")[:6]
        elif match := _MONTH_LINE.fullmatch(line.strip('"')):
            station, year, month, element, days = match.groups()
            if len(days) < 30 * 8 + 5:
                raise RainbowError(f"Line {number} is too short for a month of GHCN-Daily.")
            for day in range(31):
                if (value := days[8 * day : 8 * day + 5]) != "-9999":
                    flags = days[8 * day + 5 : 8 * day + 7].ljust(2)
                    yield number, [station, f"{year}-{month}-{day + 1:02}", element, value, *flags]
        elif line.strip():
            raise RainbowError(f"Line {number} is not in the layout of GHCN-Daily, as the first line is.")


def _is_ghcn(table: SourceTable) -> bool:
    station = table.find("station")
    identified = station is not None and any(
        re.fullmatch(f"(GHCND:)?{_STATION}", s) for s in table.sample[station]
    )
    elements = {"prcp", "emxp", "tmax", "tmin", "tavg"} & set(table.keys)
    return bool("date" in table.keys and elements and (identified or "prcp attributes" in table.keys))


def _is_monthly(table: SourceTable) -> bool:
    if not _is_ghcn(table):
        return False
    dates = table.sample[table.keys.index("date")]
    # A spreadsheet rewrites 1947-03 as Mar-47, or as the first of the month.
    first_days = r"\d{4}(-\d\d)?(-01)?|[A-Za-z]{3}-\d\d|0?1/\d\d?/\d+|\d\d?/0?1/\d{2,4}"
    return "emxp" in table.keys or (len(dates) > 1 and all(re.fullmatch(first_days, date) for date in dates))


def _attribute(found: Observations, name: str, position: int) -> np.ndarray:
    return found.text(f"{key(name)} attributes").map(
        lambda text: [*text.split(","), "", "", ""][position].strip(), object
    )


def _flags(found: Observations, name: str) -> Observations:
    if "element" in found.table.keys:
        measurement = found.text("m flag", "mflag").map(str, object)
        quality = found.text("q flag", "qflag").map(str, object)
    else:
        measurement, quality = _attribute(found, name, 0), _attribute(found, name, 1)
    # P is "missing presumed zero", and a missing day is not a dry day.
    found = replace(found, flagged=(quality != "") | (measurement == "P"))
    unchecked = found.table.find(f"{key(name)} attributes", "q flag", "qflag") is None
    return found.warning(_NO_FLAGS(), unchecked)


def _amend_daily(found: Observations, name: str, sibling: Sibling) -> Observations:
    found = _flags(found, name)
    if key(name) == "prcp" and (totals := sibling("MDPR")) and (lengths := sibling("DAPR")):
        days = dict(zip(lengths.when.days().tolist(), lengths.values.tolist(), strict=True))
        span = np.array([days.get(day, np.nan) for day in totals.when.days().tolist()])
        usable = (span >= 1) & (span <= 366) & ~np.isnan(totals.values)
        totals = replace(_flags(totals, "MDPR").take(usable), span=span[usable].astype(np.int32))
        found = found.take(~np.isin(found.when.days(), totals.when.days())).joined(totals)
    return replace(found, unit=None) if _is_order(found) else found


def _is_order(found: Observations) -> bool:
    """Climate Data Online converts the tenths to the unit that was ordered, and does not say which."""
    keys = found.table.keys
    if "element" in keys or not found.values.size:
        return False
    cells = found.table.labels(int(found.columns[0])).texts
    # Only an order has the name before the date, which still shows once a spreadsheet has dropped the .0.
    return "name" in keys[: keys.index("date")] or any("." in cell or "," in cell for cell in cells)


def _amend_monthly(found: Observations, name: str, sibling: Sibling) -> Observations:
    if found.quantity != "rain":
        return found
    short = int((_attribute(found, name, 0) != "").sum())
    found = replace(found, flagged=(_attribute(found, name, 2) != "") & (key(name) == "prcp"))
    found = found.warning(_INCOMPLETE_MONTHS(count=short), short)
    in_hundredths = (np.abs(found.values * 10 - np.rint(found.values * 10)) > 1e-6).any()
    return replace(found, unit=None) if in_hundredths else found


DAILY_BY_ELEMENT = Service(
    "NOAA GHCN-Daily",
    lambda table: {"id", "date", "element"} <= set(table.keys) and table.find("q flag", "qflag") is not None,
    _DAILY_VARIABLES,
    missing=("-9999",),
    roles=_ROLES,
    amend=_amend_daily,
    begins=_begins,
    unpack=lambda lines: Unpacked(("ID", "DATE", "ELEMENT", "VALUE", "M_FLAG", "Q_FLAG"), _day_rows(lines)),
    units=("mm", "in", "0.1 mm"),
)
DAILY = replace(DAILY_BY_ELEMENT, recognises=_is_ghcn, begins=None)
MONTHLY = Service(
    "NOAA monthly summaries",
    _is_monthly,
    {"prcp": Variable("rain", "mm"), "emxp": Variable("rain", "mm", statistic="max", on_request=True)},
    missing=("-9999",),
    roles=_ROLES,
    amend=_amend_monthly,
)
