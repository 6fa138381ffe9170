"""Take the text or the sheets out of a file, which may be a workbook or an archive."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.archives import GZIP, decompress_gzip, list_zip_members, read_zip_member
from rainbow_tui.files.cells.delimited import normalise_text
from rainbow_tui.files.cells.grid import ProgressMeter, check_limit
from rainbow_tui.files.cells.workbook import SheetRows, Workbook, is_workbook
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.netcdf.names import SIGNATURES
from rainbow_tui.files.read_options import MAX_FILE_BYTES
from rainbow_tui.files.stored.dta import MAX_DTA_BYTES, looks_like_dta
from rainbow_tui.files.tables.name_matching import match_name, prefix_errors
from rainbow_tui.files.tables.table import NoCellsError, is_data_row

_MARKUP_STARTS = (b"<!DOCTYPE", b"<!doctype", b"<html", b"<?xml", b"<table")
_OTHER_FORMATS = {
    (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!"): "It is compressed. Unpack it first.",
    (b"%PDF",): "It is a PDF document. Copy its table into a spreadsheet first.",
    SIGNATURES: "It is NetCDF, which cannot be read from a pipe or an archive. Unpack or save it first.",
    _MARKUP_STARTS: "It is a web page or XML. Save it as CSV or xlsx.",
    (b'{"', b"[{", b"{\n", b"[\n"): "It is JSON, not a table. Save it as CSV.",
}


@frozen()
class FileParts:
    """The sheets of a workbook, the files of an archive, or the one text of any other file."""

    kind: Literal["workbook", "archive", "text"]
    read: Callable[[str], bytes | SheetRows]
    """This returns a part's normalised text, or its rows of cells."""
    names: tuple[str, ...] = ()
    visible: tuple[str, ...] = ("",)

    def to_try(self, wanted: str | None) -> Sequence[str]:
        """Return the part that the user has named, or else all that are not hidden."""
        if wanted is not None and self.kind == "text":
            raise RainbowError(f"It is not a workbook, so it has no sheet {wanted}.")
        return self.visible if wanted is None else [match_name(wanted, self.names, "sheet")]


def open_parts(data: bytes, meter: ProgressMeter) -> FileParts:
    check_limit(len(data), MAX_FILE_BYTES, "bytes")
    if members := list_zip_members(data):
        return FileParts(
            "archive", lambda name: _unpacked_text(read_zip_member(data, name, meter)), members, members
        )
    if is_workbook(data):
        book = Workbook(data, meter)
        return FileParts("workbook", lambda name: _rows_or_text(book.rows(name)), book.sheets, book.visible)
    if data.startswith(GZIP):
        return FileParts("text", lambda _: _unpacked_text(decompress_gzip(data, meter)))
    return FileParts("text", lambda _: _plain_text(data))


def read_file_or_stdin(path: Path) -> bytes:
    with file_errors("read", path):
        if path == Path("-"):
            return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        with prefix_errors(path.name):
            check_limit(path.stat().st_size, MAX_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            return file.read(-1 if path.is_file() else MAX_FILE_BYTES + 1)


def _plain_text(data: bytes) -> bytes:
    for marks, message in _OTHER_FORMATS.items():
        if data.startswith(marks):
            raise NoCellsError(message)
    text = normalise_text(data)
    if not text or text.isspace():
        raise NoCellsError("It is empty.")
    return text


def _unpacked_text(data: bytes) -> bytes:
    if is_workbook(data) or (len(data) <= MAX_DTA_BYTES and looks_like_dta(data)):
        raise RainbowError("It holds a workbook, a .DTA file or another archive. Unpack it first.")
    return _plain_text(data)


def _rows_or_text(sheet: SheetRows) -> bytes | SheetRows:
    """Return a sheet's rows, or its text if it is a text file that a spreadsheet did not split."""
    if any(any(row[1:]) and is_data_row(row) for row in sheet.rows):
        return sheet
    return _plain_text("\n".join(",".join(filter(None, row)) for row in sheet.rows).encode(errors="replace"))
