"""Read NOAA's GHCN-Daily, and the monthly summaries made from it. See the readme.txt of each data set."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import RAIN_MM, Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, non_blank_lines
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_STATION = r"[A-Z]{2}[0-9A-Z][0-9A-Za-z_-]{8}"
_MONTH_LINE = re.compile(rf"({_STATION})(\d{{4}})(\d\d)([A-Z0-9*]{{4}})([ \d-]{{4}}\d.*)")
_DAY_LINE = re.compile(rf"{_STATION},\d{{8}},[A-Z0-9]{{4}},")
_HEADINGS = ("ID", "DATE", "ELEMENT", "VALUE", "M_FLAG", "Q_FLAG")
_DAILY_VARIABLES = {
    "prcp": Variable("rain", "0.1 mm"),
    "evap": Variable("evaporation", "0.1 mm"),
    "tmax|tmin|tavg|tobs": Variable("other", "0.1 °C"),
    "snow|snwd": Variable("other", "mm"),
}
_ROLES = {"station": "station", "id": "station", "date": "date"}
_ROLES |= dict.fromkeys(("obs time", "m flag", "q flag"), "ignore")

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


def _parse_ghcn_daily_rows(lines: list[str]) -> Iterator[NumberedRow]:
    """Yield a row for each day and element of a GHCN .dly file, or of its CSV without headings."""
    for number, line in non_blank_lines(lines):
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
        else:
            raise RainbowError(f"Line {number} is not in the layout of GHCN-Daily, as the first line is.")


def _is_ghcn_table(table: SourceTable) -> bool:
    identified = any(re.fullmatch(f"(GHCND:)?{_STATION}", cell) for cell in table.sample_under("station"))
    elements = {"prcp", "emxp", "tmax", "tmin", "tavg"} & set(table.keys)
    return bool("date" in table.keys and elements and (identified or "prcp attributes" in table.keys))


def _is_ghcn_table_by_element(table: SourceTable) -> bool:
    return {"id", "date", "element"} <= set(table.keys) and table.find_column("q flag", "qflag") is not None


def _is_ghcn_monthly_table(table: SourceTable) -> bool:
    if not _is_ghcn_table(table):
        return False
    dates = table.sample_under("date")
    # A spreadsheet rewrites 1947-03 as Mar-47, or as the first of the month.
    first_days = r"\d{4}(-\d\d)?(-01)?|[A-Za-z]{3}-\d\d|0?1/\d\d?/\d+|\d\d?/0?1/\d{2,4}"
    return "emxp" in table.keys or (len(dates) > 1 and all(re.fullmatch(first_days, date) for date in dates))


def _read_ghcn_attribute(obs: Observations, position: int) -> np.ndarray:
    """Return one of the comma-separated flags in the ATTRIBUTES cell beside each value."""
    attributes = obs.cells_under(f"{obs.name_key} attributes")
    return attributes.map(lambda text: [*text.split(","), "", "", ""][position].strip(), object)


def _apply_ghcn_quality_flags(obs: Observations) -> Observations:
    if "element" in obs.table.keys:
        measurement = obs.cells_under("m flag", "mflag").map(str, object)
        quality = obs.cells_under("q flag", "qflag").map(str, object)
    else:
        measurement, quality = _read_ghcn_attribute(obs, 0), _read_ghcn_attribute(obs, 1)
    # P is "missing presumed zero", and a missing day is not a dry day.
    obs = replace(obs, flagged=(quality != "") | (measurement == "P"))
    unchecked = obs.table.find_column(f"{obs.name_key} attributes", "q flag", "qflag") is None
    return obs.with_warning(_NO_FLAGS(), unchecked)


def _amend_ghcn_daily(obs: Observations) -> Observations:
    """Apply GHCN-Daily's flags, add its multi-day rain totals, and clear a unit that is in doubt."""
    obs = _apply_ghcn_quality_flags(obs)
    totals = obs.read_sibling("MDPR") if obs.name_key == "prcp" else None
    if totals and (lengths := obs.read_sibling("DAPR")):
        days = dict(zip(lengths.when.days().tolist(), lengths.values.tolist(), strict=True))
        span = np.array([days.get(day, np.nan) for day in totals.when.days().tolist()])
        usable = (span >= 1) & (span <= 366) & ~np.isnan(totals.values)
        totals = _apply_ghcn_quality_flags(replace(totals, name="MDPR"))
        totals = replace(totals.take(usable), span=span[usable].astype(np.int32))
        obs = obs.take(~np.isin(obs.when.days(), totals.when.days())).concatenate(totals)
    return replace(obs, unit=None) if _is_climate_data_online_order(obs) else obs


def _is_climate_data_online_order(obs: Observations) -> bool:
    """Return whether a table is a Climate Data Online order, which converts tenths to an unstated unit."""
    keys = obs.table.keys
    if "element" in keys or not obs.values.size:
        return False
    cells = obs.table.distinct_cells(int(obs.columns[0])).texts
    # Only an order has the name before the date, which still shows once a spreadsheet has dropped the .0.
    return "name" in keys[: keys.index("date")] or any("." in cell or "," in cell for cell in cells)


def _amend_ghcn_monthly(obs: Observations) -> Observations:
    """Apply the flags of NOAA's monthly rain, warn of incomplete months, and clear a doubtful unit."""
    if obs.quantity != "rain":
        return obs
    obs = replace(obs, flagged=(_read_ghcn_attribute(obs, 2) != "") & (obs.name_key == "prcp"))
    obs = obs.with_count_warning(_INCOMPLETE_MONTHS, _read_ghcn_attribute(obs, 0) != "")
    in_hundredths = (np.abs(obs.values * 10 - np.rint(obs.values * 10)) > 1e-6).any()
    return replace(obs, unit=None) if in_hundredths else obs


DAILY_BY_ELEMENT = Service(
    "NOAA GHCN-Daily",
    _DAILY_VARIABLES,
    recognises=_is_ghcn_table_by_element,
    missing=("-9999",),
    roles=_ROLES,
    amend=_amend_ghcn_daily,
    begins=lambda head: any(layout.match(head.lstrip('\n"')) for layout in (_MONTH_LINE, _DAY_LINE)),
    unpack=lambda lines: UnpackedRows(_HEADINGS, _parse_ghcn_daily_rows(lines)),
    units=("mm", "in", "0.1 mm"),
)
DAILY = replace(DAILY_BY_ELEMENT, recognises=_is_ghcn_table, begins=None)
MONTHLY = Service(
    "NOAA monthly summaries",
    {"prcp": RAIN_MM, "emxp": Variable("rain", "mm", statistic="max", on_request=True)},
    recognises=_is_ghcn_monthly_table,
    missing=("-9999",),
    roles=_ROLES,
    amend=_amend_ghcn_monthly,
)
