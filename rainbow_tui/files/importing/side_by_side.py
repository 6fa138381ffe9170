"""Read a sheet with several tables side by side, where each column has the time of its own table."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.errors import AmbiguousInputError, Progress
from rainbow_tui.files.importing.table_file import TableFile
from rainbow_tui.files.input_file import ParsedFile
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.name_matching import match_name, prefix_errors
from rainbow_tui.files.tables.panels import split_side_by_side
from rainbow_tui.files.tables.table import NoTableError, SourceTable


def as_table_file(
    name: str, table: SourceTable, sheet: str | None = None, sheets: Sequence[str] = ()
) -> TableFile:
    """Wrap a table as a file that can be read, splitting it first if it is several tables side by side."""
    whole = TableFile(name, table, sheet, sheets)
    if whole.origin:
        return whole
    parts = {}
    for start, part in split_side_by_side(table).items():
        with contextlib.suppress(NoTableError):
            parts[start] = TableFile(name, part, sheet, sheets)
    return _SideBySideTables(whole, parts) if len(parts) > 1 else next(iter(parts.values()), whole)


class _SideBySideTables(TableFile):
    def __init__(self, whole: TableFile, parts: Mapping[int, TableFile]) -> None:
        """Combine the tables in `parts`, which are keyed by the column in which each starts."""
        super().__init__(whole.name, whole.table, whole.sheet, whole.sheets)
        self._parts = parts
        self._owners: dict[str, tuple[TableFile, str]] = {}
        for number, part in enumerate(parts.values(), 1):
            for name in part.columns:
                self._owners[f"{name} (table {number})" if name in self._owners else name] = part, name
        self.columns = tuple(self._owners)

    @cached_property
    def stations(self) -> tuple[str, ...]:
        return self.stacked_stations

    def columns_of(self, quantity: Quantity) -> tuple[str, ...]:
        owners = self._owners.items()
        return tuple(name for name, (part, heading) in owners if heading in part.columns_of(quantity))

    def parse(
        self, reading: ReadOptions, year_start: int | None = None, progress: Progress | None = None
    ) -> ParsedFile:
        with prefix_errors(self.name):
            if (wanted := reading.column) is None:
                question = f"It has {len(self._parts)} tables side by side. Which column is meant?"
                raise AmbiguousInputError(question, "column", self.columns)
            if wanted.isdecimal() and len(wanted) < 6 and int(wanted) > min(self._parts):
                start = max(start for start in self._parts if start < int(wanted))
                part, column = self._parts[start], str(int(wanted) - start)
            else:
                wanted = match_name(wanted, self._owners, "column")
                part, column = self._owners[wanted]
        return replace(part.parse(replace(reading, column=column), year_start, progress), column=wanted)
