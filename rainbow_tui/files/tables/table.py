"""A table: its titles, its headings, and the rows of a grid that belong to it."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import (
    CellGrid,
    Characters,
    Indices,
    Labels,
    Meter,
    NumberedRow,
    from_numbered_rows,
)
from rainbow_tui.files.cells.kinds import is_year, kind_of, split_year
from rainbow_tui.files.cells.words import is_comment, key

T = TypeVar("T")

_SAMPLED_ROWS = 60


class NoTableError(RainbowError):
    """There is no table, as opposed to one with a fault."""


@dataclass(frozen=True, eq=False)
class SourceTable:
    grid: CellGrid
    names: tuple[str, ...]
    """Empty text for a column without a heading."""
    titles: tuple[str, ...]
    """The lines above the headings."""
    rows: Indices
    """The rows of the grid that belong to the table. Other methods count rows within these."""
    separator: str
    """Empty for a sheet."""
    meter: Meter
    notes: tuple[str, ...] = ()
    """How it was put together, if it does not stand so in the file."""
    _read: dict[Hashable, Any] = field(default_factory=dict)
    """What has been read for these rows. Stations side by side share it."""

    @cached_property
    def keys(self) -> list[str]:
        return _keys(self.names)

    @cached_property
    def sample(self) -> list[list[str]]:
        """For each column, its cells in some rows of data from all through the table."""
        spread = np.linspace(0, self.rows.size - 1, min(self.rows.size, _SAMPLED_ROWS)).astype(int)
        picked = sorted({*range(min(self.rows.size, 14)), *spread.tolist()})
        rows = [cells for row in picked if is_data(cells := self.grid.row(self.rows[row]))]
        return [[cells[j] if j < len(cells) else "" for cells in rows] for j in range(len(self.names))]

    @cached_property
    def first_column(self) -> int:
        return next((j for j, cells in enumerate(self.sample) if any(cells)), 0)

    @property
    def constants(self) -> dict[str, str]:
        """By heading, the words of each column that has the same ones throughout, or only at its top."""

        def read() -> dict[str, str]:
            rows = [self.cells(part * (self.rows.size - 1) // 4) for part in range(5)]
            return {
                name: cells[0]
                for name, *cells in zip(self.names, *rows, strict=False)
                if kind_of(cells[0]) == "text" and set(map(key, cells)) <= {key(cells[0]), ""}
            }

        return self.once(self.names, read)

    def once(self, what: Hashable, read: Callable[[], T]) -> T:
        if what not in self._read:
            self._read[what] = read()
        found: T = self._read[what]
        return found

    def find(self, *keys: str) -> int | None:
        return next((self.keys.index(name) for name in keys if name in self.keys), None)

    def take(self, rows: Any) -> "SourceTable":
        return self.with_rows(self.rows[rows])

    def with_rows(self, rows: Indices) -> "SourceTable":
        return replace(self, rows=rows, _read={})

    def blocks(self, column: int) -> Iterator[Characters]:
        return self.grid.blocks(self.rows, column, self.meter)

    def labels(self, column: Indices | int) -> Labels:
        if not isinstance(column, int):
            return self.grid.labels(self.rows, column, self.meter)
        return self.once(column, lambda: self.grid.labels(self.rows, column, self.meter))

    def cells(self, row: int) -> list[str]:
        cells = self.grid.row(self.rows[row])
        return cells + [""] * (len(self.names) - len(cells))

    def cell(self, row: int, column: int) -> str:
        return self.cells(row)[column]

    def place(self, row: int) -> str:
        return self.grid.place(self.grid.line(self.rows[row]), self.separator)

    def numbered_rows(self) -> list[NumberedRow]:
        return [(self.grid.line(self.rows[row]), self.cells(row)) for row in range(self.rows.size)]

    def rebuilt(self, names: Sequence[str], rows: Sequence[NumberedRow], *notes: str) -> "SourceTable":
        """Return the table with new headings and rows, and with notes that say how they were made."""
        grid = from_numbered_rows(rows, len(rows), self.meter)
        return replace(self.with_rows(grid.filled_rows(0)), grid=grid, names=tuple(names), notes=notes)


def is_data(cells: list[str]) -> bool:
    remark = is_comment(cells[0]) or cells[0].startswith("//")
    return not remark and any(kind_of(cell) in ("number", "date") for cell in cells)


def heading_year(cell: str) -> int:
    """The year that a heading such as `1971`, `X1971` or `1970-71` names, or 0."""
    match = re.fullmatch(r"[xXyY]?(\d{4})(\.0)?", cell)
    return int(match[1]) if match and is_year(match[1]) else split_year(cell)


@lru_cache(maxsize=4)
def _keys(names: tuple[str, ...]) -> list[str]:
    """Kept, as a table of a thousand stations side by side is copied for each of them."""
    return [key(name) for name in names]
