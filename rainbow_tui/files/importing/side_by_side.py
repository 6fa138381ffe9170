"""A sheet with several tables beside one another. Each column is read with the time of its own table."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.errors import AmbiguousInputError, Progress
from rainbow_tui.files.importing.table_file import DataFile
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.readable import ParsedFile
from rainbow_tui.files.tables.naming import errors_in, pick
from rainbow_tui.files.tables.panels import panels
from rainbow_tui.files.tables.table import NoTableError, SourceTable


def data_file(
    name: str, table: SourceTable, sheet: str | None = None, sheets: Sequence[str] = ()
) -> DataFile:
    whole = DataFile(name, table, sheet, sheets)
    parts = {}
    for start, part in {}.items() if whole.origin else panels(table).items():
        with contextlib.suppress(NoTableError):
            parts[start] = DataFile(name, part, sheet, sheets)
    return _SideBySide(whole, parts) if len(parts) > 1 else next(iter(parts.values()), whole)


class _SideBySide(DataFile):
    def __init__(self, whole: DataFile, parts: Mapping[int, DataFile]) -> None:
        """`parts` are by the column in which each starts."""
        super().__init__(whole.name, whole.table, whole.sheet, whole.sheets)
        self._parts = parts
        self._owners: dict[str, tuple[DataFile, str]] = {}
        for number, part in enumerate(parts.values(), 1):
            for name in part.columns:
                self._owners[f"{name} (table {number})" if name in self._owners else name] = part, name
        self.columns = tuple(self._owners)

    @cached_property
    def stations(self) -> tuple[str, ...]:
        return self.stacked_stations

    def columns_of(self, quantity: Quantity) -> tuple[str, ...]:
        return tuple(name for name, (part, own) in self._owners.items() if own in part.columns_of(quantity))

    def parse(
        self, reading: ReadOptions, year_start: int | None = None, progress: Progress | None = None
    ) -> ParsedFile:
        with errors_in(self.name):
            if (wanted := reading.column) is None:
                question = f"It has {len(self._parts)} tables side by side. Which column is meant?"
                raise AmbiguousInputError(question, "column", self.columns)
            if wanted.isdecimal() and len(wanted) < 6 and int(wanted) > min(self._parts):
                start = max(start for start in self._parts if start < int(wanted))
                part, own = self._parts[start], str(int(wanted) - start)
            else:
                wanted = pick(wanted, self._owners, "column")
                part, own = self._owners[wanted]
        return replace(part.parse(replace(reading, column=own), year_start, progress), column=wanted)
