"""What every kind of opened file answers, and what reading one gives."""

from dataclasses import dataclass
from typing import Protocol

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ReadOptions


@dataclass(frozen=True)
class ParsedFile:
    content: Record | Series
    column: str | None = None
    station: str | None = None
    flagged: int = 0
    """How many values failed the weather service's quality check."""
    is_named: bool = True
    """Whether `column` is a name from the file, and not one made up, such as `column 2` or `Jan to Dec`."""


class InputFile(Protocol):
    """A table, or NetCDF files."""

    name: str
    sheet: str | None
    sheets: tuple[str, ...]

    @property
    def origin(self) -> str | None: ...

    @property
    def columns(self) -> tuple[str, ...]: ...

    @property
    def stations(self) -> tuple[str, ...]: ...

    @property
    def stacked_stations(self) -> tuple[str, ...]: ...

    def columns_of(self, quantity: Quantity) -> tuple[str, ...]: ...

    def parse(
        self, reading: ReadOptions, year_start: int | None = None, progress: Progress | None = None
    ) -> ParsedFile: ...
