"""Open a file of any kind as a yearly series."""

import contextlib
import io
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.messages import Message, join_messages, remedy
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.disk.samples import find_sample, is_sample
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import (
    DEFAULT_DERIVATION,
    DEFAULT_READING,
    MAX_FILE_BYTES,
    OPTIONS_NOT_FOR_FILE,
    UNIT_OVERRULED,
    ReadOptions,
)
from rainbow_tui.files.stored.document import Document, open_dta, read_dta_bytes
from rainbow_tui.files.stored.dta import MAX_DTA_BYTES, has_dta_suffix, looks_like_dta
from rainbow_tui.files.stored.housekeeping import FileType, file_type_of
from rainbow_tui.options.option import non_default_fields

STANDARD_INPUT = Path("-")


_DTA_OPTIONS = ("unit", "missing", "decimal", "statistic")

_UNUSED_OPTION = OPTIONS_NOT_FOR_FILE.with_template("The values are yearly already: {option} has no effect.")
_NOT_OWN_FILE = NoticeType(
    "sample_not_own_file",
    "grave",
    "This is a sample, not your file of the same name",
    "This is a sample, not your {file}.",
)
_SAVED_IN_OTHER_UNIT = UNIT_OVERRULED.with_template(
    "The values were saved as {old} and are taken as {unit}, not converted."
)


class SampleNote(Message):
    """The note that a name stood for a sample. A report says that in its own way, and leaves this out."""


def open_file(
    path: Path | str,
    reading: ReadOptions = DEFAULT_READING,
    derivation: Derivation = DEFAULT_DERIVATION,
    progress: Progress | None = None,
) -> Document:
    """Open a file of any kind as a series. `path` may also be "-" for standard input, or a sample's name."""
    asked = Path(path)
    path = locate_file_or_sample(asked)
    content = _read_if_pipe(path)
    name = "standard input" if path == STANDARD_INPUT else path.name
    if content is None and is_dta(path):
        document = open_dta(path, reading.missing, reading.decimal)
        document = apply_options_to_yearly_series(document, name, reading, derivation)
    elif content is not None and looks_like_dta(content):
        document = read_dta_bytes(content, name, reading.missing, reading.decimal)
        document = apply_options_to_yearly_series(document, name, reading, derivation)
    else:
        from rainbow_tui.files.importing.load import import_series

        series, source = import_series(path, reading, derivation, progress, content=content)
        document = Document(series, source=source)
        if source.record is None and derivation.max_missing is not None:
            document = document.with_remarks(warnings=[_UNUSED_OPTION(option=remedy("max_missing"))])
    return document if path == asked else _note_that_sample_was_opened(document, asked)


def locate_file_or_sample(path: Path) -> Path:
    """Return the path itself, or the sample that a bare name stands for when there is no such file."""
    if os.path.lexists(path) or len(path.parts) != 1:
        return path
    return find_sample(path.name) or path


def is_dta(path: Path) -> bool:
    """Tell from its name or its content whether a file is a RAINBOW .DTA file."""
    if has_dta_suffix(path.name):
        return True
    with contextlib.suppress(OSError, ValueError):
        return path.is_file() and path.stat().st_size <= MAX_DTA_BYTES and looks_like_dta(path.read_bytes())
    return False


def _note_that_sample_was_opened(document: Document, asked: Path) -> Document:
    sentence = SampleNote(f"There is no file {asked} here: this is the sample {document.name}.")
    # Beside the user's own nile.csv, a sample's numbers must not pass for theirs.
    with contextlib.suppress(OSError):
        for file in sorted(Path().iterdir()):
            is_namesake = file.stem.lower() == asked.stem.lower()
            if is_namesake and file_type_of(file.name) in (FileType.DTA, FileType.TABLE):
                return document.with_remarks(notes=[sentence], warnings=[_NOT_OWN_FILE(file=str(file))])
    return document.with_remarks(notes=[sentence])


def _read_if_pipe(path: Path) -> bytes | None:
    """Read standard input or a pipe, which cannot be looked at twice. An ordinary file gives None."""
    with file_errors("read", path):
        if path == STANDARD_INPUT:
            if sys.stdin is None or sys.stdin.isatty():
                raise RainbowError("Nothing is piped to standard input. Name a file, or pipe one in.")
            return _read_stream_up_to_size_limit(sys.stdin.buffer)
        if path.is_file() or netcdf_files(path):
            return None
        if path.is_dir():
            raise RainbowError(f"{path} is a folder. Name a file in it.")
        with path.open("rb") as file:
            return _read_stream_up_to_size_limit(file)


def _read_stream_up_to_size_limit(stream: BinaryIO) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(1 << 20):
        if content.tell() + content.write(chunk) > MAX_FILE_BYTES:
            raise RainbowError(f"The input is past the limit of {MAX_FILE_BYTES // 10**6:,} MB.")
    return content.getvalue()


def apply_options_to_yearly_series(
    document: Document, name: str, reading: ReadOptions, derivation: Derivation
) -> Document:
    """Apply a unit and a statistic to values that are yearly already, and refuse other reading options."""
    options = non_default_fields(reading) | non_default_fields(derivation)
    if refused := [remedy(option) for option in options if option not in _DTA_OPTIONS]:
        raise RainbowError(
            join_messages(" and ", refused) + f" cannot apply to {name}, which holds one value a year. "
            "Open the table or dated record that it was made from."
        )
    series, statistic = document.series, derivation.statistic
    # The samples were released without a statistic, and took any.
    stated = None if document.path and is_sample(document.path) else series.statistic
    if statistic and stated not in (None, statistic):
        raise RainbowError(
            remedy("statistic", statistic)
            + f" cannot apply to {name}, which holds each year's {series.statistic}. "
            "Open the dated record that it was made from."
        )
    notes, warnings = [], []
    if statistic and statistic != series.statistic:
        notes.append(f"The values are yearly already, and are taken to be each year's {statistic}.")
    if reading.unit and series.unit not in ("", reading.unit):
        warnings.append(_SAVED_IN_OTHER_UNIT(old=series.unit, unit=reading.unit))
    series = replace(series, unit=reading.unit or series.unit, statistic=statistic or series.statistic)
    return replace(document, series=series).with_remarks(notes=notes, warnings=warnings)
