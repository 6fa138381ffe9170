"""The stations of a file, each with a function that reads its yearly series."""

import contextlib
import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import load_file, series_from
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.readable import InputFile
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.empty_stations import idle_columns
from rainbow_tui.inputs.opening import is_dta, open_file

BATCH_HEADER_START = b"file,station,unit,statistic,first_year,last_year,n,exceedance_percent,return_period,"
"""The output of a batch starts with this in every release."""


def station_readers(
    path: Path, reading: ReadOptions, derivation: Derivation
) -> dict[str, Callable[[], Document]]:
    if not (os.path.lexists(path) or netcdf_files(path)):
        raise RainbowError("There is no such file or folder.")
    if path.exists() and not path.is_file():
        raise RainbowError("It is neither an ordinary file nor a folder that can be listed.")
    if is_dta(path):
        return {path.stem: partial(open_file, path, reading, derivation)}
    with contextlib.suppress(OSError), path.open("rb") as start:
        if start.read(len(BATCH_HEADER_START)) == BATCH_HEADER_START:
            raise RainbowError("It is the result of a batch, not a station's record.")
    return table_readers(load_file(path, reading.sheet), path.stem, reading, derivation)


def table_readers(
    file: InputFile, stem: str, reading: ReadOptions, derivation: Derivation
) -> dict[str, Callable[[], Document]]:
    """A file of one station gives it the name `stem`."""
    names = file.stations if reading.column is None else file.stacked_stations
    if reading.station is not None or reading.at or not names:
        return {reading.station or stem: partial(_imported, file, reading, derivation)}
    readers: dict[str, Callable[[], Document]] = {
        name: partial(_imported, file, replace(reading, station=name), derivation) for name in names
    }
    return readers | {name: partial(_refuse, reason) for name, reason in idle_columns(file).items()}


def _refuse(reason: str) -> Document:
    raise RainbowError(reason)


def _imported(file: InputFile, reading: ReadOptions, derivation: Derivation) -> Document:
    return Document(series_from(file.parse(reading, derivation.year_start).content, derivation))
