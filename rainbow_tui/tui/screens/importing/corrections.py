"""The menu by which the user says what a cell, its row or its column is."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.importing.marked_cells import MarkedCells
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.table_guide import (
    LAYOUTS,
    NO_GUIDE,
    TIME_PARTS,
    CellRange,
    column_letters,
    date_columns_of,
)
from rainbow_tui.options.option import Option
from rainbow_tui.options.reading import TABLE
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import Dialog, ListDialog
from rainbow_tui.tui.widgets.form import FormField

_OPTIONS = {option.name: option for option in TABLE}
_RENAMED_BY = {
    "column": {"sheet", "separator", "table_range", "heading_row", "value_columns", "layout"},
    "station": {"sheet", "separator", "station_column", "value_columns", "layout"},
}
# A whole date takes the place of its parts, and a month or a day that of a whole date.
_REPLACED_PARTS = {
    "date": TIME_PARTS.keys() - {"hour", "minute"},
    "month": {"date"},
    "day": {"date"},
    "doy": {"date"},
}
_PART_DETAILS = {
    "date": "a whole date, with or without a time",
    "decade": "ten days: 1 to 3, or 1 to 36",
    "doy": "the day of the year",
    "hour": "the hour, or the time of day",
}


@frozen()
class MenuItem:
    id: str
    label: str
    run: Callable[[], object]
    detail: str = ""


def menu_dialog(title: str, items: list[MenuItem], current: str = "") -> ListDialog:
    runs = {item.id: item.run for item in items}
    choices = [Choice(item.id, item.label, detail=item.detail) for item in items]
    return ListDialog(title, choices, lambda id: runs[id](), current=current)


@frozen()
class CellCorrections:
    """The corrections that can be made at one cell. Each gives `change` the new options for the file."""

    cells: MarkedCells
    reading: ReadOptions
    row: int
    column: int
    change: Callable[[ReadOptions], None]
    ask: Callable[[Dialog], object]
    edit: Callable[[FormField], object]

    def items(self) -> list[MenuItem]:
        reading, row, letters = self.reading, self.row, column_letters(self.column)
        is_heading, is_skipped = row in self.cells.marks.headings[:1], row in reading.skip_rows
        skipped = tuple(sorted({*reading.skip_rows} ^ {row}))
        items = [
            MenuItem("values", f"Column {letters} holds the values", self._mark_values),
            MenuItem("run", f"Columns from {letters} on hold the values", self._mark_run_of_values),
            MenuItem("date", f"Column {letters} holds the date, or a part...", self._ask_for_part),
            MenuItem(
                "station",
                f"Column {letters} holds the station",
                partial(self._mark_column, station_column=self.column),
            ),
            MenuItem("unused", f"Column {letters} is not to be read", self._unmark_column),
            MenuItem(
                "heading",
                f"Row {row} is data: there are no headings"
                if is_heading
                else f"Row {row} holds the headings",
                partial(self._correct, heading_row=0 if is_heading else row),
            ),
            MenuItem(
                "skip",
                f"Read row {row} again" if is_skipped else f"Skip row {row}",
                partial(self._correct, skip_rows=skipped),
            ),
            MenuItem("start", f"The table starts at {letters}{row}", self._start_here),
            MenuItem("end", f"The table ends at {letters}{row}", self._end_here),
            MenuItem("layout", "Layout...", self._ask_for_layout, reading.layout or ""),
            self._typed_item(_OPTIONS["table_year"]),
            self._typed_item(_OPTIONS["first_month"]),
            MenuItem("more", "Type a range, or set the separator...", self._ask_for_option),
        ]
        if len(self.cells.sheets) > 1:
            items.append(MenuItem("sheet", "Sheet...", self._ask_for_sheet, self.cells.sheet))
        if reading.corrections:
            items.append(MenuItem("clear", "Clear all corrections", partial(self._correct, **vars(NO_GUIDE))))
        return items

    def _correct(self, **changes: Any) -> None:
        """Apply corrections. The choice of a column or a station ends with one that may rename them."""
        changed = {name for name, value in changes.items() if value != getattr(self.reading, name)}
        stale = [choice for choice, causes in _RENAMED_BY.items() if changed & causes]
        changes |= dict.fromkeys(stale)
        self.change(replace(self.reading, **changes))

    def _marked(self, role: str) -> list[int]:
        return sorted(column for column, mark in self.cells.marks.columns.items() if mark.role == role)

    @property
    def _date_parts(self) -> dict[str, int]:
        """Return the columns of the date as they are on view, whether stated or found."""
        return {self.cells.marks.columns[column].detail: column for column in self._marked("time")}

    def _mark_column(self, columns: Sequence[int] | None = None, **changes: Any) -> None:
        """Give columns a role, by default the cursor's, and free them of any that was stated before."""
        reading, taken = self.reading, [self.column] if columns is None else columns
        freed: dict[str, Any] = {}
        if reading.date_columns:
            freed["date_columns"] = (
                tuple(pair for pair in reading.date_columns if pair[1] not in taken) or None
            )
        if reading.value_columns:
            freed["value_columns"] = (
                tuple(each for each in reading.value_columns if each not in taken) or None
            )
        if reading.station_column in taken:
            freed["station_column"] = None
        self._correct(**freed | changes)

    def _mark_values(self) -> None:
        """Take the column as the values, or as one more of them if a stated layout runs across columns."""
        others = self._marked("values") if self.reading.layout not in (None, "list") else []
        self._mark_column(value_columns=tuple(sorted({*others, self.column})))

    def _mark_run_of_values(self) -> None:
        """Take the columns from the cursor to the end of the range, or else to the first blank one."""
        row = self.cells.row(self.row)
        headings = self.cells.row(self.cells.marks.headings[0]) if self.cells.marks.headings else []
        last = self.column
        while any("".join(cells[last : last + 1]) for cells in (headings, row)):
            last += 1
        columns = range(self.column, max(self.reading.area.right or last, self.column) + 1)
        self._mark_column(columns, value_columns=tuple(columns))

    def _ask_for_part(self) -> None:
        def mark(part: str) -> None:
            kept = {each: column for each, column in self._date_parts.items() if column != self.column}
            replaced = _REPLACED_PARTS.get(part, set())
            kept = {each: column for each, column in kept.items() if each not in replaced}
            self._mark_column(date_columns=date_columns_of(kept | {part: self.column}))

        choices = [Choice(part, part, detail=_PART_DETAILS.get(part, "")) for part in TIME_PARTS]
        self.ask(ListDialog(f"Column {column_letters(self.column)} holds the", choices, mark))

    def _unmark_column(self) -> None:
        mark = self.cells.marks.columns.get(self.column)
        if mark is None or mark.role == "other":
            raise RainbowError(f"Column {column_letters(self.column)} is not read as it is.")
        if mark.role == "time":
            parts = {part: column for part, column in self._date_parts.items() if column != self.column}
            self._correct(date_columns=date_columns_of(parts))
        elif mark.role == "station":
            self._correct(station_column=0)
        elif others := tuple(each for each in self._marked("values") if each != self.column):
            self._correct(value_columns=others)
        else:
            raise RainbowError("These are the only values. Mark the column that holds them instead.")

    def _start_here(self) -> None:
        area = replace(self.reading.area, top=self.row, left=self.column)
        self._set_range(
            replace(
                area,
                bottom=area.bottom if area.has_row(self.row) else None,
                right=area.right if area.has_column(self.column) else None,
            )
        )

    def _end_here(self) -> None:
        # On the file's last row the end stays open, so that the range suits a longer file too.
        area, bottom = self.reading.area, None if self.row == self.cells.row_count else self.row
        self._set_range(CellRange(min(area.top, self.row), min(area.left, self.column), bottom, self.column))

    def _set_range(self, area: CellRange) -> None:
        """Set the range, and forget the stated columns that it leaves out."""
        outside = [each for each in range(1, self.cells.column_count + 1) if not area.has_column(each)]
        self._mark_column(outside, table_range=None if area == CellRange() else area)

    def _ask_for_layout(self) -> None:
        choices = [
            Choice("", "as found"),
            *(Choice(name, name, detail=text) for name, text in LAYOUTS.items()),
        ]
        self.ask(
            ListDialog(
                "Layout",
                choices,
                lambda name: self._correct(layout=name or None),
                current=self.reading.layout or "",
            )
        )

    def _ask_for_option(self) -> None:
        options = [option for option in TABLE if option.name not in ("layout", "table_year", "first_month")]
        self.ask(menu_dialog("Corrections", [self._typed_item(option) for option in options]))

    def _typed_item(self, option: Option) -> MenuItem:
        """Make an item that edits one correction as text, and shows its value."""
        value, unset = getattr(self.reading, option.name), getattr(NO_GUIDE, option.name)
        field = option_row(
            option,
            None if value == unset else value,
            lambda new: self._correct(**{option.name: unset if new is None else new}),
        )
        return MenuItem(option.name, f"{option.label}...", partial(self.edit, field), field.value)

    def _ask_for_sheet(self) -> None:
        choices = [
            Choice("", "as found", detail="sheets of a year each are joined"),
            *(Choice(name, name) for name in self.cells.sheets),
        ]
        self.ask(
            ListDialog(
                "Sheet",
                choices,
                lambda name: self._correct(sheet=name or None),
                current=self.reading.sheet or "",
            )
        )
