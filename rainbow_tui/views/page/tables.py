"""Building a table row by row, and the columns that many tables share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rainbow_tui.views.page.blocks import Cell, Column, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, percent_text, period_text

TableRow = dict[Column, Cell]

EXCEEDANCE_COLUMN = Column("exceedance", "Exceed.\n(%)", export="Exceedance (%)")
RETURN_PERIOD_COLUMN = Column("return_period", "Return\n(years)", export="Return period (years)")
FITS_COLUMN = Column("fits", "Fits", numeric=False)
NOTE_COLUMN = Column("note", "", numeric=False, export="Note")


def table_of(id: str, title: str, rows: Iterable[TableRow], *notes: str) -> Table:
    """Build a table from rows that map columns to cells, leaving a gap where a row lacks a column.

    Columns are matched by id. Empty notes are left out.
    """
    rows = list(rows)
    by_id = [{column.id: cell for column, cell in row.items()} for row in rows]
    if any(len(placed) != len(row) for placed, row in zip(by_id, rows, strict=True)):
        raise ValueError(f"A row of the table {id} has two cells for one column.")
    columns = _merge_columns(rows)
    cells = tuple(tuple(row.get(column.id, NO_VALUE_CELL) for column in columns) for row in by_id)
    return Table(id, title, columns, cells, tuple(filter(None, notes)))


def _merge_columns(rows: Iterable[Iterable[Column]]) -> tuple[Column, ...]:
    """Merge the rows' columns. A new one goes before the next known column of its row, or else last."""
    known: dict[str, Column] = {}
    order: list[str] = []
    for row in rows:
        place = len(order)
        for column in reversed(list(row)):
            if column.id in known:
                place = order.index(column.id)
            else:
                known[column.id] = column
                order.insert(place, column.id)
    return tuple(known[id] for id in order)


def select_columns(table: Table, ids: Sequence[str]) -> Table:
    places = {column.id: index for index, column in enumerate(table.columns)}
    rows = tuple(tuple(row[places[id]] for id in ids) for row in table.rows)
    return replace(table, columns=tuple(table.columns[places[id]] for id in ids), rows=rows)


def limit_columns(confidence: float, unit: str = "") -> tuple[Column, Column]:
    """Return the columns for the lower and upper limit of a confidence interval."""
    level = f"{confidence:g} %"
    return Column("lower", f"Lower\n{level}", unit=unit), Column("upper", f"Upper\n{level}", unit=unit)


def period_cell(years: float) -> Cell:
    return Cell(period_text(years), years)


def percent_cell(percent: float) -> Cell:
    return Cell(percent_text(percent), percent)


def probability_cells(exceedance_percent: float, return_period: float) -> TableRow:
    """Return the cells that begin a row of estimates: its exceedance and its return period."""
    return {
        EXCEEDANCE_COLUMN: percent_cell(exceedance_percent),
        RETURN_PERIOD_COLUMN: period_cell(return_period),
    }


def fits_cell(fits: bool | None, simulated: bool) -> Cell:
    """Say whether a model fits. The textbook tests pass nearly anything, so a yes needs a simulation."""
    if fits is None:
        return NO_VALUE_CELL
    return Cell("no" if not fits else "yes" if simulated else "untested")
