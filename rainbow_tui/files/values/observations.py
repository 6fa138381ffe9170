"""Read the values of one variable at one station, each with its date and its place in the file."""

import re
from collections.abc import Callable
from dataclasses import field, replace
from typing import Any

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation, Quantity
from rainbow_tui.engine.dated.periods import TimeStep
from rainbow_tui.engine.dated.record import Floats, Mask
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import count_with_noun, list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import MAX_YEARS
from rainbow_tui.files.cells.cell_types import cell_type
from rainbow_tui.files.cells.grid import DistinctCells, Indices, check_limit
from rainbow_tui.files.cells.units import Unit
from rainbow_tui.files.cells.words import (
    ANY_TIME_WORD,
    TIME_WORDS,
    heading_key,
    is_comment,
    is_summary_label,
    quote_text,
)
from rainbow_tui.files.read_options import ROWS_ARE_YEARS, ReadOptions
from rainbow_tui.files.table_guide import TableError
from rainbow_tui.files.tables.layout import MOST_UNDATED_ROWS, TableLayout
from rainbow_tui.files.tables.table import SourceTable, T
from rainbow_tui.files.tables.unknown_months import unread_month_warnings
from rainbow_tui.files.values.codes import without_usual_codes
from rainbow_tui.files.values.dates import Timestamps, has_day_or_month_first
from rainbow_tui.files.values.numbers import read_numbers
from rainbow_tui.files.values.time_parts import (
    expand_across,
    make_timestamps,
    read_time_parts,
    undo_water_years,
)

_YEAR_AND_MORE = re.compile(r"(?<!\d)(1[89]|20)\d\d\D?\d\d")
_DATED_ROW = re.compile(r"(\d\d?[-/.]\w+[-/.])?(1[6-9]|20)\d\d[-/\d]* -?[\d.,]+( |$)")
_ROW_OF_NUMBERS = re.compile(r"(?:[-\d.,/:]+ )+[-\d.,]+")
_WITHIN_YEAR_WORDS = TIME_WORDS["month"] | TIME_WORDS["day"] | TIME_WORDS["day of year"] | TIME_WORDS["hour"]
_ARRAYS = ("columns", "values", "blank", "flagged", "span")

SiblingReader = Callable[[str], "Observations | None"]

_ROWS_ABOVE = NoticeType(
    "rows_above_headings",
    "caution",
    "Rows above the headings were not used",
    "{count:,} rows above the headings were not used, such as {example}.",
)
_SHORT_ROW = NoticeType(
    "short_row",
    "caution",
    "A row has too few values",
    "Too few values on {place}: the last ones count as missing.",
)
NO_YEARS = NoticeType(
    "no_years",
    "info",
    "The file gives no years, so its rows were numbered",
    "The file gives no years: its rows are taken as years 1 to {count:,}.",
)
_LAST_IS_TOTAL = NoticeType(
    "possible_footer",
    "grave",
    "The last value is the total of the others",
    "The last value, {value:g}, is the total of the others. Is it a footer?",
)
_LAST_IS_MEAN = NoticeType(
    "possible_footer",
    "caution",
    "The last value is the mean of the others",
    "The last value, {value:g}, is the mean of the others. Is it a footer?",
)
_ROWS_SKIPPED = NoticeType(
    "undated_rows_skipped",
    "caution",
    "Rows without a year or date were skipped",
    "Skipped {count:,} row without a year or date: {rows}.",
    plural="Skipped {count:,} rows without a year or date: {rows}.",
)


@frozen(eq=False)
class Observations:
    """This holds one variable's values at one station, with their dates, flags and rows in the file."""

    table: SourceTable
    """It has a row for each value, so a row of the file comes once for each of its values."""
    columns: Indices
    when: Timestamps
    values: Floats
    blank: Mask
    flagged: Mask
    """This marks the values that failed the weather service's quality check."""
    span: Indices
    """This is the number of steps that each value covers, ending with its own."""
    step: TimeStep | None = None
    """The time step is set only if the layout settles it."""
    quantity: Quantity = "unknown"
    unit: Unit | None = None
    derivation: Derivation = field(default_factory=Derivation)
    """This is the statistic, year or season that the file itself implies."""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    name: str = ""
    """The name of the variable is set only for a service's file."""
    read_sibling: SiblingReader = lambda name: None
    """This reads another variable of the same station by name, also only in a service's file."""

    @property
    def name_key(self) -> str:
        """Return the variable's name in plain lower-case words, as headings are compared."""
        return heading_key(self.name)

    def take(self, which: Any) -> "Observations":
        """Return the observations that a mask or an array of indices selects."""
        arrays = {name: getattr(self, name)[which] for name in _ARRAYS}
        return replace(self, table=self.table.take(which), when=self.when.take(which), **arrays)

    def concatenate(self, other: "Observations") -> "Observations":
        """Return these observations followed by those of another variable of the same table."""

        def join_fields(one: object, two: object, *names: str) -> dict[str, Any]:
            return {name: np.concatenate([getattr(one, name), getattr(two, name)]) for name in names}

        table = self.table.with_grid_rows(**join_fields(self.table, other.table, "rows"))
        when = Timestamps(**join_fields(self.when, other.when, *vars(self.when)))
        return replace(self, table=table, when=when, **join_fields(self, other, *_ARRAYS))

    def cells_under(self, *keys: str) -> DistinctCells:
        """Return the cell in each value's row under the first of these headings that exists, or blanks."""
        return self.table.cells_under(*keys)

    def with_note(self, note: str, condition: object = True) -> "Observations":
        """Return a copy with the note added, if the condition holds."""
        return replace(self, notes=(*self.notes, note)) if condition else self

    def with_count_note(self, count: int, noun: str, ending: str) -> "Observations":
        """Return a copy with a note that begins with a count, such as `3 values`, unless that is zero."""
        return self.with_note(f"{count_with_noun(count, noun)}{ending}", count)

    def with_warning(self, warning: Notice, condition: object = True) -> "Observations":
        """Return a copy with the warning added, if the condition holds."""
        return replace(self, warnings=(*self.warnings, warning)) if condition else self

    def with_count_warning(self, warning: NoticeType, affected: Mask) -> "Observations":
        """Return a copy with a warning that says how many values are affected, if any are."""
        return self.with_warning(warning(count=int(affected.sum())), affected.any())


def read_observations(
    table: SourceTable, layout: TableLayout, column: int | None, reading: ReadOptions, checks_titles: bool
) -> Observations:
    """Read the values and dates of a table's column or, if `column` is None, of its columns across."""
    across = layout.across if column is None else None
    columns = across.columns if across else (column or 0,)
    time = layout.time_columns_for(columns[0])
    part = across.part if across else ""
    if (time or across) and not {*time, part} & {"year", "date"}:
        raise TableError("Its table has no year. Give it with " + remedy("table_year") + ".")
    is_undated = not time and not across
    if is_undated:
        _refuse_unread_dates(table, layout)
        _refuse_table_without_year(table)
    notes = list(table.notes)
    above = [title for title in table.titles if _DATED_ROW.match(title)]
    if checks_titles:
        unread = [title for title in table.titles if _ROW_OF_NUMBERS.fullmatch(title)]
        _refuse_unread_rows(unread, table.rows.size)

    def cached(what: str, read: Callable[[], T]) -> T:
        """Cache what follows from the time columns, which stations side by side have in common."""
        return table.cached((what, *time.items(), part, reading.date_order), read)

    parts, time_warnings = cached("parts", lambda: read_time_parts(table, time, part, reading))
    if reading.date_order and "date" in time and has_day_or_month_first(table.sample[time["date"]]):
        reading.mark_used("date_order")
    warnings = [_ROWS_ABOVE(count=len(above), example=quote_text(above[0]))] if len(above) > 2 else []
    warnings += [*table.warnings, *time_warnings]
    # The steps below replace entries, which must not reach the cache.
    parts = dict(parts)
    dated = find_dated_rows(table, layout, column, reading)
    if not dated.all():
        _report_undated_rows(table, dated, list(time.values()), columns, notes, warnings)
        table, parts = table.take(dated), {role: numbers[dated] for role, numbers in parts.items()}
    rows = table.rows.size
    if not rows:
        raise TableError("No row has a year or a date that can be read.")
    derivation = undo_water_years(parts, warnings) if {"year", "month"} <= time.keys() else Derivation()
    if across:
        warnings += unread_month_warnings(table, layout)
        if (
            table.separator == " "
            and (short := table.grid.count_row_cells(table.rows)[:-1] <= columns[-1]).any()
        ):
            warnings.append(_SHORT_ROW(place=table.describe_row(int(short.argmax()))))
        parts, season = expand_across(parts, rows, across, warnings)
        derivation = season or derivation
        table = table.take(np.repeat(np.arange(rows), len(columns)))
    elif is_undated:
        check_limit(rows, MAX_YEARS, "values without a date")
        if rows > MOST_UNDATED_ROWS and ROWS_ARE_YEARS not in reading.real:
            raise AmbiguousInputError(
                f"It has {rows:,} rows and no years or dates that can be read, starting with "
                f"{quote_text(' '.join(table.row_cells(0)))}. Days or months need a title with their "
                "years, such as 1971-2000, or dates: name their columns with "
                + remedy("date_columns")
                + ". If each row is a year, use "
                + remedy("real", ROWS_ARE_YEARS)
                + ".",
                "real",
                [ROWS_ARE_YEARS],
            )
        if rows > MOST_UNDATED_ROWS:
            reading.mark_used("real", ROWS_ARE_YEARS)
        parts["year"] = np.arange(1, rows + 1, dtype=np.int16)
    cell_columns = np.full((rows, len(columns)), columns, np.int32).ravel()
    cells = table.distinct_cells(cell_columns if across else columns[0])
    numbers = read_numbers(cells, reading, table.separator, table.describe_row)
    if is_undated:
        warnings += _undated_warnings(without_usual_codes(numbers.values))
    when, step = cached("stamps", lambda: make_timestamps(parts, part, table.rows.size))
    obs = Observations(
        table,
        cell_columns,
        when,
        numbers.values,
        numbers.blank,
        flagged=np.zeros(table.rows.size, bool),
        span=np.ones(table.rows.size, np.int32),
        step=step,
        unit=numbers.unit,
        derivation=derivation,
        notes=(*notes, *numbers.notes),
        warnings=(*warnings, *numbers.warnings),
    )
    return _drop_nonexistent_days(obs, in_matrix=across is not None)


def find_dated_rows(
    table: SourceTable, layout: TableLayout, column: int | None, reading: ReadOptions
) -> Mask:
    """Tell which rows have a time that can be read or, in a table without times, which are not footers."""
    across = layout.across if column is None else None
    time, part = (
        layout.time_columns_for(across.columns[0] if across else column or 0),
        across.part if across else "",
    )
    if not time:
        return _find_data_rows(table, layout)
    key = (*time.items(), part, reading.date_order)
    parts, _ = table.cached(("parts", *key), lambda: read_time_parts(table, time, part, reading))
    return table.cached(
        ("dated", *key), lambda: make_timestamps(parts, part, table.rows.size)[0].is_readable()
    )


def _refuse_unread_rows(unread: list[str], read: int) -> None:
    """Raise an error if most of the file's rows of numbers lie outside the table that was found."""
    if len(unread) > max(read, 12):
        raise TableError(
            f"Only {count_with_noun(read, 'row')} could be read as a table, and {len(unread):,} other rows "
            f"of numbers could not, such as {quote_text(unread[0])}."
        )


def _refuse_unread_dates(table: SourceTable, layout: TableLayout) -> None:
    """Raise an error if a column holds dates in an unknown form, so that days do not pass for years."""
    for column in layout.labels:
        cells = [cell for cell in table.sample[column] if cell_type(cell) == "text"]
        cells = [cell for cell in dict.fromkeys(cells) if cell[0].isdigit() or _YEAR_AND_MORE.search(cell)]
        if len(cells) > len(table.sample[column]) / 2:
            raise TableError(
                f"Its dates, such as {quote_text(cells[0])}, cannot be read. Write them as 1971-01-31."
            )


def _refuse_table_without_year(table: SourceTable) -> None:
    for name, key, cells in zip(table.names, table.keys, table.sample, strict=True):
        if key in _WITHIN_YEAR_WORDS and [cell.lstrip("0") for cell in cells[:5]] == list("12345"):
            raise TableError(
                f"Its rows are counted by {quote_text(name)}, and it has no year. Give it with "
                + remedy("table_year")
                + "."
            )


def _undated_warnings(values: Floats) -> list[Notice]:
    """Return warnings that the values have no years, and that the last may be a footer's total or mean."""
    warnings = [NO_YEARS(count=values.size)]
    known = values[~np.isnan(values)]
    if known.size > 3 and np.ptp(known):
        for footer, summary in ((_LAST_IS_TOTAL, known[:-1].sum()), (_LAST_IS_MEAN, known[:-1].mean())):
            if abs(known[-1] - summary) <= 5e-4 * abs(summary):
                warnings.append(footer(value=float(known[-1])))
    return warnings


def _drop_nonexistent_days(obs: Observations, in_matrix: bool) -> Observations:
    """Drop dates such as 30 February, and raise an error if one has a real value."""
    when = obs.when
    unreal = obs.table.cached(("unreal", when), lambda: ~when.is_calendar_day())
    if not unreal.any():
        return obs
    values = without_usual_codes(obs.values)
    # Such a day may be blank, zero or, in a table of 31 days, filled with one code throughout.
    wrong = unreal & (values != 0) & ~np.isnan(values)
    if wrong.any() and not (in_matrix and unreal.sum() > 5 and np.ptp(values[unreal]) == 0):
        at = int(wrong.argmax())
        date = f"{when.year[at]}-{when.month[at]:02}-{when.day[at]:02}"
        problem = f"There is a value for {date} on {obs.table.describe_row(at)}, but no such day. "
        raise RainbowError(problem + _correct_or_skip(obs.table, at))
    return obs.take(~unreal)


def _correct_or_skip(table: SourceTable, row: int) -> str:
    # The rows of joined sheets are numbered through, and a row to skip is one of every sheet.
    line = None if table.grid.sheets else table.grid.line_number(table.rows[row])
    return "Correct that row, or leave it out with " + remedy("skip_rows", line) + "."


def _find_data_rows(table: SourceTable, layout: TableLayout) -> Mask:
    """Return which rows of a table without a time column are data, and not summaries or comments."""
    keep = np.ones(table.rows.size, bool)
    for column in layout.labels:
        summary = table.distinct_cells(column).map(is_summary_label)
        keep &= ~summary if summary.mean() < 0.5 else True
    for row in range(table.rows.size - 1, max(table.rows.size - 20, 0), -1):
        kinds = {cell_type(cell) for cell in table.row_cells(row)}
        if "number" in kinds or "missing" in kinds:
            break
        keep[row] = False
    keep &= ~table.distinct_cells(0).map(lambda text: text[:1] == "#" and cell_type(text) == "text")
    return keep


def _report_undated_rows(
    table: SourceTable,
    dated: Mask,
    time: list[int],
    columns: tuple[int, ...],
    notes: list[str],
    warnings: list[Notice],
) -> None:
    """Note rows skipped for lack of a date, such as footers, and raise an error if one looks like data."""
    last = int(dated.nonzero()[0].max(initial=-1))
    expected, doubtful, lost = list[str](), list[str](), list[str]()
    for row in (~dated).nonzero()[0].tolist():
        cells = table.row_cells(row)
        filled = [cell for cell in cells if cell]
        if not filled or is_comment(filled[0]) or filled[0].startswith("```"):
            continue
        if list(map(heading_key, filled)) == list(filter(None, table.keys)):
            continue
        stamp = " ".join(cells[j] for j in time).strip()
        has_value = any(cell_type(cells[j]) == "number" for j in columns)
        description = f"{table.describe_row(row)} {quote_text(stamp or filled[0])}"
        is_summary_row = any(
            is_summary_label(cell) or heading_key(cell) in ("year", "ano", "annee") for cell in filled
        )
        has_time_heading = any(heading_key(cell) in ANY_TIME_WORD for cell in filled if len(cell) > 3)
        if is_summary_row and (has_value or row > last):
            expected.append(description)
        elif row > last >= 0 or not (has_value or has_time_heading):
            (doubtful if has_value or row < last else expected).append(description)
            if has_value:
                lost.append(" ".join(filled))
        elif has_value:
            problem = f"{quote_text(stamp)} is not a year or date" if stamp else "there is no year or date"
            raise TableError(f"On {table.describe_row(row)}, {problem}. " + _correct_or_skip(table, row))
        else:
            raise TableError(f"Another table seems to start on {table.describe_row(row)}.")
    _refuse_unread_rows(lost, int(dated.sum()))
    if expected:
        rows = list_names(expected, 3, last=", ")
        notes.append(f"Skipped {count_with_noun(len(expected), 'row')} without a year or date: {rows}.")
    if doubtful:
        warnings.append(_ROWS_SKIPPED(count=len(doubtful), rows=list_names(doubtful, 3, last=", ")))
