"""The values of one variable at one station, each with its date and its place in the file."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation, Quantity
from rainbow_tui.engine.dated.periods import TimeStep
from rainbow_tui.engine.dated.record import Floats, Mask
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import count_with_noun, list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import MAX_YEARS
from rainbow_tui.files.cells.grid import Indices, Labels, check_limit
from rainbow_tui.files.cells.kinds import kind_of
from rainbow_tui.files.cells.units import Unit
from rainbow_tui.files.cells.words import ANY_TIME_WORD, TIME_WORDS, is_comment, is_summary, key, quoted
from rainbow_tui.files.read_options import YEARS, ReadOptions
from rainbow_tui.files.tables.layout import TableLayout
from rainbow_tui.files.tables.table import SourceTable, T
from rainbow_tui.files.values.dates import Timestamps
from rainbow_tui.files.values.numbers import read_numbers
from rainbow_tui.files.values.time_parts import read_parts, spread_across, stamps_from, undo_water_years

_YEAR_AND_MORE = re.compile(r"(?<!\d)(1[89]|20)\d\d\D?\d\d")
_DATED_ROW = re.compile(r"(\d\d?[-/.]\w+[-/.])?(1[6-9]|20)\d\d[-/\d]* -?[\d.,]+( |$)")
_FIGURES = re.compile(r"(?:[-\d.,/:]+ )+[-\d.,]+")
_MOST_UNDATED = 200
_ARRAYS = ("columns", "values", "blank", "flagged", "span")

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


@dataclass(frozen=True, eq=False)
class Observations:
    table: SourceTable
    """With a row for each value: a row of the file comes once for each of its values."""
    columns: Indices
    when: Timestamps
    values: Floats
    blank: Mask
    flagged: Mask
    """Failed the weather service's quality check."""
    span: Indices
    """How many steps each value covers, ending with its own."""
    step: TimeStep | None = None
    """If the layout settles it."""
    quantity: Quantity = "unknown"
    unit: Unit | None = None
    usual: Derivation = field(default_factory=Derivation)
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()

    def take(self, which: Any) -> "Observations":
        arrays = {name: getattr(self, name)[which] for name in _ARRAYS}
        return replace(
            self, table=self.table.take(which), when=self.when.each(lambda part: part[which]), **arrays
        )

    def joined(self, other: "Observations") -> "Observations":
        """With the values of another variable of the same table after its own."""

        def both(one: object, two: object, *names: str) -> dict[str, Any]:
            return {name: np.concatenate([getattr(one, name), getattr(two, name)]) for name in names}

        table = self.table.with_rows(**both(self.table, other.table, "rows"))
        when = Timestamps(**both(self.when, other.when, *vars(self.when)))
        return replace(self, table=table, when=when, **both(self, other, *_ARRAYS))

    def text(self, *keys: str) -> Labels:
        """The cell under this heading in each value's row; blank if there is no such heading."""
        column = self.table.find(*keys)
        return (
            Labels([""], np.zeros(self.values.size, np.int32))
            if column is None
            else self.table.labels(column)
        )

    def noting(self, note: str, when: object = True) -> "Observations":
        return replace(self, notes=(*self.notes, note)) if when else self

    def warning(self, warning: Notice, when: object = True) -> "Observations":
        return replace(self, warnings=(*self.warnings, warning)) if when else self


def observe(
    table: SourceTable, layout: TableLayout, column: int | None, reading: ReadOptions, guess_codes: bool
) -> Observations:
    """The values in a column or, with None, in the columns across."""
    across = layout.across if column is None else None
    columns = across.columns if across else (column or 0,)
    time = layout.time_for(columns[0])
    part = across.part if across else ""
    if (time or across) and not {*time, part} & {"year", "date"}:
        raise RainbowError("Its table has no year. Add a column of years, or a title that names one.")
    if not time and not across:
        _refuse_unread_dates(table, layout)
        _refuse_days_as_years(table)
    notes = list(table.notes)
    above = [title for title in table.titles if _DATED_ROW.match(title)]
    if guess_codes:
        _refuse_unread_rows([title for title in table.titles if _FIGURES.fullmatch(title)], table.rows.size)
    warnings: list[Notice] = []
    if len(above) > 2:
        warnings.append(_ROWS_ABOVE(count=len(above), example=quoted(above[0])))
    parts = read_parts(table, time, part, reading, warnings)

    # Stations side by side have the same times, so what follows from those is worked out for the first.
    def once(what: str, read: Callable[[], T]) -> T:
        return table.once((what, *time.items(), part, reading.date_order), read)

    if time:
        dated = once("dated", lambda: stamps_from(parts, part, table.rows.size)[0].readable())
    else:
        dated = _not_summaries(table, layout)
    if not dated.all():
        _check_skipped(table, dated, list(time.values()), columns, notes, warnings)
        table, parts = table.take(dated), {role: numbers[dated] for role, numbers in parts.items()}
    rows = table.rows.size
    if not rows:
        raise RainbowError("No row has a year or a date that can be read.")
    usual = undo_water_years(parts, warnings) if {"year", "month"} <= time.keys() else Derivation()
    if across:
        if table.separator == " " and (short := table.grid.widths(table.rows)[:-1] <= columns[-1]).any():
            where = table.place(int(short.argmax()))
            warnings.append(_SHORT_ROW(place=where))
        parts, season = spread_across(parts, rows, across, warnings)
        usual = season or usual
        table = table.take(np.repeat(np.arange(rows), len(columns)))
    elif not time:
        check_limit(rows, MAX_YEARS, "values without a date")
        if rows > _MOST_UNDATED and YEARS not in reading.real:
            raise AmbiguousInputError(
                f"It has {rows:,} rows and no years or dates that can be read, starting with "
                f"{quoted(' '.join(table.cells(0)))}. Days or months need a column of dates, or a title with "
                "their years, such as 1971-2000. If each row is a year, use " + remedy("real", YEARS) + ".",
                "real",
                [YEARS],
            )
        parts["year"] = np.arange(1, rows + 1, dtype=np.int16)
    cell_columns = np.full((rows, len(columns)), columns, np.int32).ravel()
    cells = table.labels(cell_columns if across else columns[0])
    numbers = read_numbers(cells, reading, table.separator, table.place, guess_codes)
    if not time and not across:
        warnings += _undated_warnings(numbers.values)
    when, step = once("stamps", lambda: stamps_from(parts, part, table.rows.size))
    found = Observations(
        table,
        cell_columns,
        when,
        numbers.values,
        numbers.blank,
        flagged=np.zeros(table.rows.size, bool),
        span=np.ones(table.rows.size, np.int32),
        step=step,
        unit=numbers.unit,
        usual=usual,
        notes=(*notes, *numbers.notes),
        warnings=(*warnings, *numbers.warnings),
    )
    return _on_real_days(found, in_matrix=across is not None)


def _refuse_unread_rows(unread: list[str], read: int) -> None:
    """A table that leaves out most of the file's numbers is not the one that the file holds."""
    if len(unread) > max(read, 12):
        raise RainbowError(
            f"Only {count_with_noun(read, 'row')} could be read as a table, and {len(unread):,} "
            "other rows of "
            f"numbers could not, such as {quoted(unread[0])}. Keep one table in the file, with one row of "
            "headings and a year or a date in every row."
        )


def _refuse_unread_dates(table: SourceTable, layout: TableLayout) -> None:
    """Days must not pass for years because their dates are in a form that is not known."""
    for column in layout.labels:
        cells = [cell for cell in table.sample[column] if kind_of(cell) == "text"]
        cells = [cell for cell in dict.fromkeys(cells) if cell[0].isdigit() or _YEAR_AND_MORE.search(cell)]
        if len(cells) > len(table.sample[column]) / 2:
            raise RainbowError(
                f"Its dates, such as {quoted(cells[0])}, cannot be read. Write them as 1971-01-31."
            )


def _refuse_days_as_years(table: SourceTable) -> None:
    for name, cells in zip(table.names, table.sample, strict=True):
        counts = [cell.lstrip("0") for cell in cells[:5]] == list("12345")
        if counts and any(key(name) in TIME_WORDS[part] for part in ("month", "day", "day of year", "hour")):
            raise RainbowError(
                f"Its rows are counted by {quoted(name)}, and it has no year. Add a column of years."
            )


def _undated_warnings(values: Floats) -> list[Notice]:
    warnings = [NO_YEARS(count=values.size)]
    known = values[~np.isnan(values)]
    if known.size > 3 and np.ptp(known):
        for footer, summary in ((_LAST_IS_TOTAL, known[:-1].sum()), (_LAST_IS_MEAN, known[:-1].mean())):
            if abs(known[-1] - summary) <= 5e-4 * abs(summary):
                warnings.append(footer(value=float(known[-1])))
    return warnings


def _on_real_days(found: Observations, in_matrix: bool) -> Observations:
    """30 February may be blank, zero or, in a table of 31 days, filled with one code throughout."""
    when, values = found.when, found.values
    unreal = found.table.once(("unreal", when), lambda: ~when.exist())
    if not unreal.any():
        return found
    wrong = unreal & (values != 0) & ~np.isnan(values)
    if wrong.any() and not (in_matrix and unreal.sum() > 5 and np.ptp(values[unreal]) == 0):
        at = int(wrong.argmax())
        date = f"{when.year[at]}-{when.month[at]:02}-{when.day[at]:02}"
        raise RainbowError(f"There is a value for {date} on {found.table.place(at)}, but no such day.")
    return found.take(~unreal)


def _not_summaries(table: SourceTable, layout: TableLayout) -> Mask:
    """Without a column of time, only words show which rows are not data."""
    keep = np.ones(table.rows.size, bool)
    for column in layout.labels:
        summary = table.labels(column).map(is_summary)
        keep &= ~summary if summary.mean() < 0.5 else True
    for row in range(table.rows.size - 1, max(table.rows.size - 20, 0), -1):
        kinds = {kind_of(cell) for cell in table.cells(row)}
        if "number" in kinds or "missing" in kinds:
            break
        keep[row] = False
    keep &= ~table.labels(0).map(lambda text: text[:1] == "#" and kind_of(text) == "text")
    return keep


def _check_skipped(
    table: SourceTable,
    dated: Mask,
    time: list[int],
    columns: tuple[int, ...],
    notes: list[str],
    warnings: list[Notice],
) -> None:
    """A row without a time may be a footer or a subtotal. Among the data, its value must not vanish."""
    last = int(dated.nonzero()[0].max(initial=-1))
    expected, doubtful, lost = list[str](), list[str](), list[str]()
    for row in (~dated).nonzero()[0].tolist():
        cells = table.cells(row)
        filled = [cell for cell in cells if cell]
        if (
            not filled
            or is_comment(filled[0])
            or filled[0].startswith("```")
            or [key(c) for c in filled] == [k for k in table.keys if k]
        ):
            continue
        stamp = " ".join(cells[j] for j in time).strip()
        valued = any(kind_of(cells[j]) == "number" for j in columns)
        named = f"{table.place(row)} {quoted(stamp or filled[0])}"
        if any(is_summary(cell) or key(cell) in ("year", "ano", "annee") for cell in filled) and (
            valued or row > last
        ):
            expected.append(named)
        elif row > last >= 0 or not (
            valued or any(key(cell) in ANY_TIME_WORD for cell in filled if len(cell) > 3)
        ):
            (doubtful if valued or row < last else expected).append(named)
            lost += [" ".join(filled)] * valued
        elif valued:
            problem = f"{quoted(stamp)} is not a year or date" if stamp else "there is no year or date"
            raise RainbowError(f"On {table.place(row)}, {problem}. Correct or remove that row.")
        else:
            raise RainbowError(
                f"Another table seems to start on {table.place(row)}. Keep one table in a file."
            )
    _refuse_unread_rows(lost, int(dated.sum()))
    if expected:
        notes.append(
            f"Skipped {count_with_noun(len(expected), 'row')} without a year or date: "
            f"{list_names(expected, 3, last=', ')}."
        )
    if doubtful:
        warnings.append(_ROWS_SKIPPED(count=len(doubtful), rows=list_names(doubtful, 3, last=", ")))
