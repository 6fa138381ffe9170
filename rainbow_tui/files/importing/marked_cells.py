"""Give the cells of a file as they stand in it, and mark what the reader took each row and column for."""

import contextlib
from collections.abc import Mapping
from dataclasses import field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from rainbow_tui.engine.dated.periods import MONTH_NAMES
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.grid import Indices, ProgressMeter
from rainbow_tui.files.importing.parts import open_parts, read_file_or_stdin
from rainbow_tui.files.importing.table_file import ChosenCells, TableFile
from rainbow_tui.files.importing.table_in_part import PartCells, split_into_cells
from rainbow_tui.files.input_file import InputFile
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.services.recognition import find_text_service
from rainbow_tui.files.table_guide import NONE, TIME_PARTS, TableGuide
from rainbow_tui.files.tables.layout import StatedTable
from rainbow_tui.files.tables.table import NoCellsError
from rainbow_tui.files.values.observations import find_dated_rows

RowRole = Literal["heading", "data", "other", "skipped", "outside"]
"""A row of another station or variable is `other`. One within the table that was not read is `skipped`."""
ColumnRole = Literal["time", "station", "values", "other"]

_PART_WORDS = {role: part for part, role in TIME_PARTS.items()}


class ColumnMark(NamedTuple):
    role: ColumnRole
    detail: str = ""
    """This is the part of the date that the column holds, or the time for which it holds the values."""


@frozen(eq=False)
class TableMarks:
    """What each row and column of a file was taken for. Both count from 1."""

    headings: tuple[int, ...] = ()
    data: Indices = field(default_factory=lambda: np.empty(0, np.int32))
    """These lines were read, and are in order."""
    others: Indices = field(default_factory=lambda: np.empty(0, np.int32))
    """These lines belong to another station or variable."""
    columns: Mapping[int, ColumnMark] = field(default_factory=dict)
    span: range = range(0)
    """These are the lines from the table's first row to its last."""
    is_rearranged: bool = False
    """The reader has rewritten the table, so that the file's columns have no one role each."""


@frozen(eq=False)
class MarkedCells:
    """The cells of one sheet or text, with the reader's marks and the user's corrections."""

    cells: PartCells
    marks: TableMarks
    guide: TableGuide
    sheet: str = ""
    sheets: tuple[str, ...] = ()

    @property
    def row_count(self) -> int:
        return len(self.cells.grid)

    @cached_property
    def column_count(self) -> int:
        return self.cells.left + int(np.diff(self.cells.grid.first_cell).max())

    def row(self, line: int) -> list[str]:
        return [""] * self.cells.left + self.cells.grid.row_cells(line - 1)

    def role_of_row(self, line: int) -> RowRole:
        marks = self.marks
        if line in marks.headings:
            return "heading"
        if line in self.guide.skip_rows:
            return "skipped"
        if _holds(marks.data, line):
            return "data"
        if _holds(marks.others, line):
            return "other"
        return "skipped" if line in marks.span and any(self.row(line)) else "outside"

    def next_skipped_row(self, after: int) -> int | None:
        """Return the next skipped row, going round to the first after the last."""
        span = np.arange(self.marks.span.start, min(self.marks.span.stop, self.row_count + 1))
        unread = np.union1d(
            np.setdiff1d(span, np.append(self.marks.data, self.marks.others)), self.guide.skip_rows
        )
        in_turn = np.roll(unread, -unread.searchsorted(after, "right")).astype(int).tolist()
        return next(
            (line for line in in_turn if line <= self.row_count and self.role_of_row(line) == "skipped"), None
        )


def _holds(lines: Indices, line: int) -> bool:
    at = int(lines.searchsorted(line))
    return at < lines.size and lines[at] == line


def read_marked_cells(
    path: Path, reading: ReadOptions, file: InputFile | None, progress: Progress | None = None
) -> MarkedCells:
    """Split a file into cells, and mark them by `file`, or by the corrections alone if it did not open."""
    meter = ProgressMeter(progress)
    parts = open_parts(read_file_or_stdin(path), meter)
    marks, names = _stated_marks(reading), parts.to_try(reading.sheet)
    if isinstance(file, TableFile):
        chosen = file.chosen_cells(reading)
        marks, joined = _marks_of(chosen, reading), chosen.table.grid.sheets
        names = [joined[0][1] if joined else file.sheet or ""]
    # The first sheet with anything in it is shown.
    for name in names:
        with contextlib.suppress(NoCellsError):
            content, guide = parts.read(name), reading.guide
            if marks.is_rearranged and isinstance(content, bytes) and find_text_service(content):
                # A service's own layout is best seen line by line.
                guide = replace(guide, separator=guide.separator or NONE)
            return MarkedCells(
                split_into_cells(content, guide, meter), marks, reading.guide, name, parts.names
            )
    raise NoCellsError("It has no cells to show.")


def _stated_marks(guide: TableGuide) -> TableMarks:
    columns = {column: ColumnMark("values") for column in guide.value_columns or ()}
    columns |= {column: ColumnMark("time", part) for part, column in guide.date_columns or ()}
    columns |= {guide.station_column: ColumnMark("station")} if guide.station_column else {}
    return TableMarks((guide.heading_row,) if guide.heading_row else (), columns=columns)


def _marks_of(chosen: ChosenCells, reading: ReadOptions) -> TableMarks:
    table, own, place = chosen.table, chosen.own_rows, chosen.table.place
    others = np.setdiff1d(table.lines, own.lines)
    with contextlib.suppress(RainbowError):
        own = own.take(find_dated_rows(own, chosen.layout, chosen.column, reading))
    every = table.lines if place.rearranged_lines is None else place.rearranged_lines
    # A table that was turned on its side has every row of the file in each of its own.
    is_turned = np.unique(table.lines).size == 1
    data = np.unique(every if is_turned else own.lines)
    span = range(int(every.min()), int(every.max()) + 1)
    if len(table.grid.sheets) > 1:
        # Joined sheets are numbered through, and only the first is shown.
        span = range(span.start, table.grid.sheets[1][0] + 1)
        data, others = data[data < span.stop], others[others < span.stop]
    has_choice = True
    if isinstance(table, StatedTable):
        place, has_choice = table.place_in_file, reading.layout not in ("dates", "wrapped")
        chosen = chosen._replace(layout=table.layout_in_file)
    marks = _column_marks(chosen, has_choice).items()
    columns = {number: mark for j, mark in marks if (number := place.file_column(j))}
    return TableMarks(place.heading_lines, data, others, columns, span, place.rearranged_lines is not None)


def _column_marks(chosen: ChosenCells, has_choice: bool) -> dict[int, ColumnMark]:
    """Mark the columns of a table, by their indices in it. Without a choice, all its values are read."""
    layout, column = chosen.layout, chosen.column if has_choice else None
    reads_all = not has_choice or (column is None and not layout.across)
    marks = dict.fromkeys(layout.data_columns, ColumnMark("values" if reads_all else "other"))
    if layout.across and column is None:
        details = (_time_label(layout.across.part, number) for number in layout.across.numbers)
        marks |= {
            j: ColumnMark("values", detail) for j, detail in zip(layout.across.columns, details, strict=True)
        }
    elif column is not None:
        marks[column] = ColumnMark("values")
    first = column if column is not None else layout.across.columns[0] if layout.across else 0
    marks |= {j: ColumnMark("time", _PART_WORDS[role]) for role, j in layout.time_columns_for(first).items()}
    stations = _station_columns(chosen) if has_choice else layout.stations
    return marks | dict.fromkeys(stations, ColumnMark("station"))


def _station_columns(chosen: ChosenCells) -> list[int]:
    """Return the columns that are headed as the station's, and any other that gave its name or its code."""
    cells, station = chosen.own_rows.row_cells(0), chosen.station or ""
    names = {station, *station.removesuffix(")").rsplit(" (", 1)} - {""}
    return [*chosen.layout.stations, *(j for j in chosen.layout.labels if cells[j] in names)]


def _time_label(part: str, number: int) -> str:
    if part == "month":
        return MONTH_NAMES[number - 1][:3]
    return str(number) if part == "year" else f"{part[:3] if part == 'decade' else part} {number}"
