"""A table is its titles, its headings, and the rows of a grid that belong to it."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import field, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.files.cells.cell_types import cell_type, is_year, parse_split_year
from rainbow_tui.files.cells.grid import (
    CellBytes,
    CellGrid,
    DistinctCells,
    Indices,
    NumberedRow,
    ProgressMeter,
    grid_from_numbered_rows,
)
from rainbow_tui.files.cells.words import heading_key, is_comment
from rainbow_tui.files.table_guide import TableError

T = TypeVar("T")

_SAMPLED_ROWS = 60


class NoTableError(TableError):
    """This error says that a file or sheet has no table at all, as opposed to one with a fault."""


class NoCellsError(NoTableError):
    """This error says that a file has not even cells, so that no correction can open it."""

    advice = ""


@frozen(eq=False)
class TablePlace:
    """Where the cells of a table lie in its file, so that they can be marked there."""

    heading_lines: tuple[int, ...] = ()
    left: int = 0
    """So many columns of the file lie before the table."""
    added: int = 0
    """So many of the table's first columns are not in the file, such as a year that a title gave."""
    rearranged_lines: Indices | None = None
    """If the table's columns are not those of the file, these are the lines that it was made from."""

    def file_column(self, column: int) -> int | None:
        """Return the number that a column of the table has in the file, if it stands there."""
        is_there = self.rearranged_lines is None and column >= self.added
        return self.left + column - self.added + 1 if is_there else None


@frozen(eq=False)
class SourceTable:
    """A table as it was found in a file, with its titles, its headings and its rows of text."""

    grid: CellGrid
    names: tuple[str, ...]
    """These are the headings, with empty text for a column that has none."""
    titles: tuple[str, ...]
    """These are the lines above the headings."""
    rows: Indices
    """These rows of the grid belong to the table. The methods count rows within these."""
    separator: str
    """This is empty for a sheet of a workbook."""
    meter: ProgressMeter
    notes: tuple[str, ...] = ()
    """These say how the table was put together, if it does not stand so in the file."""
    warnings: tuple[Notice, ...] = ()
    place: TablePlace = field(default_factory=TablePlace)
    _cache: dict[Hashable, Any] = field(default_factory=dict)
    """This caches what has been read for these rows. Stations side by side share it."""

    @cached_property
    def keys(self) -> list[str]:
        """Return the headings as plain lower-case words, for matching."""
        return _cached_heading_keys(self.names)

    @cached_property
    def sample(self) -> list[list[str]]:
        """Return, for each column, its cells in some rows of data from all through the table."""
        spread = np.linspace(0, self.rows.size - 1, min(self.rows.size, _SAMPLED_ROWS)).astype(int)
        picked = sorted({*range(min(self.rows.size, 14)), *spread.tolist()})
        rows = [cells for row in picked if is_data_row(cells := self.grid.row_cells(self.rows[row]))]
        return [[cells[j] if j < len(cells) else "" for cells in rows] for j in range(len(self.names))]

    @cached_property
    def first_column(self) -> int:
        """Return the index of the first column that is not blank."""
        return next((j for j, cells in enumerate(self.sample) if any(cells)), 0)

    @property
    def constant_texts(self) -> dict[str, str]:
        """Return, by heading, the text of each column that repeats one text or has it only at its top."""

        def find_constants() -> dict[str, str]:
            rows = [self.row_cells(part * (self.rows.size - 1) // 4) for part in range(5)]
            return {
                name: cells[0]
                for name, *cells in zip(self.names, *rows, strict=False)
                if cell_type(cells[0]) == "text"
                and set(map(heading_key, cells)) <= {heading_key(cells[0]), ""}
            }

        return self.cached(self.names, find_constants)

    def cached(self, cache_key: Hashable, compute: Callable[[], T]) -> T:
        """Compute something once for these rows, and return the stored result on later calls."""
        if cache_key not in self._cache:
            self._cache[cache_key] = compute()
        result: T = self._cache[cache_key]
        return result

    def find_column(self, *keys: str) -> int | None:
        return next((self.keys.index(name) for name in keys if name in self.keys), None)

    def cells_under(self, *keys: str) -> DistinctCells:
        """Return the column under the first of these headings that exists, or a column of blanks."""
        if (column := self.find_column(*keys)) is None:
            return DistinctCells([""], np.zeros(self.rows.size, np.int32))
        return self.distinct_cells(column)

    def sample_under(self, *keys: str) -> list[str]:
        """Return a sample of the cells under the first of these headings that exists, or no cells."""
        column = self.find_column(*keys)
        return [] if column is None else self.sample[column]

    def take(self, rows: Any) -> "SourceTable":
        """Return the table with only the rows that a mask, a slice or some indices select."""
        return self.with_grid_rows(self.rows[rows])

    def with_grid_rows(self, rows: Indices) -> "SourceTable":
        return replace(self, rows=rows, _cache={})

    def cell_blocks(self, column: int) -> Iterator[CellBytes]:
        return self.grid.cell_blocks(self.rows, column, self.meter)

    def distinct_cells(self, column: Indices | int) -> DistinctCells:
        if not isinstance(column, int):
            return self.grid.distinct_cells(self.rows, column, self.meter)
        return self.cached(column, lambda: self.grid.distinct_cells(self.rows, column, self.meter))

    def row_cells(self, row: int) -> list[str]:
        cells = self.grid.row_cells(self.rows[row])
        return cells + [""] * (len(self.names) - len(cells))

    def cell(self, row: int, column: int) -> str:
        return self.row_cells(row)[column]

    def describe_row(self, row: int) -> str:
        """Say where a row is in the file, such as `line 7`, for a message."""
        return self.grid.describe_line(self.grid.line_number(self.rows[row]), self.separator)

    @property
    def lines(self) -> Indices:
        """Return the line of the file on which each row stands."""
        return self.rows + 1 if self.grid.lines is None else self.grid.lines[self.rows]

    def numbered_rows(self) -> list[NumberedRow]:
        return [(self.grid.line_number(self.rows[row]), self.row_cells(row)) for row in range(self.rows.size)]

    def rebuilt(self, names: Sequence[str], rows: Sequence[NumberedRow], *notes: str) -> "SourceTable":
        """Return the table with new headings and rows, and with notes that say how they were made."""
        grid = grid_from_numbered_rows(rows, len(rows), self.meter)
        table = replace(self.with_grid_rows(grid.filled_rows(0)), grid=grid, names=tuple(names), notes=notes)
        return replace(table, place=self.rearranged_place)

    def widened(self, names: Sequence[str], rows: Sequence[NumberedRow], *notes: str) -> "SourceTable":
        """Rebuild the table with new columns at its left, and with its last columns as they were."""
        place = replace(self.place, added=self.place.added + len(names) - len(self.names))
        return replace(self.rebuilt(names, rows, *notes), place=place)

    @property
    def rearranged_place(self) -> TablePlace:
        """Return the place of a table that is made from the cells of this one."""
        is_rearranged = self.place.rearranged_lines is not None
        return self.place if is_rearranged else replace(self.place, rearranged_lines=self.lines)

    def moved_right(self, columns: int) -> "SourceTable":
        """Return the table, knowing that so many more columns of its file lie before it."""
        return replace(self, place=replace(self.place, left=self.place.left + columns))


def is_data_row(cells: list[str]) -> bool:
    remark = is_comment(cells[0]) or cells[0].startswith("//")
    return not remark and any(cell_type(cell) in ("number", "date") for cell in cells)


def heading_year(cell: str) -> int:
    """Return the year that a heading such as `1971`, `X1971` or `1970-71` names, or 0."""
    match = re.fullmatch(r"[xXyY]?(\d{4})(\.0)?", cell)
    return int(match[1]) if match and is_year(match[1]) else parse_split_year(cell)


@lru_cache(maxsize=4)
def _cached_heading_keys(names: tuple[str, ...]) -> list[str]:
    """Reduce headings to plain words, with a cache, as a wide table is copied for each of its stations."""
    return [heading_key(name) for name in names]
