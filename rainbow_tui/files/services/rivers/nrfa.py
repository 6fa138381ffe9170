"""Read the UK National River Flow Archive's .AM files of yearly peaks, and its daily or monthly CSVs."""

import csv
import re
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import HOUR
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.files.cells.words import month_number
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, malformed_line_error, non_blank_lines
from rainbow_tui.files.values.observations import Observations

_OCTOBER = 10
_DAY_STARTS = 9 * HOUR
_NO_PEAKS = "It is an NRFA file, but holds no yearly peaks and no daily values. Open the station's .AM file."

_REJECTED = NoticeType(
    "rejected_peaks",
    "caution",
    "The NRFA rejects some of the peaks",
    "The NRFA rejects the peaks of {years}.",
)
_REJECTIONS_UNKNOWN = NoticeType(
    "quality_flags_absent",
    "caution",
    "The file does not say which peaks the NRFA rejects",
    "Only the .AM file says which peaks the NRFA rejects.",
)


def _split_csv_line(line: str) -> list[str]:
    """Split a line into cells at tabs, semicolons or commas, since a spreadsheet may change the separator."""
    separator = next((mark for mark in "\t;" if mark in line), ",")
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
    except csv.Error:
        return [line]


def _parse_nrfa_annual_maxima_file(lines: list[str]) -> UnpackedRows:
    section = station = ""
    start, rejected = _OCTOBER, list[str]()
    rows = []
    for number, line in non_blank_lines(lines):
        cells = _split_csv_line(line)
        if cells[0].startswith("["):
            section = cells[0].lower()
        elif not any(cells):
            continue
        elif section == "[station number]":
            station, start, rejected = cells[0], _OCTOBER, []
        elif section == "[am details]" and cells[0].lower() == "year type":
            default = 1 if "calendar" in line.lower() else _OCTOBER
            start = next(filter(None, map(month_number, cells)), default)
        elif section == "[am rejected]":
            years = re.findall(r"\b[0-9]{4}\b", line)
            rejected += years * 2 if len(years) == 1 else years
            if not years or len(rejected) % 2:
                raise malformed_line_error(number, line, "an .AM file")
        elif section == "[am values]":
            rows.append((number, [*(*cells, "", "")[:3], station, str(start), " ".join(rejected)]))
    if not rows:
        raise RainbowError(_NO_PEAKS)
    return UnpackedRows(("date", "Flow", "Stage", "station", "year start", "rejected"), rows)


def _is_year_in_ranges(year: int, ranges: str) -> bool:
    ends = list(map(int, ranges.split()))
    return any(first <= year <= last for first, last in zip(ends[::2], ends[1::2], strict=True))


def _amend_nrfa_peaks(obs: Observations) -> Observations:
    """Place yearly peaks in the NRFA's water years, and flag those that it rejects."""
    start = int(next(iter(obs.cells_under("year start").texts), "") or _OCTOBER)
    when = obs.when
    # A water year starts at 9 in the morning. Midnight stands for a time that is not known.
    early = (when.month == start) & (when.day == 1) & (when.minute > 0) & (when.minute < _DAY_STARTS)
    if start > 1:
        when = replace(when, month=when.month - early)
    start_years = when.year.astype(np.int64) - (when.month < start)
    ranges = obs.cells_under("rejected").map(str, object)
    rejected = np.array(list(map(_is_year_in_ranges, start_years.tolist(), ranges)), bool)
    years = format_year_ranges((start_years[rejected] + (start > 1)).tolist())
    obs = replace(obs, when=when, flagged=rejected, derivation=Derivation("max", year_start=start))
    note = "The NRFA names a water year after the year in which it starts, one less than here."
    return obs.with_note(note, start > 1).with_warning(_REJECTED(years=years), rejected.any())


def _parse_nrfa_csv_file(lines: list[str]) -> UnpackedRows:
    metadata, rows = {}, []
    for number, line in non_blank_lines(lines):
        cells = [*_split_csv_line(line), "", ""]
        if cells[0][:1].isdigit():
            rows.append((number, cells[:2]))
        elif rows and any(map(str.isalnum, line)):
            raise malformed_line_error(number, line, "the NRFA")
        else:
            metadata[" ".join(cells[:2]).lower()] = cells[2]
    data_type = metadata.get("datatype id", "")
    if data_type.startswith("pot"):
        raise RainbowError(_NO_PEAKS)
    unit, peaks = metadata.get("datatype units", ""), data_type.startswith("amax")
    name = ("Peak " if peaks else "") + (metadata.get("datatype parameter") or "Value")
    return UnpackedRows(
        ("date", name, "unit", "data type"),
        ((number, [*cells, unit, data_type]) for number, cells in rows),
        [metadata.get("station name", "")],
    )


def _amend_nrfa_csv(obs: Observations) -> Observations:
    """Treat the values of an NRFA CSV file as yearly peaks, if its data type says that they are."""
    if not any(text.startswith("amax") for text in obs.cells_under("data type").texts):
        return obs
    return _amend_nrfa_peaks(obs).with_warning(_REJECTIONS_UNKNOWN())


PEAKS = Service(
    "UK NRFA",
    {"flow": Variable("flow", "m3/s"), "stage": Variable("level", "m")},
    missing=("-9999", "-999", "-9.999"),
    roles={"year start": "ignore", "rejected": "ignore"},
    amend=_amend_nrfa_peaks,
    begins=lambda head: head.lstrip('\n "')[:16].upper() == "[STATION NUMBER]",
    unpack=_parse_nrfa_annual_maxima_file,
    decimal_point=True,
)
VALUES = Service(
    PEAKS.name,
    {
        "(peak )?flow": Variable("flow", ""),
        "rainfall": Variable("rain", ""),
        "(peak )?stage": Variable("level", ""),
    },
    missing=PEAKS.missing,
    roles={"data type": "ignore"},
    amend=_amend_nrfa_csv,
    begins=lambda head: "datatype" in head[:9000].lower() and re.search(r"(?im)^\W?datatype\W+id\W", head),
    unpack=_parse_nrfa_csv_file,
    station_name_pattern=r"(.+)",
    decimal_point=True,
)
