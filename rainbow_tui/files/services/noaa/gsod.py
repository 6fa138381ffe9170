"""Read NOAA's Global Surface Summary of the Day, as CSV or an .op file. Its rain is always in inches."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, malformed_line_error, non_blank_lines
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_HEADING = "STN---"
_COLUMNS = ("STATION", "DATE", "PRCP", "PRCP_ATTRIBUTES")
_LINE = r"(\w{6})[ ,]+(\d{5})[ ,]+(\d{8})[ ,].*[ ,*](\d\d?\.\d\d)([A-I]?)[ ,]+[\d.]+[ ,]+\d{6}[ ,]*"
_STATION = re.compile(r"[A\d]\d{5}99999|[7A]\d{10}")
_NOT_REPORTED = "I"
_PART_OF_DAY = ("A", "B", "C", "E", "H")

_UNREPORTED_DAYS = NoticeType(
    "unreported_days",
    "caution",
    "On some days the station sent no report of rain",
    "On {count:,} day the station sent no report of rain (flag I): the 0 in the file is no measurement.",
    plural="On {count:,} days the station sent no report of rain (flag I): the 0 in the file is no "
    "measurement.",
)
_PARTIAL_DAYS = NoticeType(
    "partial_days",
    "caution",
    "The rain of some days covers only part of the day",
    "The rain of {count:,} day covers only part of the day, and may be too low.",
    plural="The rain of {count:,} days covers only part of the day, and may be too low.",
)
_NO_FLAGS = NoticeType(
    "quality_flags_absent",
    "caution",
    "Days without a report pass for dry days",
    "The file lacks PRCP_ATTRIBUTES, so days without a report pass for dry days.",
)


def _is_gsod_table(table: SourceTable) -> bool:
    if not {"station", "date"} <= set(table.keys):
        return False
    # GHCN has the same headings, but several flags in a cell and letters in its stations.
    flags = set(table.sample_under("prcp attributes")) - {""}
    numbered = "prcp" in table.keys and all(map(_STATION.fullmatch, table.sample_under("station")))
    return "frshtt" in table.keys or (flags <= set("ABCDEFGHI") if flags else numbered)


def _parse_gsod_rain_rows(lines: list[str]) -> Iterator[NumberedRow]:
    for number, line in non_blank_lines(lines):
        if match := re.fullmatch(_LINE, line):
            yield number, [match[1] + match[2], *match.groups()[2:]]
        elif not line.startswith(_HEADING):
            raise malformed_line_error(number, line, "GSOD")


def _apply_gsod_rain_flags(obs: Observations) -> Observations:
    if obs.name_key != "prcp":
        return obs
    flags = obs.cells_under("prcp attributes")
    unreported = flags.map(lambda flag: flag == _NOT_REPORTED)
    obs = obs.with_count_warning(_UNREPORTED_DAYS, unreported)
    obs = obs.with_count_warning(_PARTIAL_DAYS, flags.map(lambda flag: flag in _PART_OF_DAY))
    return replace(obs, flagged=unreported).with_warning(_NO_FLAGS(), "prcp attributes" not in obs.table.keys)


SERVICE = Service(
    "NOAA GSOD",
    {"prcp": Variable("rain", "in", ("99.99",)), "temp|dewp|max|min": Variable("other", "°F")},
    recognises=_is_gsod_table,
    missing=("999.9", "9999.9"),
    roles={"station": "station", "date": "date", "prcp attributes": "ignore", "frshtt": "ignore"},
    amend=_apply_gsod_rain_flags,
    begins=lambda head: head.lstrip().startswith(_HEADING),
    unpack=lambda lines: UnpackedRows(_COLUMNS, _parse_gsod_rain_rows(lines)),
)
