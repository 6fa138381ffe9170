"""Supply the values of an analysis from a file, a series in memory, or the document that is open."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ImportSource, ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.table_guide import TableGuide
from rainbow_tui.inputs.opening import (
    apply_options_to_yearly_series,
    is_dta,
    locate_file_or_sample,
    open_file,
)
from rainbow_tui.inputs.origin import NOT_IN_A_FILE, InputType, Origin, origin_of_document, origin_of_source
from rainbow_tui.options.store import OptionStore

if TYPE_CHECKING:
    from rainbow_tui.engine.dated.record import Record
    from rainbow_tui.files.input_file import InputFile

SAMPLE_RECORD = "synthetic-daily"


class NoRecordError(RainbowError):
    title = "A dated record is needed"


def _no_record_error(name: str) -> NoRecordError:
    return NoRecordError(
        f"{name} holds one value a year, and this needs a dated record, such as daily values. "
        f"To try it out, use the sample {SAMPLE_RECORD}."
    )


class Input:
    """A source of values. Each subclass offers what it can of a series, a record and a table."""

    name = ""
    path: Path | None = None
    paths: Sequence[Path] = ()
    """An input of many files has these in place of `path`."""
    words: tuple[str, ...] = ("FILE",)
    """These stand for it in a command, if its origin names no single file."""
    can_ask = False
    """This is true if someone is there to answer a question at once."""
    _source: ImportSource | None = None

    @property
    def has_open_record(self) -> bool:
        """Whether this is an open document that was derived from a dated record."""
        return bool(self._source and self._source.record)

    def read_document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        """Read the yearly series, with its saved settings."""
        raise RainbowError("Name a file.")

    def effective_read_options(self, asked: ReadOptions) -> ReadOptions:
        """Return the way that the file is read, which for an open document was settled on import."""
        return self._source.reading if self._source else asked

    def effective_derivation(self, asked: Derivation) -> Derivation:
        """Return the way that the series is derived, which for an open document was settled on import."""
        return self._source.derivation if self._source else asked

    def load_table(self, reading: ReadOptions) -> "tuple[InputFile, ReadOptions]":
        """Load the file so that other columns can be read, and return it with the way to read it."""
        raise _no_record_error(self.name)

    def yearly_columns(self) -> tuple[str, ...]:
        """Name the columns of the table that is open, if it is a yearly one with several."""
        return ()

    def find_origin(self, reads: InputType, options: OptionStore) -> Origin:
        """Say where a command would find these values."""
        return NOT_IN_A_FILE if self.words == Input.words else Origin(None)

    def read_record(self, reading: ReadOptions) -> "Record":
        """Read the dated record, or refuse a file that has one value a year."""
        file, reading = self.load_table(reading)
        if isinstance(content := file.parse(reading).content, Series):
            raise _no_record_error(self.name)
        return content

    def read_record_or_columns(
        self, reading: ReadOptions, skipped: Collection[str] = ()
    ) -> "Record | dict[str, Series]":
        """Read a dated record, or the columns of a yearly table: all, or the one that `reading` names."""
        named = reading.column is not None
        file, reading = self.load_table(reading)
        try:
            parsed = file.parse(reading)
        except AmbiguousInputError as question:
            if question.option != "column" or named:
                raise
            parsed = file.parse(replace(reading, column=question.choices[0]))
            if not isinstance(parsed.content, Series):
                raise
        if not isinstance(parsed.content, Series):
            return parsed.content
        if named:
            return {str(parsed.column): parsed.content}
        columns = {}
        for name in file.columns:
            content = Series(0, ()) if name in skipped else file.parse(replace(reading, column=name)).content
            if not isinstance(content, Series):
                raise RainbowError(f"{file.name} mixes yearly and dated values, as in the column {name}.")
            columns[name] = content
        return columns


class NoInput(Input):
    """The input of an analysis whose options take the place of a file."""

    words = ()


class FileInput(Input):
    """A file, the name of a sample, or - for standard input."""

    path: Path

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self.name = self.path.name or str(path)
        self._sheets: dict[tuple[str | None, TableGuide], InputFile] = {}

    def read_document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        return open_file(self.path, reading, derivation)

    def load_table(self, reading: ReadOptions) -> "tuple[InputFile, ReadOptions]":
        from rainbow_tui.files.importing.load import load_file

        if (key := (reading.sheet, reading.guide)) not in self._sheets:
            if is_dta(path := locate_file_or_sample(self.path)):
                raise _no_record_error(path.name)
            if path.is_dir():
                raise RainbowError(f"{path} is a folder. Name a file in it.")
            self._sheets[key] = load_file(path, reading.sheet, guide=reading.guide)
        return self._sheets[key], reading

    def find_origin(self, reads: InputType, options: OptionStore) -> Origin:
        path = locate_file_or_sample(self.path)
        return origin_of_source(ImportSource(path, options.reading, options.derivation))


class SeriesInput(Input):
    name = "The series"

    def __init__(self, series: Series) -> None:
        self._series = series

    def read_document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        return apply_options_to_yearly_series(Document(self._series), "a yearly series", reading, derivation)


class OpenDocumentInput(Input):
    """The document that is open in the application. Its file is read as the import screen settled."""

    can_ask = True

    def __init__(self, document: Document) -> None:
        self._document, self._source, self.name = document, document.source, document.name
        self.path = document.source.path if document.source else None
        self._file = FileInput(self.path) if self.path else None
        self._record = record_in_series_unit(document)

    def read_document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        return self._document

    def load_table(self, reading: ReadOptions) -> "tuple[InputFile, ReadOptions]":
        if self._file is None:
            raise _no_record_error(self.name)
        return self._file.load_table(self.effective_read_options(reading))

    def find_origin(self, reads: InputType, options: OptionStore) -> Origin:
        return origin_of_document(self._document, reads)

    def yearly_columns(self) -> tuple[str, ...]:
        if self._record or not self._file:
            return ()
        columns = self.load_table(ReadOptions())[0].columns
        return columns if len(columns) > 1 else ()

    def read_record(self, reading: ReadOptions) -> "Record":
        if self._record is None:
            raise _no_record_error(self.name)
        return self._record

    def read_record_or_columns(
        self, reading: ReadOptions, skipped: Collection[str] = ()
    ) -> "Record | dict[str, Series]":
        """Return the open record, or all columns of the yearly table of which one is open."""
        columns = self._record or super().read_record_or_columns(reading, skipped)
        if not isinstance(columns, dict) or len(columns) < 2:
            return self.read_record(reading)
        return {
            name: replace(each, unit=each.unit or self._document.series.unit)
            for name, each in columns.items()
        }


def record_in_series_unit(document: Document) -> "Record | None":
    """Give the record the unit set under Settings, unless the series has another, as a mean in mm/day."""
    record, series = document.record, document.series
    if record is None:
        return None
    per_step = series.statistic == "mean" and is_depth(record.quantity)
    summed_flow = series.statistic == "total" and record.quantity == "flow"
    return record if per_step or summed_flow else replace(record, unit=series.unit)
