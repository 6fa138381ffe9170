"""Define the interface of every kind of opened file, and the result of reading one."""

from typing import Protocol

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import Message
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ReadOptions


class CellMeanNote(Message):
    """The note that values are means over a cell of a grid. Design rain makes a warning of it."""


@frozen()
class ParsedFile:
    """The dated record or yearly series that was read from a file, with its column and station."""

    content: Record | Series
    column: str | None = None
    station: str | None = None
    flagged: int = 0
    """This many values failed the weather service's quality check."""
    is_named: bool = True
    """This is true if `column` is a name from the file, and not made up, as `column 2` or `Jan to Dec` is."""


class InputFile(Protocol):
    """An opened table, flood file or set of NetCDF files, from which any column and station can be read."""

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

    def columns_of(self, quantity: Quantity) -> tuple[str, ...]:
        """Name the columns that plainly hold this quantity, such as evaporation."""

    def parse(
        self, reading: ReadOptions, year_start: int | None = None, progress: Progress | None = None
    ) -> ParsedFile: ...
