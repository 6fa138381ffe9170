"""Finding the headings and rows of the table in a grid, apart from its titles."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import accumulate, islice, pairwise

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import CellGrid, Meter
from rainbow_tui.files.cells.kinds import is_year, kind_of
from rainbow_tui.files.cells.units import known_unit
from rainbow_tui.files.cells.words import (
    ANY_TIME_WORD,
    COORDINATE_WORDS,
    TIME_WORDS,
    key,
    month_number,
    quoted,
)
from rainbow_tui.files.tables.table import NoTableError, SourceTable, heading_year, is_data

_HEAD_ROWS = 1_500
_ENOUGH_ROWS = 25


def find_table(grid: CellGrid, separator: str, meter: Meter) -> SourceTable:
    head = _Head(grid)
    heading, start = head.by_time_word() or head.by_figures()
    names = head.names(heading, start) if heading is not None else []
    kinds = [kind_of(cell) for cell in head.cells(start)]
    filled = list(filter(None, names))
    if separator == " " and len(filled) == len(kinds) - 1 and ("date", "time") in pairwise(kinds):
        # One heading stands over a date and its time.
        names = filled
        names.insert(kinds.index("time"), "time")
    if len(kinds) == len(names) + 1 and _has_row_names(names, head.cells(start)):
        names.insert(0, "")
    rows = grid.filled_rows(start)
    table = SourceTable(grid, (), head.titles(heading, start), rows, separator, meter)
    widths = grid.widths(rows)
    if names and separator in (",", " "):
        # Between spaces, a column without a heading is the other half of 1 234.
        unnamed = [j for j, name in enumerate(names) if j and not name and separator == " "]
        for column in (*unnamed, len(names)):
            _refuse_split_numbers(table.take(widths > column), column)
    width = max(len(names), int(np.sort(widths)[widths.size * 9 // 10]))
    return _unfolded(replace(table, names=(*names, *[""] * (width - len(names)))))


class _Head:
    """The first rows of a grid, among which the table starts."""

    def __init__(self, grid: CellGrid) -> None:
        self.cells = cache(grid.row)
        self._size = min(len(grid), _HEAD_ROWS)

    def by_time_word(self) -> tuple[int, int] | None:
        """The heading and first row of the longest table whose headings speak of time."""
        best, best_score = None, (0, False, 0)
        for row in range(self._size):
            if best and best_score[0] >= _ENOUGH_ROWS and row >= best[1]:
                break
            if (best and self._alike(row, best[0])) or (start := self._start_under(row)) is None:
                continue
            run = 0
            for below in islice(self._filled_after(start - 1), _ENOUGH_ROWS):
                if (
                    not is_data(self.cells(below))
                    and self._start_under(below)
                    and not self._alike(below, row)
                ):
                    break
                run += 1
            cells = list(filter(None, self.cells(row)))
            units = sum(bool(known_unit(cell)) or key(cell) in ("", "yyyy") for cell in cells)
            # Of the rows above one table, the last that is not a row of units.
            score = (run, 2 * units <= len(cells), row)
            if score > best_score:
                best, best_score = (row, start), score
        return best

    def by_figures(self) -> tuple[int | None, int]:
        """The table starts with the first row that has figures where most rows have their first."""
        firsts = {
            row: next(j for j, cell in enumerate(cells) if kind_of(cell) in ("number", "date", "month"))
            for row in range(min(self._size, 400))
            if is_data(cells := self.cells(row))
        }
        if not firsts:
            raise NoTableError("It holds no table of numbers.")
        column = Counter(reversed(firsts.values())).most_common(1)[0][0]
        start = min(row for row, first in firsts.items() if first == column)
        above = [row for row in range(start) if any(self.cells(row))]
        while above and all(kind_of(cell) in ("blank", "missing") for cell in self.cells(above[-1])):
            if len(above) == 1 and len(corner := self.cells(above[0])[0]) == 1 and corner.isalpha():
                break
            start = above.pop()
        while len(above) > 1 and COORDINATE_WORDS & set(key(self.cells(above[-1])[0]).split()):
            above.pop()
        if len(above) > 1 and all(known_unit(cell) for cell in self.cells(above[-1]) if cell):
            above.pop()
        nearest = min(firsts, key=lambda row: abs(row - start))
        last = max(j for j, cell in enumerate(self.cells(nearest)) if cell)
        if above and any(self.cells(above[-1])[max(min(last, column + 1), last // 4) :]):
            return above[-1], start
        return None, start

    def names(self, heading: int, start: int) -> list[str]:
        """With units from the rows below, and groups from the row above where names repeat."""
        names = [self.cells(heading)[0].lstrip("#/ "), *self.cells(heading)[1:]]
        repeated = {name for name, count in Counter(names).items() if count > 1}
        if heading and len(above := self.cells(heading - 1)) == len(names) and sum(map(bool, above)) > 1:
            tall = self.has_upper_row(heading)
            names = [
                f"{group} {name}".strip()
                if (name in repeated or (tall and own and not _runs_across(name)) if name else own)
                and (key(name) not in ANY_TIME_WORD or month_number(group))
                else name
                for own, group, name in zip(above, _carried(above), names, strict=True)
            ]
        for row in range(heading + 1, start):
            below = (self.cells(row) + [""] * len(names))[: len(names)]
            if below[0].startswith("#") or COORDINATE_WORDS & set(key(below[0]).split()):
                continue
            groups = _carried(names)
            for j, cell in enumerate(below):
                spans = not names[j] or (j + 1 < len(names) and not names[j + 1] and below[j + 1])
                if key(names[j]) in ANY_TIME_WORD or not cell:
                    continue
                if known_unit(cell) or cell[0] in "([":
                    names[j] = f"{groups[j]} ({cell.strip('()[]')})".strip()
                elif spans:
                    names[j] = f"{groups[j]} {cell}".strip()
        return [" ".join(filter(str.isprintable, name.split())) for name in names]

    def has_upper_row(self, heading: int) -> bool:
        """Whether the headings are two rows tall, with that of the time in the upper one."""
        pairs = zip(self.cells(heading - 1), self.cells(heading), strict=False) if heading else ()
        words = [key(upper) for upper, lower in pairs if key(upper) and not lower]
        return any(text in ANY_TIME_WORD or ANY_TIME_WORD.issuperset(text.split()) for text in words)

    def titles(self, heading: int | None, start: int) -> tuple[str, ...]:
        rows = [self.cells(row) for row in range(start if heading is None else heading)]
        if heading and self.has_upper_row(heading):
            # Only what stands over the months speaks of them all.
            pairs = zip(rows[-1], self.cells(heading), strict=False)
            rows[-1] = [upper for upper, lower in pairs if _runs_across(lower)]
        return tuple(" ".join(filter(None, cells)).strip("#/ ") for cells in rows if any(cells))

    def _alike(self, one: int, other: int) -> bool:
        return list(map(key, self.cells(one))) == list(map(key, self.cells(other)))

    def _filled_after(self, row: int) -> Iterator[int]:
        return (below for below in range(row + 1, min(self._size, row + 200)) if any(self.cells(below)))

    def _start_under(self, row: int) -> int | None:
        """The first row of data, if this row can be its headings."""
        cells = self.cells(row)
        if len(cells) < 2 and key(cells[0]) not in TIME_WORDS["year"]:
            return None
        years = [year for cell in cells if (year := heading_year(cell))]
        numbers = sum(kind_of(cell) == "number" for cell in cells)
        steps = [abs(b - a) for a, b in pairwise(years)]
        across = sum(bool(month_number(cell)) for cell in cells) >= 3 or (
            len(years) >= max(3, numbers) and steps.count(1) >= 0.6 * len(steps)
        )
        times = [j for j, cell in enumerate(cells) if key(cell) in ANY_TIME_WORD]
        # Alone, Min is a minimum.
        timed = any(key(cells[j]) not in TIME_WORDS["minute"] for j in times)
        if not across and (not timed or any(kind_of(cell) == "date" for cell in cells)):
            return None
        below = list(islice(self._filled_after(row), 12))
        data = [r for r in below if is_data(self.cells(r)) and not _is_subheading(self.cells(r), times)]
        if not data or sum(not self.cells(r)[0].startswith("#") for r in below if r < data[0]) > 3:
            return None
        kinds = {kind_of(self.cells(r)[j]) for r in data[:3] for j in times if j < len(self.cells(r))}
        return data[0] if across or kinds & {"number", "date", "month"} else None


def _has_row_names(names: list[str], cells: list[str]) -> bool:
    """R writes no heading over its row numbers, so the time stands one place to the right of its own."""

    def is_time(cell: str) -> bool:
        return is_year(cell) or kind_of(cell) == "date"

    times = [j for j, name in enumerate(names) if key(name) in TIME_WORDS["year"] | TIME_WORDS["date"]]
    return cells[0].isdecimal() and any(is_time(cells[j + 1]) and not is_time(cells[j]) for j in times[:1])


def _is_subheading(cells: list[str], times: list[int]) -> bool:
    """As the 1, 2, 3 under each month of a table of decades."""
    figures = [cell for cell in cells if cell]
    untimed = not any(cells[j] for j in times if j < len(cells))
    return untimed and figures[:3] == ["1", "2", "3"]


def _runs_across(name: str) -> bool:
    return bool(month_number(name)) or kind_of(name) == "number"


def _carried(cells: list[str]) -> list[str]:
    """Repeat the text of each merged cell over the blanks to its right."""
    return list(accumulate(cells, lambda last, cell: cell or last, initial=""))[1:]


def _refuse_split_numbers(wide: SourceTable, width: int) -> None:
    numeric = wide.labels(width).map(lambda text: kind_of(text) == "number")
    for row in numeric.nonzero()[0][:100]:
        if kind_of((cells := wide.cells(row))[width - 1]) == "number" and not cells[0].startswith("#"):
            raise RainbowError(
                f"There are more cells than headings on {wide.place(row)}, "
                f"{quoted(wide.separator.join(cells))}. "
                "If its numbers hold commas or spaces, save the file with semicolons between the cells."
            )


def _unfolded(table: SourceTable) -> SourceTable:
    """A long table printed in blocks side by side, as Year, Rain, Year, Rain, with the blocks in sequence."""
    keys = table.keys
    starts = [j for j, name in enumerate(keys) if name == keys[0]]
    if len(starts) < 2 or (TIME_WORDS["year"] | TIME_WORDS["date"]).isdisjoint(keys[: starts[1]]):
        return table
    blocks = [[name for name in keys[a:b] if name] for a, b in pairwise([*starts, len(keys)])]
    if any(block != blocks[0] for block in blocks) or table.rows.size > 100_000:
        return table
    # Each block becomes a row of its own that starts further along the same line.
    grid, width = table.grid, starts[1]
    first, stop = grid.first_cell[table.rows], grid.first_cell[table.rows + 1]
    cuts = np.minimum(first[:, None] + np.array(starts, np.int32), stop[:, None])
    first_cell = np.unique(np.concatenate([grid.first_cell, cuts.ravel()]))
    rows = np.searchsorted(first_cell, cuts.T[(cuts < stop[:, None]).T]).astype(np.int32)
    lines = np.searchsorted(grid.first_cell, first_cell, "right").astype(np.int32)
    grid = replace(grid, first_cell=first_cell, lines=lines)
    return replace(table.with_rows(rows), grid=grid, names=table.names[:width])
