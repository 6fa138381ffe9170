"""Keep the stages of an import, so that each change of mind redoes only the work that it affects."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from rainbow_tui.engine.dated.aggregate import Derived, derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import half_progress, load_file, series_from
from rainbow_tui.files.read_options import ReadOptions, Source
from rainbow_tui.files.readable import InputFile, ParsedFile


@dataclass(frozen=True)
class Import:
    """The stages of an import, each None until it is done. `problem` is what stopped the next one."""

    path: Path
    reading: ReadOptions = field(default_factory=ReadOptions)
    derivation: Derivation = field(default_factory=Derivation)
    file: InputFile | None = None
    understood: ParsedFile | None = None
    derived: Derived | None = None
    series: Series | None = None
    problem: RainbowError | None = None

    @classmethod
    def resumed(cls, source: Source) -> "Import":
        """Resume an import from a record that is loaded already, without opening its file again."""
        parsed = ParsedFile(source.record, flagged=source.record.flagged) if source.record else None
        return cls(source.path, source.reading, source.derivation, understood=parsed)

    @property
    def record(self) -> Record | None:
        content = self.understood and self.understood.content
        return content if isinstance(content, Record) else None

    @property
    def source(self) -> Source:
        return Source(self.path, self.reading, self.derivation, self.record)

    def read_as(self, reading: ReadOptions) -> "Import":
        file = self.file if reading.sheet == self.reading.sheet else None
        return Import(self.path, reading, self.derivation, file)

    def derived_as(self, derivation: Derivation) -> "Import":
        # Yearly peaks are placed in their years as they are read.
        parsed = self.understood if self.record else None
        return Import(self.path, self.reading, derivation, self.file, parsed)

    def completed(self, progress: Progress | None = None) -> "Import":
        """Run the remaining stages of the import as far as they go, and keep any error as `problem`."""
        done = self
        try:
            if (parsed := self.understood) is None:
                file = self.file or load_file(self.path, self.reading.sheet, half_progress(progress, 0))
                done = replace(done, file=file)
                parsed = file.parse(self.reading, self.derivation.year_start, half_progress(progress, 0.5))
                done = replace(done, understood=parsed)
            if isinstance(parsed.content, Record):
                derived = derive_with_gaps(parsed.content, self.derivation)
                if derived.problem:
                    raise derived.problem
                return replace(done, derived=derived, series=derived.series)
            # What was chosen for a dated column does not carry over to a yearly one.
            yearly = Derivation(self.derivation.statistic, year_start=self.derivation.year_start)
            return replace(done, derivation=yearly, series=series_from(parsed.content, yearly))
        except RainbowError as error:
            return replace(done, problem=error)
