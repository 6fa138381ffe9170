"""Building a table row by row."""

from collections.abc import Mapping, Sequence

from rainbow_tui.views.page.blocks import Cell, Column, Table
from rainbow_tui.views.page.numbers import period_text


def table_of(title: str, rows: Sequence[Mapping[Column, Cell]], *notes: str) -> Table:
    """Empty notes are left out."""
    cells = tuple(tuple(row.values()) for row in rows)
    return Table(title, tuple(rows[0]), cells, tuple(filter(None, notes)))


def period_cell(years: float) -> Cell:
    return Cell(period_text(years), years)
