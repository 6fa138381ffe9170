"""Keep the stages of an import, so that each change of mind redoes only the work that it affects."""

from dataclasses import field, replace
from pathlib import Path

from rainbow_tui.engine.dated.aggregate import DerivedSeries, derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import AmbiguousInputError, Progress, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedies_in
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import derive_yearly_series, half_progress, load_file
from rainbow_tui.files.importing.marked_cells import MarkedCells, read_marked_cells
from rainbow_tui.files.input_file import InputFile, ParsedFile
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
from rainbow_tui.files.read_options import ImportSource, ReadOptions


@frozen()
class ImportState:
    """The stages of an import, each None until it is done. `problem` is what stopped the next one."""

    path: Path
    reading: ReadOptions = field(default_factory=ReadOptions)
    derivation: Derivation = field(default_factory=Derivation)
    file: InputFile | None = None
    parsed: ParsedFile | None = None
    derived: DerivedSeries | None = None
    series: Series | None = None
    problem: RainbowError | None = None
    cells: MarkedCells | None = None
    """The file's own cells are read only when they are to be shown."""

    @classmethod
    def from_source(cls, source: ImportSource) -> "ImportState":
        """Resume an import from a record that is loaded already, without opening its file again."""
        parsed = ParsedFile(source.record, flagged=source.record.flagged) if source.record else None
        return cls(source.path, source.reading, source.derivation, parsed=parsed)

    @property
    def record(self) -> Record | None:
        content = self.parsed and self.parsed.content
        return content if isinstance(content, Record) else None

    @property
    def source(self) -> ImportSource:
        return ImportSource(self.path, self.reading, self.derivation, self.record)

    def with_reading(self, reading: ReadOptions) -> "ImportState":
        is_same_table = (reading.sheet, reading.guide) == (self.reading.sheet, self.reading.guide)
        file = self.file if is_same_table else None
        return ImportState(self.path, reading, self.derivation, file)

    def with_derivation(self, derivation: Derivation) -> "ImportState":
        # Yearly peaks are placed in their years as they are read.
        parsed = self.parsed if self.record else None
        return ImportState(self.path, self.reading, derivation, self.file, parsed)

    @property
    def is_refused(self) -> bool:
        """Tell whether the file could not be read, and no answer to a question would open it."""
        return (
            self.parsed is None
            and self.problem is not None
            and not isinstance(self.problem, AmbiguousInputError)
        )

    @property
    def problem_text(self) -> str:
        """Return why the import failed, without the file's name, which a screen shows already."""
        return (self.problem.without_file_name or str(self.problem)) if self.problem else ""

    @property
    def refused_row(self) -> int | None:
        """Return the row that stopped the reading, if skipping it would help."""
        rows = (each.value for each in remedies_in(self.problem_text) if each.option == "skip_rows")
        return next((int(row) for row in rows if row), None)

    def with_cells(self, progress: Progress | None = None) -> "ImportState":
        """Add the file's marked cells. A file that has none, such as NetCDF, is left as it is."""
        if self.cells or isinstance(self.file, NetcdfFile) or not self.path.is_file():
            return self
        try:
            return replace(self, cells=read_marked_cells(self.path, self.reading, self.file, progress))
        except RainbowError:
            return self

    def completed(self, progress: Progress | None = None) -> "ImportState":
        """Run the remaining stages of the import as far as they go, and keep any error as `problem`."""
        done = self
        try:
            if (parsed := self.parsed) is None:
                file = self.file or load_file(
                    self.path, self.reading.sheet, half_progress(progress, 0), guide=self.reading.guide
                )
                done = replace(done, file=file)
                parsed = file.parse(self.reading, self.derivation.year_start, half_progress(progress, 0.5))
                done = replace(done, parsed=parsed)
            if isinstance(parsed.content, Record):
                derived = derive_with_gaps(parsed.content, self.derivation)
                if derived.problem:
                    raise derived.problem
                return replace(done, derived=derived, series=derived.series)
            # What was chosen for a dated column does not carry over to a yearly one.
            yearly = Derivation(self.derivation.statistic, year_start=self.derivation.year_start)
            return replace(done, derivation=yearly, series=derive_yearly_series(parsed.content, yearly))
        except RainbowError as error:
            return replace(done, problem=error)
