"""An import in the making: each change of mind redoes only the work that it affects."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from rainbow_tui.engine.dated.aggregate import Derived, derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import load_file, part_of, series_from
from rainbow_tui.files.read_options import ReadOptions, Source
from rainbow_tui.files.readable import InputFile, ParsedFile


@dataclass(frozen=True)
class Import:
    """Each stage is None until it has been done. `problem` is what stopped the next one."""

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
        """From a record that is loaded already, without opening its file again."""
        understood = ParsedFile(source.record, flagged=source.record.flagged) if source.record else None
        return cls(source.path, source.reading, source.derivation, understood=understood)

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
        understood = self.understood if self.record else None
        return Import(self.path, self.reading, derivation, self.file, understood)

    def completed(self, progress: Progress | None = None) -> "Import":
        """With as many stages done as can be."""
        done = self
        try:
            understood = self.understood
            if understood is None:
                file = self.file or load_file(self.path, self.reading.sheet, part_of(progress, 0))
                done = replace(done, file=file)
                understood = file.parse(self.reading, self.derivation.year_start, part_of(progress, 0.5))
                done = replace(done, understood=understood)
            if isinstance(understood.content, Record):
                derived = derive_with_gaps(understood.content, self.derivation)
                if derived.problem:
                    raise derived.problem
                return replace(done, derived=derived, series=derived.series)
            # What was chosen for a dated column does not carry over to a yearly one.
            yearly = Derivation(self.derivation.statistic, year_start=self.derivation.year_start)
            return replace(done, derivation=yearly, series=series_from(understood.content, yearly))
        except RainbowError as error:
            return replace(done, problem=error)
