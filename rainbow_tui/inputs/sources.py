"""Where the values of an analysis come from: a file, a series in memory, or the document that is open."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ReadOptions, Source
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import Command, Origin, trace
from rainbow_tui.inputs.opening import is_dta, locate, open_file, with_options

if TYPE_CHECKING:
    from rainbow_tui.engine.dated.record import Record
    from rainbow_tui.files.readable import InputFile

SAMPLE_RECORD = "synthetic-daily"


class NoRecordError(RainbowError):
    title = "A dated record is needed"


def _no_record(name: str) -> NoRecordError:
    return NoRecordError(
        f"{name} holds one value a year, and this needs a dated record, such as daily values. "
        f"To try it out, use the sample {SAMPLE_RECORD}."
    )


class Input:
    """As it stands, no input at all."""

    name = ""
    path: Path | None = None
    words: tuple[str, ...] = ("FILE",)
    """Its paths in a command that takes many."""
    can_ask = False
    """Whether someone is there to answer a question at once."""

    def document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        raise RainbowError("Name a file.")

    def reading(self, given: ReadOptions) -> ReadOptions:
        """The one in force."""
        return given

    def derivation(self, given: Derivation) -> Derivation:
        """The one in force."""
        return given

    def table(self, reading: ReadOptions) -> "tuple[InputFile, ReadOptions]":
        """To read other columns from, with the reading in force."""
        raise _no_record(self.name)

    def yearly_columns(self) -> tuple[str, ...]:
        """Name the columns of the table that is open, if it is a yearly one with several."""
        return ()

    def origin(self, command: Command, reading: ReadOptions, derivation: Derivation) -> Origin:
        return Origin(
            None,
            "These values are in no file. Save them, and put the file's name for FILE." * bool(self.name),
        )

    def record(self, reading: ReadOptions) -> "Record":
        file, reading = self.table(reading)
        if isinstance(content := file.parse(reading).content, Series):
            raise _no_record(self.name)
        return content

    def record_or_columns(
        self, reading: ReadOptions, skipped: Collection[str] = ()
    ) -> "Record | dict[str, Series]":
        """A dated record, or the columns of a yearly table: all, or the one that `reading` names."""
        named = reading.column is not None
        file, reading = self.table(reading)
        try:
            understood = file.parse(reading)
        except AmbiguousInputError as question:
            if question.option != "column" or named:
                raise
            understood = file.parse(replace(reading, column=question.choices[0]))
            if not isinstance(understood.content, Series):
                raise
        if not isinstance(understood.content, Series):
            return understood.content
        if named:
            return {str(understood.column): understood.content}
        return {
            name: Series(0, ()) if name in skipped else _column(file, replace(reading, column=name))
            for name in file.columns
        }


def _column(file: "InputFile", reading: ReadOptions) -> Series:
    if not isinstance(content := file.parse(reading).content, Series):
        raise RainbowError(f"{file.name} mixes yearly and dated values, as in the column {reading.column}.")
    return content


def _load_table(path: Path, content: bytes | None, sheet: str | None) -> "InputFile":
    from rainbow_tui.files.importing.load import load_file

    if content is None:
        if is_dta(path := locate(path)):
            raise _no_record(path.name)
        if path.is_dir():
            raise RainbowError(f"{path} is a folder. Name a file in it.")
    return load_file(path, sheet, content=content)


class FileInput(Input):
    """`path` may be a sample's name, or - for standard input. With `content` it is only a name."""

    path: Path

    def __init__(self, path: Path | str, content: bytes | None = None) -> None:
        self.path, self.content = Path(path), content
        self.name = self.path.name or str(path)
        self._load_sheet = cache(partial(_load_table, self.path, content))

    def document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        if self.content is None:
            return open_file(self.path, reading, derivation)
        from rainbow_tui.files.importing.load import import_series

        return Document(import_series(self.path, reading, derivation, content=self.content)[0])

    def table(self, reading: ReadOptions) -> "tuple[InputFile, ReadOptions]":
        return self._load_sheet(reading.sheet), reading

    def origin(self, command: Command, reading: ReadOptions, derivation: Derivation) -> Origin:
        if self.content is not None:
            return super().origin(command, reading, derivation)
        return Origin.of(Source(locate(self.path), reading, derivation))


class SeriesInput(Input):
    name = "The series"

    def __init__(self, series: Series) -> None:
        self._series = series

    def document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        return with_options(Document(self._series), "a yearly series", reading, derivation)


class OpenInput(Input):
    """What was said of its file on the import screen stands, and its settings come as options."""

    can_ask = True

    def __init__(self, document: Document) -> None:
        self._document, self._source, self.name = document, document.source, document.name
        self.path = document.source.path if document.source else None
        self._file = FileInput(self.path) if self.path else None
        self._record = _in_the_series_unit(document)

    def document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        return Document(
            self._document.series, Settings(flood=self._document.settings.flood), source=self._source
        )

    def table(self, reading: ReadOptions) -> "tuple[InputFile, ReadOptions]":
        return self._file.table(self.reading(reading)) if self._file else super().table(reading)

    def reading(self, given: ReadOptions) -> ReadOptions:
        return self._source.reading if self._source else given

    def derivation(self, given: Derivation) -> Derivation:
        return self._source.derivation if self._source else given

    def origin(self, command: Command, reading: ReadOptions, derivation: Derivation) -> Origin:
        return trace(self._document, command)

    def yearly_columns(self) -> tuple[str, ...]:
        if self._record or not self._file:
            return ()
        columns = self.table(ReadOptions())[0].columns
        return tuple(columns) if len(columns) > 1 else ()

    def record(self, reading: ReadOptions) -> "Record":
        if self._record is None:
            raise _no_record(self.name)
        return self._record

    def record_or_columns(
        self, reading: ReadOptions, skipped: Collection[str] = ()
    ) -> "Record | dict[str, Series]":
        """Any one column of a yearly table stands for all of them."""
        columns = self._record or super().record_or_columns(reading, skipped)
        if not isinstance(columns, dict) or len(columns) < 2:
            return self.record(reading)
        return {
            name: replace(each, unit=each.unit or self._document.series.unit)
            for name, each in columns.items()
        }


def _in_the_series_unit(document: Document) -> "Record | None":
    """A unit set under Settings is the record's too, unless the series is in another: mm/day for a mean."""
    record, series = document.source.record if document.source else None, document.series
    if record is None:
        return None
    per_step = series.statistic == "mean" and is_depth(record.quantity)
    summed_flow = series.statistic == "total" and record.quantity == "flow"
    return record if per_step or summed_flow else replace(record, unit=series.unit)
