"""Small tables laid out for the eye, rewritten with a column for each part of the time."""

import re
from itertools import pairwise

from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.kinds import kind_of
from rainbow_tui.files.cells.words import MONTHS, key
from rainbow_tui.files.tables.table import Table, heading_year

_MOST_ROWS = 400
_FEWEST_IN_A_ROW = 5


def reshaped(table: Table) -> Table:
    if table.rows.size > _MOST_ROWS:
        return table
    return _single_row(table) or _wrapped_years(table) or _day_labels(table) or table


def _single_row(table: Table) -> Table | None:
    """Values on one line, perhaps after a label."""
    if table.rows.size != 1 or any(table.names):
        return None
    [(line, cells)] = table.numbered_rows()
    cells = list(filter(None, cells))
    label = cells.pop(0) if cells and kind_of(cells[0]) == "text" else ""
    # A year and its months are a table of one row.
    if len(cells) < _FEWEST_IN_A_ROW or (len(cells) in (13, 14) and heading_year(cells[0])):
        return None
    if any(kind_of(cell) not in ("number", "missing") for cell in cells):
        return None
    return table.rebuilt([label], [(line, [cell]) for cell in cells])


def _wrapped_years(table: Table) -> Table | None:
    """A row of years over a row of values, continued in further such pairs, as textbooks print them."""
    years = [j for j, name in enumerate(table.names) if heading_year(name)]
    if len(years) < 3 or table.rows.size < 3 or not table.rows.size % 2:
        return None
    rows = [(0, list(table.names)), *table.numbered_rows()]
    pairs: list[NumberedRow] = []
    for (_, above), (line, below) in zip(rows[::2], rows[1::2], strict=True):
        pairs += [(line, [above[j], below[j]]) for j in years if above[j] or below[j]]
    numbers = [heading_year(cells[0]) for _, cells in pairs]
    if not all(numbers) or not all(0 < after - before < 10 for before, after in pairwise(numbers)):
        return None
    return table.rebuilt(["Year", " ".join(rows[1][1][: years[0]]).strip()], pairs)


def _day_labels(table: Table) -> Table | None:
    """Years across, and rows such as 01-Jan or 31/01. A spreadsheet adds the year of typing to those."""
    years = [year for name in table.names if (year := heading_year(name))]
    if len(years) < 2 or table.rows.size <= 31 or all(abs(a - b) > 1 for a, b in pairwise(years)):
        return None
    stamp = table.first_column
    rows = table.numbered_rows()
    labels = [_month_and_day(cells[stamp]) for _, cells in rows]
    known = [label for label in labels if label]
    if len(known) < 0.9 * len(rows):
        return None
    if max(month for month, _ in known) > 12:
        labels = [label and (label[1], label[0]) for label in labels]
    return table.rebuilt(
        ["Month", "Day", *table.names[stamp + 1 :]],
        [
            (line, [*map(str, label or (cells[stamp], cells[stamp])), *cells[stamp + 1 :]])
            for label, (line, cells) in zip(labels, rows, strict=True)
        ],
    )


def _month_and_day(text: str) -> tuple[int, int] | None:
    """Two bare numbers come as they stand."""
    parts = re.findall(r"[a-z]+|[0-9]+", key(text.removesuffix(" 00:00:00")))
    parts = [part for part in parts if not heading_year(part)]
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) <= 2]
    months = [MONTHS[part] for part in parts if part in MONTHS]
    both = [*months, *numbers]
    return (both[0], both[1]) if len(both) == len(parts) == 2 and numbers else None
