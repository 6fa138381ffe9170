"""Load any table or weather-service file as a dated record or a yearly series."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rainbow_tui.engine.dated.aggregate import derive_series
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.cells.archives import GZIP, decompress_gzip, list_zip_members, read_zip_member
from rainbow_tui.files.cells.delimited import normalise_text, split_delimited_text
from rainbow_tui.files.cells.grid import CellGrid, ProgressMeter, check_limit, grid_from_rows
from rainbow_tui.files.cells.workbook import Workbook, is_workbook
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.floods.intervals import IntervalTable, is_interval_table
from rainbow_tui.files.floods.specification import PeakFQSpecification, is_peakfq_specification
from rainbow_tui.files.importing.sheet_choice import choose_archive_member, choose_sheet
from rainbow_tui.files.importing.side_by_side import as_table_file
from rainbow_tui.files.importing.table_file import TableFile
from rainbow_tui.files.input_file import InputFile
from rainbow_tui.files.netcdf.names import SIGNATURES, netcdf_files
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
from rainbow_tui.files.read_options import (
    DEFAULT_DERIVATION,
    DEFAULT_READING,
    MAX_FILE_BYTES,
    ImportSource,
    ReadOptions,
)
from rainbow_tui.files.services.recognition import unpack_service_text
from rainbow_tui.files.stored.dta import MAX_DTA_BYTES, looks_like_dta
from rainbow_tui.files.tables.name_matching import match_name, prefix_errors
from rainbow_tui.files.tables.panels import rearrange_table
from rainbow_tui.files.tables.table import NoTableError, SourceTable, is_data_row
from rainbow_tui.files.tables.table_search import find_table
from rainbow_tui.files.values.statistic import with_requested_statistic

FileContent = bytes | Iterable[Sequence[str]]
"""This is the bytes of a file, or the rows of cells of a table that is held in memory."""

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
    reading: ReadOptions = DEFAULT_READING,
    derivation: Derivation = DEFAULT_DERIVATION,
    progress: Progress | None = None,
    content: FileContent | None = None,
) -> tuple[Series, ImportSource]:
    """Read a file as a yearly series, and say where it came from. `content` stands in for the file itself."""
    file = load_file(path, reading.sheet, half_progress(progress, 0), content)
    parsed = file.parse(reading, derivation.year_start, half_progress(progress, 0.5)).content
    source = ImportSource(Path(path), reading, derivation, parsed if isinstance(parsed, Record) else None)
    with prefix_errors(file.name):
        return derive_yearly_series(parsed, derivation), source


def derive_yearly_series(content: Record | Series, derivation: Derivation) -> Series:
    """Derive a yearly series from a dated record. For yearly values, a statistic only says what they are."""
    if isinstance(content, Record):
        return derive_series(content, derivation)
    if derivation.months or derivation.days or derivation.duration:
        raise RainbowError(
            "It holds one value a year, so no part of the year or duration can be taken from it."
        )
    statistic = derivation.statistic
    if statistic is None or statistic == content.statistic:
        return content
    return with_requested_statistic(content, statistic)


def load_file(
    path: Path | str,
    sheet: str | None = None,
    progress: Progress | None = None,
    content: FileContent | None = None,
) -> InputFile:
    """Open a file once, to read any number of stations and columns from it. `-` is standard input."""
    path = Path(path)
    name = "standard input" if path == Path("-") else path.name
    if content is None and (paths := netcdf_files(path)):
        with prefix_errors(name):
            return NetcdfFile(name, paths, sheet)
    data = _read_file_or_stdin(path) if content is None else content
    if isinstance(data, bytes) and is_peakfq_specification(data):
        with prefix_errors(name):
            return PeakFQSpecification(name, data, path.parent, _open_peak_flow_file)
    file = _open_table_file(name, data, sheet, ProgressMeter(progress))
    return IntervalTable(name, file.table) if is_interval_table(file.table) else file


def _open_peak_flow_file(path: Path) -> InputFile:
    return _open_table_file(path.name, _read_file_or_stdin(path), None, ProgressMeter())


def _open_table_file(name: str, data: FileContent, sheet: str | None, meter: ProgressMeter) -> TableFile:
    """Find the table in a text file, a workbook, an archive or rows of cells."""
    with prefix_errors(name):
        if isinstance(data, bytes):
            check_limit(len(data), MAX_FILE_BYTES, "bytes")
            if members := list_zip_members(data):
                return choose_archive_member(
                    members if sheet is None else [match_name(sheet, members, "sheet")],
                    lambda part: as_table_file(
                        name, _table_in_archive(read_zip_member(data, part, meter), meter), part, members
                    ),
                )
            if is_workbook(data):
                book = Workbook(data, meter)
                return choose_sheet(
                    book.visible if sheet is None else [match_name(sheet, book.sheets, "sheet")],
                    lambda part: as_table_file(
                        name, _table_in_sheet(book.rows(part), part, meter), part, book.sheets
                    ),
                )
        if sheet is not None:
            raise RainbowError(f"It is not a workbook, so it has no sheet {sheet}.")
        if not isinstance(data, bytes):
            # With a separator, messages count the rows as the lines that they would be in a CSV file.
            return as_table_file(name, _table_in_grid(grid_from_rows(data, 0, meter), ",", meter, ""))
        if data.startswith(GZIP):
            return as_table_file(name, _table_in_archive(decompress_gzip(data, meter), meter))
        return as_table_file(name, _table_in_text(data, meter, Path(name).stem))


def _read_file_or_stdin(path: Path) -> bytes:
    with file_errors("read", path):
        if path == Path("-"):
            return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        with prefix_errors(path.name):
            check_limit(path.stat().st_size, MAX_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            return file.read(-1 if path.is_file() else MAX_FILE_BYTES + 1)


def _table_in_text(data: bytes, meter: ProgressMeter, sheet: str = "") -> SourceTable:
    for marks, message in _OTHER_FORMATS.items():
        if data.startswith(marks):
            raise NoTableError(message)
    text = normalise_text(data)
    if not text or text.isspace():
        raise NoTableError("It is empty.")
    if table := unpack_service_text(text, meter):
        return table
    return _table_in_grid(*split_delimited_text(text, meter), meter, sheet)


def _table_in_archive(data: bytes, meter: ProgressMeter) -> SourceTable:
    """Find the table in a file that came out of an archive, which must be text."""
    if is_workbook(data) or (len(data) <= MAX_DTA_BYTES and looks_like_dta(data)):
        raise RainbowError("It holds a workbook, a .DTA file or another archive. Unpack it first.")
    return _table_in_text(data, meter)


def _table_in_sheet(rows: list[list[str]], sheet: str, meter: ProgressMeter) -> SourceTable:
    if not any(any(row[1:]) and is_data_row(row) for row in rows):
        # This is a text file that a spreadsheet did not split into columns.
        lines = "\n".join(",".join(filter(None, row)) for row in rows)
        return _table_in_text(lines.encode(errors="replace"), meter, sheet)
    return _table_in_grid(grid_from_rows(rows, len(rows), meter), "", meter, sheet)


def _table_in_grid(grid: CellGrid, separator: str, meter: ProgressMeter, sheet: str) -> SourceTable:
    return rearrange_table(find_table(grid, separator, meter), grid, sheet)


def half_progress(progress: Progress | None, start: float) -> Progress | None:
    """Return a progress callback for one half of the work, which begins at the fraction `start`."""
    return (lambda fraction: progress(start + fraction / 2)) if progress else None
