"""The values of one variable at one station, each with its date and its place in the file."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.derivation import Derivation, Quantity
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.periods import DAY, Step
from rainbow_tui.engine.record import Floats, Mask
from rainbow_tui.files.reading import Reading
from rainbow_tui.files.tables.dates import BAD, NONE, Shorts, Stamps, read_dates, with_century
from rainbow_tui.files.tables.grid import Indices, Labels
from rainbow_tui.files.tables.kinds import MARKS, kind_of
from rainbow_tui.files.tables.layout import Across, Layout, split_year
from rainbow_tui.files.tables.numbers import read_numbers
from rainbow_tui.files.tables.table import Table
from rainbow_tui.files.tables.units import Unit
from rainbow_tui.files.tables.words import (
    ANY_TIME_WORD,
    counted,
    fold,
    is_summary,
    key,
    listed,
    month_number,
    quoted,
)
from rainbow_tui.files.typed_numbers import parse_number

_ARRAYS = ("columns", "values", "blank", "flagged", "span")
_DECADE_NAMES = {"i": 1, "ii": 2, "iii": 3, "d1": 1, "d2": 2, "d3": 3}
_CLOCK = re.compile(r"(\d\d?)[:h](\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:([ap])m)?", re.ASCII)


@dataclass(frozen=True, eq=False)
class Observations:
    table: Table
    """With a row for each value: a row of the file comes once for each of its values."""
    columns: Indices
    when: Stamps
    values: Floats
    blank: Mask
    flagged: Mask
    """Failed the weather service's quality check."""
    span: Indices
    """How many steps each value covers, ending with its own."""
    step: Step | None = None
    """If the layout settles it."""
    quantity: Quantity = "unknown"
    unit: Unit | None = None
    usual: Derivation = field(default_factory=Derivation)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def take(self, which: Any) -> "Observations":
        arrays = {name: getattr(self, name)[which] for name in _ARRAYS}
        return replace(
            self, table=self.table.take(which), when=self.when.each(lambda part: part[which]), **arrays
        )

    def joined(self, other: "Observations") -> "Observations":
        """With the values of another variable of the same table after its own."""

        def both(one: object, two: object, *names: str) -> dict[str, Any]:
            return {name: np.concatenate([getattr(one, name), getattr(two, name)]) for name in names}

        table = replace(self.table, **both(self.table, other.table, "rows"))
        when = Stamps(**both(self.when, other.when, *vars(self.when)))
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

    def warning(self, warning: str, when: object = True) -> "Observations":
        return replace(self, warnings=(*self.warnings, warning)) if when else self


def observe(
    table: Table, layout: Layout, column: int | None, reading: Reading, guess_codes: bool
) -> Observations:
    """The values in a column or, with None, in the columns across."""
    across = layout.across if column is None else None
    columns = across.columns if across else (column or 0,)
    time = {role: _nearest(table, j, columns[0]) for role, j in layout.time.items()}
    notes: list[str] = []
    warnings: list[str] = []
    part = across.part if across else ""
    if (time or across) and not {*time, part} & {"year", "date"}:
        raise RainbowError("Its table has no year. Add a column with the year of each row.")
    parts = _read_parts(table, time, part, reading, warnings)
    dated = _complete(parts, part, table.rows.size)[0].readable()
    if not time:
        dated &= _not_summaries(table, layout)
    if not dated.all():
        _check_skipped(table, dated, list(time.values()), columns, notes, warnings)
        table, parts = table.take(dated), {role: numbers[dated] for role, numbers in parts.items()}
    if not table.rows.size:
        raise RainbowError("No row has a year or a date that can be read.")
    if not parts and part != "year":
        parts["year"] = np.arange(1, table.rows.size + 1).clip(max=20_000).astype(np.int16)
        many = " That is many years: a daily or monthly record needs its dates." * (table.rows.size > 200)
        warnings.append(
            f"The file gives no years: its rows are taken as years 1 to {table.rows.size:,}.{many}"
        )
    usual = Derivation()
    cell_columns = np.tile(np.array(columns, np.int32), table.rows.size)
    if across:
        if table.separator == " " and (short := table.grid.widths(table.rows)[:-1] <= columns[-1]).any():
            warnings.append(
                f"Too few values on {table.place(int(short.argmax()))}: the last ones count as missing."
            )
        table = table.take(np.repeat(np.arange(table.rows.size), len(columns)))
        parts, usual = _spread(parts, across, warnings)
    elif {"year", "month"} <= time.keys():
        usual = _undo_water_years(parts, warnings)
    when, step = _complete(parts, part, table.rows.size)
    cells = table.labels(cell_columns)
    numbers = read_numbers(cells, reading, table.separator, table.place, guess_codes)
    size = table.rows.size
    found = Observations(
        table, cell_columns, when, numbers.values, numbers.blank, np.zeros(size, bool), np.ones(size, np.int32),
        step, unit=numbers.unit, usual=usual, notes=(*notes, *numbers.notes), warnings=(*warnings, *numbers.warnings),
    )  # fmt: skip
    if (unreal := ~when.exist()).any():
        if (wrong := unreal & (numbers.values != 0) & ~np.isnan(numbers.values)).any() and not (
            across and len(set(numbers.values[unreal].tolist())) == 1 and unreal.sum() > 5
        ):
            at = int(wrong.argmax())
            date = f"{when.year[at]}-{when.month[at]:02}-{when.day[at]:02}"
            raise RainbowError(f"There is a value for {date} on {table.place(at)}, but no such day.")
        found = found.take(~unreal)
    return found


def carried_down(numbers: NDArray[Any], blank: Mask) -> NDArray[Any]:
    """As merged cells are saved: a blank takes what stands above it."""
    return numbers[np.maximum.accumulate(np.where(blank, 0, np.arange(blank.size)))]


def _nearest(table: Table, column: int, value: int) -> int:
    """In Year, A, Year, B each value has its own year."""
    same = [j for j in range(value) if table.keys[j] == table.keys[column] != ""]
    return same[-1] if same else column


def _read_parts(
    table: Table, time: dict[str, int], across: str, reading: Reading, warnings: list[str]
) -> dict[str, Shorts]:
    parts: dict[str, Shorts] = {}
    if "date" in time:
        stamps = read_dates(table, time["date"], reading.date_order, across == "day", warnings)
        parts = {"year": stamps.year, "month": stamps.month, "day": stamps.day}
        parts |= {"clock": stamps.minute, "zone": stamps.zone}
    finer = np.zeros(table.rows.size, bool)
    for role in (role for role in reversed(_PARSERS) if role in time):
        labels = table.labels(time[role])
        parts[role] = labels.map(_PARSERS[role], np.int16)
        blank = labels.map(lambda text: not text)
        if (merged := blank & finer).any():
            parts[role] = np.where(merged, carried_down(parts[role], blank), parts[role])
        finer |= ~blank
    if "hour" in parts:
        clock = any(":" in cell or "h" in cell for cell in table.sample[time["hour"]])
        hour = parts.pop("hour").astype(np.int64)
        if not clock:
            hour = hour * 60 if np.median(hour) <= 24 else hour // 100 * 60 + hour % 100
        minute = parts.pop("minute", np.zeros(hour.size, np.int16))
        parts["clock"] = np.where((hour < 0) | (minute < 0), BAD, (hour + minute).clip(max=2 * DAY)).astype(
            np.int16
        )
    if "year" in time and (known := parts["year"] >= 0).any():
        year = parts["year"]
        usual = (year >= 1500) & (year <= 2500)
        if year.max() < 100 and year[known][0] > 1 and year.max() > 31:
            year[known] = with_century(year[known], warnings)
        elif usual[known].mean() >= 0.7:
            year[~usual] = BAD
    return parts


def _complete(parts: dict[str, Shorts], across: str, size: int) -> tuple[Stamps, Step | None]:
    """Stamps from whatever parts there are, and the step if those parts settle it."""
    none = np.full(size, NONE, np.int16)
    year, month, day = parts.get("year", none + 1), parts.get("month", none), parts.get("day", none)
    step: Step | None = "month" if "month" in parts and "day" not in parts else None
    if "decade" in parts:
        decade, step = parts["decade"], "decade"
        if "month" not in parts or decade.max(initial=0) > 3:
            month = np.where(decade > 0, (decade + 2) // 3, BAD).astype(np.int16)
        day = np.where(decade > 0, (decade - 1) % 3 * 10 + 1, BAD).astype(np.int16)
    if "day of year" in parts:
        number = parts["day of year"]
        dates = Stamps.of_times(
            Stamps.of_years(year).days() + (number.astype(np.int64) - 1) * np.timedelta64(DAY, "m")
        )
        # Day 366 of a common year becomes 29 February, which does not exist either.
        over = dates.year != year
        month = np.where((number < 1) | (number > 366), BAD, np.where(over, 2, dates.month)).astype(np.int16)
        day = np.where(over, 29, dates.day).astype(np.int16)
    step = {"day": DAY, "hour": 60}.get(across, step)
    return Stamps(year, month, day, parts.get("clock", none), parts.get("zone", none + 1)), step


def _spread(
    parts: dict[str, Shorts], across: Across, warnings: list[str]
) -> tuple[dict[str, Shorts], Derivation]:
    """The parts of the time of each cell, row by row."""
    rows = next(iter(parts.values())).size if parts else 1
    if across.part == "day" and "day" in parts and (parts["day"] != parts["day"][0]).any():
        raise RainbowError(
            "Its columns look like the days of a month, but its dates are not one for each month."
        )
    numbers = np.array(across.numbers, np.int16)
    parts = {role: np.repeat(part, numbers.size) for role, part in parts.items()}
    if across.part == "hour":
        return parts | {"clock": np.tile(numbers * 60, rows)}, Derivation()
    parts[across.part] = np.tile(numbers, rows)
    if across.part not in ("month", "decade") or ("month" in parts and across.part == "decade"):
        return parts, Derivation()
    months = (numbers + 2) // 3 if across.part == "decade" else numbers
    season = tuple(dict.fromkeys(months.tolist()))
    if (np.diff(season) < 0).sum() > 1 or (season[0] < season[-1] and (np.diff(season) < 0).any()):
        season = tuple(sorted(season))
    if season[0] > season[-1]:
        parts["year"] = parts["year"] - np.tile(months >= season[0], rows).astype(np.int16)
        warnings.append("Each row runs across New Year, and its year was taken as the one in which it ends.")
    return parts, Derivation(months=season) if len(season) < 12 else Derivation(year_start=season[0])


def _undo_water_years(parts: dict[str, Shorts], warnings: list[str]) -> Derivation:
    """Where the year goes up from one month to the next in, say, every October, it is a water year."""
    year, month = parts["year"], parts["month"]
    turns = (np.diff(year) == 1).nonzero()[0]
    start = int(month[turns[0] + 1]) if turns.size > 1 else 1
    december = (month[:-1] == 12) & (month[1:] == 1) & (np.diff(year) == 0)
    if (
        start <= 1
        or not december.any()
        or (month[turns + 1] != start).any()
        or (month[turns] != start - 1).any()
    ):
        return Derivation()
    parts["year"] = year - (month >= start).astype(np.int16)
    warnings.append("The file's years run across New Year, and each was taken as the one in which it ends.")
    return Derivation(year_start=start)


def _not_summaries(table: Table, layout: Layout) -> Mask:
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
    return keep & ~table.labels(0).map(lambda text: text[:1] == "#" and kind_of(text) == "text")


def _check_skipped(
    table: Table,
    dated: Mask,
    time: list[int],
    columns: tuple[int, ...],
    notes: list[str],
    warnings: list[str],
) -> None:
    """A row without a readable time may be a footer or a subtotal. Among the data, its value must not vanish."""
    last = int(dated.nonzero()[0].max(initial=-1))
    expected, doubtful = [], []
    for row in (~dated).nonzero()[0].tolist():
        cells = table.cells(row)
        filled = [cell for cell in cells if cell]
        if (
            not filled
            or filled[0].startswith(("#", "```"))
            or [key(c) for c in filled] == [k for k in table.keys if k]
        ):
            continue
        stamp = " ".join(cells[j] for j in time).strip()
        valued = any(kind_of(cells[j]) == "number" for j in columns)
        named = f"{table.place(row)} {quoted(filled[0])}"
        if any(is_summary(cell) or key(cell) in ("year", "ano", "annee") for cell in filled) and (
            valued or row > last
        ):
            expected.append(named)
        elif row > last >= 0 or not (
            valued or any(key(cell) in ANY_TIME_WORD for cell in filled if len(cell) > 3)
        ):
            (doubtful if valued or row < last else expected).append(named)
        elif valued:
            problem = (
                f"{quoted(stamp)} is not a year or date that can be read"
                if stamp
                else "there is no year or date"
            )
            raise RainbowError(f"On {table.place(row)}, {problem}. Correct or remove that row.")
        else:
            raise RainbowError(
                f"Another table seems to start on {table.place(row)}. Keep one table in a file."
            )
    for rows, sentences in ((expected, notes), (doubtful, warnings)):
        if rows:
            sentences.append(
                f"Skipped {counted(len(rows), 'row')} without a year or date: {listed(rows, 3)}."
            )


def _whole(text: str) -> int:
    number = parse_number(text.strip(MARKS))
    return int(number) if number is not None and number.is_integer() and 0 <= number <= 20_000 else BAD


def _year(text: str) -> int:
    # A spreadsheet may have grouped the thousands of a year.
    return split_year(text) or _whole(re.sub(r"^([12])[.,](\d{3})$", r"\1\2", fold(text)))


def _calendar_number(text: str) -> int:
    """0 where it is not known, as for the day of an old flood."""
    return _whole(text) if text else 0


def _hour(text: str) -> int:
    """Minutes for a time of day; otherwise the number as written."""
    match = _CLOCK.fullmatch(text.lower())
    if not match:
        return _whole(text)
    hour = int(match[1]) % 12 + 12 * (match[4] == "p") if match[4] else int(match[1])
    return hour * 60 + int(match[2]) + (int(match[3] or 0) >= 30)


_PARSERS: dict[str, Callable[[str], int]] = {
    "year": _year,
    "month": lambda text: month_number(text) or _calendar_number(text),
    "decade": lambda text: _DECADE_NAMES.get(text.lower()) or _whole(text),
    "day": _calendar_number,
    "day of year": _whole,
    "hour": _hour,
    "minute": _whole,
}
