"""Read what the applications need from files: a dated record, maxima by duration, rain with ET0."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import load_file
from rainbow_tui.files.read_options import Reading
from rainbow_tui.files.readable import Readable
from rainbow_tui.jobs.opening import is_dta, locate

SAMPLE_RECORD = "synthetic-daily"


@dataclass(frozen=True)
class EtoChoice:
    """Where the ET0 record is. With nothing given, it is the evaporation column of the rain file."""

    file: str | None = None
    column: str | None = None
    station: str | None = None
    sheet: str | None = None
    unit: str | None = None


class NoEtoError(RainbowError):
    title = "ET0 is needed"


def _yearly(name: str) -> RainbowError:
    return RainbowError(
        f"{name} holds one value a year, and this needs a dated record, such as daily values. "
        f"To try it out, use the sample {SAMPLE_RECORD}."
    )


def load_data(path: Path | str, sheet: str | None = None) -> Readable:
    """`path` may be a sample's name, or - for standard input."""
    path = locate(Path(path))
    if is_dta(path):
        raise _yearly(path.name)
    if path.is_dir():
        raise RainbowError(f"{path} is a folder. Name a file in it.")
    return load_file(path, sheet)


def read_record(file: Readable, reading: Reading) -> Record:
    content = file.read(reading)
    if not isinstance(content, Record):
        raise _yearly(file.name)
    return content


def read_rain_or_maxima(
    file: Readable, reading: Reading, skipped: Collection[str] = (), *, every_column: bool = True
) -> Record | dict[str, Series]:
    """A dated record, or the columns of a yearly table: all, or the one that `reading` names."""
    try:
        understood = file.understand(reading)
    except AmbiguousInputError as question:
        if question.option != "column" or not every_column:
            raise
        understood = file.understand(replace(reading, column=question.choices[0]))
        if isinstance(understood.content, Record):
            raise
    if isinstance(understood.content, Record):
        return understood.content
    if not every_column:
        return {str(understood.column): understood.content}
    return {
        name: Series(0, ()) if name in skipped else _column(file, replace(reading, column=name))
        for name in file.columns
    }


def _column(file: Readable, reading: Reading) -> Series:
    content = file.read(reading)
    if isinstance(content, Record):
        raise RainbowError(f"{file.name} mixes yearly and dated values, as in the column {reading.column}.")
    return content


def read_eto(choice: EtoChoice, rain_file: Readable | None, rain_reading: Reading) -> Record:
    """Dates, decimals and missing codes are read as for the rain. `choice.file` is loaded here."""
    beside = choice.file is None
    reading = replace(
        rain_reading,
        column=choice.column,
        station=choice.station or (rain_reading.station if beside else None),
        unit=choice.unit,
        time_step=rain_reading.time_step if beside else None,
        absent=None,
        quantity=None,
    )
    try:
        file = rain_file if choice.file is None else load_data(choice.file, choice.sheet)
        found = file.columns_of("evaporation") if file else ()
        if file is None or (beside and not found and choice.column is None):
            raise NoEtoError(
                f"{f'{file.name} has no column that is plainly ET0' if file else 'There is no ET0'}. Name "
                "a column (--eto-column) or a file (--eto-file), or type 12 monthly values (--monthly-eto)."
            )
        if found and choice.column is None:
            reading = replace(reading, quantity="evaporation")
        return read_record(file, reading)
    except AmbiguousInputError as question:
        if question.option not in ("column", "station", "sheet", "unit"):
            raise
        raise AmbiguousInputError(
            f"For ET0: {question}", f"eto_{question.option}", question.choices
        ) from question
