"""Rewrite WATSTORE files and Water Data CSVs of peak flows in the columns of the USGS's RDB files."""

import re
from collections.abc import Iterator

from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.unpacked import (
    UnpackedRows,
    malformed_line_error,
    non_blank_lines,
    numbered_rows_under,
)
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.text.typed_numbers import parse_number

HEADINGS = ("site_no", "name", "peak_dt", "peak_va", "peak_cd", "gage_ht")
_PEAK_LINE = r"3(?=.{15}(?:1[5-9]|2\d)\d\d[ \d]{4})[ ]*[\w.-]{6,15} *\d{4}"
_OTHER_RECORDS = "ZHNYI24*"
_FLOW, _STAGE = 60, 65
_QUALIFIERS = {
    "MAXDAILYMEAN": "1",
    "ESTIMATED": "2",
    "DAMFAILURE": "3",
    "LESSTHAN": "4",
    "UNKNOWNREGULATION": "5",
    "REGULATED": "6",
    "HISTORIC": "7",
    "GREATERTHAN": "8",
    "EVENT": "9",
    "YEARUNKNOWN": "A",
    "DAYUNKNOWN": "Bd",
    "MONTHUNKNOWN": "Bm",
    "URBAN": "C",
    "OTHERAGENCY": "F",
    "OPPORTUNISTIC": "O",
    "REVISED": "R",
}


def is_watstore_text(head: str) -> bool:
    """Return whether a text starts as WATSTORE does: a peak, after records of which one names its station."""
    stations: list[str] = []
    for line in head.split("\n", 60)[:60]:
        if line[:1] == "3" and re.match(_PEAK_LINE, line):
            return line[1:16].strip() in stations or bool(re.match(r"3\d{8}[.\d]{0,3} {4,7}\d{4}", line))
        if line.strip() and line[0] not in _OTHER_RECORDS:
            return False
        if line[:1] in ("Z", "H", "N"):
            stations.append(line[1:16].strip())
    return False


def parse_watstore_rows(lines: list[str]) -> Iterator[NumberedRow]:
    names = {line[1:16].strip(): line[16:64].strip() for line in lines if line[:1] == "N"}
    for number, line in non_blank_lines(lines):
        if line[0] in _OTHER_RECORDS:
            continue
        station, flow = line[1:16].strip(), line[24:31].strip()
        if not re.match(_PEAK_LINE, line.ljust(24)) or " " in flow:
            raise malformed_line_error(number, line, "WATSTORE")
        date = _format_peak_date(line[16:20], line[20:22], line[22:24])
        yield number, [station, names.get(station, ""), date, flow, line[31:43], line[43:51]]


def is_water_data_peaks(table: SourceTable) -> bool:
    return {"monitoring location id", "value", "water year"} <= set(table.keys)


def rebuild_water_data(table: SourceTable) -> UnpackedRows | None:
    """Rewrite USGS Water Data peaks as a row for each water year, pairing separate flow and stage rows."""
    if not is_water_data_peaks(table):
        return None
    # Each slot is a station and a water year.
    flows: dict[tuple[str, str], NumberedRow] = {}
    stages: dict[tuple[str, str], NumberedRow] = {}
    keys = ("monitoring location id", "parameter code", "water year", "year", "month", "day", "value")
    extra_peaks = 0
    for line, cells in numbered_rows_under(table, *keys, "qualifier"):
        station, parameter, water_year, year, month, day, value, qualifiers = cells
        code = parse_number(parameter) if parameter else _FLOW
        if code not in (_FLOW, _STAGE):
            continue
        water_year, year, month, day = map(_number_to_integer_text, (water_year, year, month, day))
        dated = year and month and water_year in ("", str(int(year) + (int(month) >= 10)))
        date = _format_peak_date(year, month, day) if dated else _format_peak_date(water_year or year, "", "")
        codes = ",".join(filter(None, map(_QUALIFIERS.get, re.findall("[A-Z]+", qualifiers.upper()))))
        peaks, slot = flows if code == _FLOW else stages, (station, water_year or date)
        extra_peaks += slot in peaks and code == _FLOW
        if slot not in peaks or (parse_number(value) or 0) > (parse_number(peaks[slot][1][3]) or 0):
            peaks[slot] = line, [station, "", date, value, codes]
    rows = []
    for slot in sorted({*flows, *stages}):
        line, cells = flows.get(slot) or stages[slot]
        stage = stages[slot][1][3] if slot in stages else ""
        rows.append((line, [*cells[:3], cells[3] if slot in flows else "", cells[4], stage]))
    notes = ["Where a water year has several peaks, the largest is used."] if extra_peaks else []
    return UnpackedRows(HEADINGS, rows, notes=notes)


def _number_to_integer_text(text: str) -> str:
    number = parse_number(text)
    return "" if number is None else str(int(number))


def _format_peak_date(year: str, month: str, day: str) -> str:
    """Write a date as YYYY-MM-DD, with 00 for an unknown month or day, as RDB files do."""
    return f"{year}-{month.strip().zfill(2)}-{day.strip().zfill(2)}"
