"""Any table or weather-service file, as a dated record or a yearly series."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rainbow_tui.engine.dated.aggregate import derive
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.cells.archives import GZIP, gunzipped, unzipped, zipped_names
from rainbow_tui.files.cells.delimited import plain_text, text_grid
from rainbow_tui.files.cells.grid import CellGrid, Meter, check_limit, from_rows
from rainbow_tui.files.cells.workbook import Workbook, is_workbook
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.floods.intervals import IntervalTable, is_interval_table
from rainbow_tui.files.floods.specification import Specification, is_specification
from rainbow_tui.files.importing.parts import among_files, among_sheets
from rainbow_tui.files.importing.side_by_side import data_file
from rainbow_tui.files.importing.table_file import DataFile
from rainbow_tui.files.netcdf.names import SIGNATURES, netcdf_files
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
from rainbow_tui.files.read_options import MAX_FILE_BYTES, ReadOptions, Source
from rainbow_tui.files.readable import InputFile
from rainbow_tui.files.services.recognition import unpacked_table
from rainbow_tui.files.stored.dta import MAX_DTA_BYTES, looks_like_dta
from rainbow_tui.files.tables.finding import find_table
from rainbow_tui.files.tables.naming import errors_in, pick
from rainbow_tui.files.tables.panels import arranged
from rainbow_tui.files.tables.table import NoTableError, SourceTable, is_data
from rainbow_tui.files.values.statistic import with_typed_statistic

FileContent = bytes | Iterable[Sequence[str]]
"""The bytes of a file, or the rows of cells of a table that is held in memory."""

_AS_FOUND = ReadOptions()
_BY_DEFAULT = Derivation()
_MARKUP_STARTS = (b"<!DOCTYPE", b"<!doctype", b"<html", b"<?xml", b"<table")
_OTHER_FORMATS = {
    (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!"): "It is compressed. Unpack it first.",
    (b"%PDF",): "It is a PDF document. Copy its table into a spreadsheet first.",
    SIGNATURES: "It is NetCDF, which cannot be read from a pipe or an archive. Unpack or save it first.",
    _MARKUP_STARTS: "It is a web page or XML. Save it as CSV or xlsx.",
    (b'{"', b"[{", b"{\n", b"[\n"): "It is JSON, not a table. Save it as CSV.",
}


def import_series(
    path: Path | str,
    reading: ReadOptions = _AS_FOUND,
    derivation: Derivation = _BY_DEFAULT,
    progress: Progress | None = None,
    content: FileContent | None = None,
) -> tuple[Series, Source]:
    """`content` is the file's bytes, if they have been read already."""
    file = load_file(path, reading.sheet, part_of(progress, 0), content)
    found = file.parse(reading, derivation.year_start, part_of(progress, 0.5)).content
    with errors_in(file.name):
        series = series_from(found, derivation)
    return series, Source(Path(path), reading, derivation, found if isinstance(found, Record) else None)


def series_from(content: Record | Series, derivation: Derivation) -> Series:
    """For values that are yearly already, a statistic only says what they are."""
    if isinstance(content, Record):
        return derive(content, derivation)
    if derivation.months or derivation.days or derivation.duration:
        raise RainbowError(
            "It holds one value a year, so no part of the year or duration can be taken from it."
        )
    statistic = derivation.statistic
    if statistic is None or statistic == content.statistic:
        return content
    return with_typed_statistic(content, statistic)


def load_file(
    path: Path | str,
    sheet: str | None = None,
    progress: Progress | None = None,
    content: FileContent | None = None,
) -> InputFile:
    """Find the table once, to read any number of stations and columns from it. `-` is standard input."""
    path = Path(path)
    name = "standard input" if path == Path("-") else path.name
    if content is None and (paths := netcdf_files(path)):
        with errors_in(name):
            return NetcdfFile(name, paths, sheet)
    data = _read_bytes(path) if content is None else content
    if isinstance(data, bytes) and is_specification(data):
        with errors_in(name):
            return Specification(name, data, path.parent, _file_of_peaks)
    file = _table_file(name, data, sheet, Meter(progress))
    return IntervalTable(name, file.table) if is_interval_table(file.table) else file


def _file_of_peaks(path: Path) -> InputFile:
    return _table_file(path.name, _read_bytes(path), None, Meter())


def _table_file(name: str, data: FileContent, sheet: str | None, meter: Meter) -> DataFile:
    """Find the table in a text file, a workbook, an archive or rows of cells."""
    with errors_in(name):
        if isinstance(data, bytes):
            check_limit(len(data), MAX_FILE_BYTES, "bytes")
            if members := zipped_names(data):
                return among_files(
                    members if sheet is None else [pick(sheet, members, "sheet")],
                    lambda part: data_file(
                        name, _unpacked_table(unzipped(data, part, meter), meter), part, members
                    ),
                )
            if is_workbook(data):
                book = Workbook(data, meter)
                return among_sheets(
                    book.visible if sheet is None else [pick(sheet, book.sheets, "sheet")],
                    lambda part: data_file(
                        name, _sheet_table(book.rows(part, meter), part, meter), part, book.sheets
                    ),
                )
        if sheet is not None:
            raise RainbowError(f"It is not a workbook, so it has no sheet {sheet}.")
        if not isinstance(data, bytes):
            # With a separator, messages count the rows as the lines that they would be in a CSV file.
            return data_file(name, _grid_table(from_rows(data, 0, meter), ",", meter, ""))
        if data.startswith(GZIP):
            return data_file(name, _unpacked_table(gunzipped(data, meter), meter))
        return data_file(name, _text_table(data, meter, Path(name).stem))


def _read_bytes(path: Path) -> bytes:
    with file_errors("read", path):
        if path == Path("-"):
            return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        with errors_in(path.name):
            check_limit(path.stat().st_size, MAX_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            return file.read(-1 if path.is_file() else MAX_FILE_BYTES + 1)


def _text_table(data: bytes, meter: Meter, sheet: str = "") -> SourceTable:
    for marks, message in _OTHER_FORMATS.items():
        if data.startswith(marks):
            raise NoTableError(message)
    text = plain_text(data)
    if not text or text.isspace():
        raise NoTableError("It is empty.")
    if table := unpacked_table(text, meter):
        return table
    return _grid_table(*text_grid(text, meter), meter, sheet)


def _unpacked_table(data: bytes, meter: Meter) -> SourceTable:
    if is_workbook(data) or (len(data) <= MAX_DTA_BYTES and looks_like_dta(data)):
        raise RainbowError("It holds a workbook, a .DTA file or another archive. Unpack it first.")
    return _text_table(data, meter)


def _sheet_table(rows: list[list[str]], sheet: str, meter: Meter) -> SourceTable:
    if not any(any(row[1:]) and is_data(row) for row in rows):
        # A text file that a spreadsheet did not split into columns.
        lines = "\n".join(",".join(filter(None, row)) for row in rows)
        return _text_table(lines.encode(errors="replace"), meter, sheet)
    return _grid_table(from_rows(rows, len(rows), meter), "", meter, sheet)


def _grid_table(grid: CellGrid, separator: str, meter: Meter, sheet: str) -> SourceTable:
    return arranged(find_table(grid, separator, meter), grid, sheet)


def part_of(progress: Progress | None, start: float) -> Progress | None:
    """Progress through one half of the work."""
    return (lambda fraction: progress(start + fraction / 2)) if progress else None
