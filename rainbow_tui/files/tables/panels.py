"""Tables that stand beside one another on a sheet, each with its own time."""

from collections.abc import Sequence
from itertools import pairwise

from rainbow_tui.files.cells.grid import CellGrid, NumberedRow, from_numbered_rows
from rainbow_tui.files.cells.kinds import is_year, kind_of
from rainbow_tui.files.cells.words import TIME_WORDS, key, month_number
from rainbow_tui.files.tables.finding import find_table
from rainbow_tui.files.tables.layout import find_layout
from rainbow_tui.files.tables.reshaping import reshaped
from rainbow_tui.files.tables.sections import joined_sections
from rainbow_tui.files.tables.table import NoTableError, SourceTable
from rainbow_tui.files.tables.titles import years_in

# Such sheets are kept by hand. A longer file is not searched for them.
_MOST_CELLS = 2_000_000
_FIRST_WORDS = TIME_WORDS["year"] | TIME_WORDS["date"] | TIME_WORDS["month"] - {"mm"}


def arranged(table: SourceTable, grid: CellGrid, name: str) -> SourceTable:
    """The table that was found in `grid`, with all its time in columns. `name` is its sheet's or file's."""
    if rows := _years_in_sequence(table, grid):
        table = _table_of(rows, table)
    return joined_sections(reshaped(table), name)


def panels(table: SourceTable) -> dict[int, SourceTable]:
    """By the column in which each starts. Empty if the sheet is one table."""
    if not table.rows[0] or table.grid.bounds.size > _MOST_CELLS:
        return {}
    starts = _panel_starts(table)
    if not starts or _are_twins(table, list(starts)):
        return {}
    rows, found = _all_rows(table.grid), {}
    for start, stop in pairwise([0, *starts.values(), len(table.names)]):
        try:
            part = _table_of([(line, cells[start:stop]) for line, cells in rows], table)
        except NoTableError:
            continue
        found[start] = arranged(part, part.grid, "")
    return found if len(found) > 1 else {}


def _all_rows(grid: CellGrid) -> list[NumberedRow]:
    return [(grid.line(row), grid.row(row)) for row in range(len(grid))]


def _table_of(rows: Sequence[NumberedRow], like: SourceTable) -> SourceTable:
    return find_table(from_numbered_rows(rows, len(rows), like.meter), like.separator, like.meter)


def _panel_starts(table: SourceTable) -> dict[int, int]:
    """For each later column of time that opens a table of its own, where that table starts."""
    sample, first = table.sample, table.first_column
    filled = [sum(map(bool, cells)) for cells in sample]
    starts: dict[int, int] = {}
    for j in range(first + 2, len(sample) - 1):
        top = sample[j][:3]
        unheaded_years = not table.names[j] and all(map(is_year, top))
        dated = unheaded_years or all(kind_of(cell) == "date" for cell in top)
        if not filled[j] or not (table.keys[j] in _FIRST_WORDS or dated) or j - 2 < max(starts, default=0):
            continue
        # A column of row numbers may come before it.
        spaces = [k for k in (j - 1, j - 2) if k > first + 1 and not filled[k] and not table.names[k]]
        shorter, longer = sorted((filled[j], filled[max(starts, default=first)]))
        after_values = (
            table.keys[j - 1] not in _FIRST_WORDS | TIME_WORDS["day"] and kind_of(sample[j - 1][0]) != "text"
        )
        if spaces or (shorter < 0.6 * longer and after_values and sample[j][0]):
            starts[j] = spaces[0] + 1 if spaces else j
    return starts


def _are_twins(table: SourceTable, columns: list[int]) -> bool:
    """Tables of one form, as for several stations, which a layout can tell apart by itself."""
    layout = find_layout(table, {})
    twins = [layout.twins.get(j, ()) for j in layout.time.values()]
    counts = {len(columns), *map(len, twins), *([len(layout.blocks) - 1] if layout.across else [])}
    return len(counts) == 1 and set(columns) <= set().union(*twins)


def _years_in_sequence(table: SourceTable, grid: CellGrid) -> list[NumberedRow]:
    """A table of days or months for each year, set side by side, as such tables one under another."""
    stamp = table.first_column
    stamps = table.sample[stamp]
    leads = [cell.lstrip("0") for cell in stamps[:3]] == ["1", "2", "3"] or all(map(month_number, stamps[:3]))
    if not leads or grid.bounds.size > _MOST_CELLS or not table.rows[0]:
        return []
    above = [grid.row(row) for row in range(table.rows[0])]
    words = [key(cell) for cell in next((cells for cells in above[::-1] if any(cells)), [])]
    opening = words[stamp + 1] if len(words) > stamp + 1 else ""
    firsts = [j for j, word in enumerate(words) if word == opening and j > stamp]
    if not opening or opening in TIME_WORDS["year"] or len(firsts) < 2:
        return []
    rows = _all_rows(grid)
    tops = [cells + [""] * len(words) for _, cells in rows[table.rows[0] :][:3]]
    own_stamps = all(top[j - 1] == top[stamp] for j in firsts for top in tops)
    cuts = [0, *(j - 1 if own_stamps else j for j in firsts[1:]), None]
    stacked = []
    for start, stop in pairwise(cuts):
        if not any(years_in(cell) for cells in above for cell in cells[start:stop]):
            return []
        for line, cells in rows:
            lead = [""] * stamp if own_stamps else ["" if years_in(c) else c for c in cells[: stamp + 1]]
            stacked.append((line, (lead if start else []) + cells[start:stop]))
    return stacked
