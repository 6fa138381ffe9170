"""Hold what a user says about where a table lies in its file, and what its columns are for.

Rows and columns count from 1, as in a spreadsheet. This module needs no numpy.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields

from rainbow_tui.engine.errors import OptionError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import consecutive_runs, join_messages, remedy

NONE = "none"
"""This word says that a table has no heading row, no station column or no dates."""
TIME_PARTS = {
    "date": "date",
    "year": "year",
    "month": "month",
    "decade": "decade",
    "day": "day",
    "doy": "day of year",
    "hour": "hour",
    "minute": "minute",
}
"""This maps the word for each part of a date to the role that the reader gives its column."""
LAYOUTS = {
    "list": "each column of values is a series of its own",
    "years": "a column for each year",
    "months": "a column for each month",
    "decades": "a column for each ten days",
    "days": "a column for each day of the month",
    "hours": "a column for each hour",
    "dates": "a column for each date",
    "wrapped": "one value a year, running on along each row",
}
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", NONE: "\x1f"}

_MOST_LISTED = 100_000
_RANGE = re.compile(r"([A-Z]{0,3})([0-9]{0,9})(?:[:-]([A-Z]{0,3})([0-9]{0,9}))?")
_USUAL_PARTS = ("year", "month", "day", "hour", "minute")


@frozen()
class CellRange:
    """A rectangle of cells, with both ends included. None runs on to the edge of the file."""

    top: int = 1
    left: int = 1
    bottom: int | None = None
    right: int | None = None

    def has_row(self, row: int) -> bool:
        return self.top <= row <= (self.bottom or row)

    def has_column(self, column: int) -> bool:
        return self.left <= column <= (self.right or column)

    def __str__(self) -> str:
        return f"{column_letters(self.left)}{self.top}:{column_letters(self.right or 0)}{self.bottom or ''}"


@frozen(kw_only=True)
class TableGuide:
    """The user's corrections to how a table is found. The reader decides whatever is None."""

    table_range: CellRange | None = None
    heading_row: int | None = None
    """This is 0 for a table without headings."""
    skip_rows: tuple[int, ...] = ()
    date_columns: tuple[tuple[str, int], ...] | None = None
    """Each of these pairs one of `TIME_PARTS` with its column. There are none in a table without dates."""
    station_column: int | None = None
    """This is 0 for a table of one station."""
    value_columns: tuple[int, ...] | None = None
    layout: str | None = None
    table_year: int | None = None
    first_month: int | None = None
    separator: str | None = None

    @property
    def guide(self) -> "TableGuide":
        """Return the corrections alone, without the other options of a subclass."""
        return TableGuide(**{field.name: getattr(self, field.name) for field in fields(TableGuide)})

    @property
    def corrections(self) -> list[str]:
        """Name the corrections that were given."""
        return [field.name for field in fields(TableGuide) if getattr(self, field.name) != field.default]

    @property
    def area(self) -> CellRange:
        return self.table_range or CellRange()

    @property
    def states_columns(self) -> bool:
        return not {"date_columns", "station_column", "value_columns", "layout", "first_month"}.isdisjoint(
            self.corrections
        )


NO_GUIDE = TableGuide()


class TableError(RainbowError):
    """The reader has not understood a table, and the user's corrections may open it."""

    advice: str = (
        "To show how the table is laid out, use "
        + join_messages(", ", (remedy(field.name) for field in fields(TableGuide)))
        + ", or mark its cells on page 6 of the import screen."
    )


def column_letters(number: int) -> str:
    """Name a column as a spreadsheet does: 1 is A, and 27 is AA."""
    return column_letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number > 0 else ""


def parse_column(text: str) -> int:
    """Read a column from its letters or its number."""
    text = text.strip().upper()
    if re.fullmatch("[A-Z]{1,3}", text):
        return sum((ord(letter) - 64) * int(26**place) for place, letter in enumerate(reversed(text)))
    if not re.fullmatch("[1-9][0-9]{0,4}", text):
        raise OptionError(f"{text!r} is not a column. Write its letter, such as C, or its number.")
    return int(text)


def parse_row(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,8}", text.strip()):
        raise OptionError(f"{text!r} is not the number of a row.")
    return int(text)


def parse_range(text: str) -> CellRange:
    """Read a range such as B5:N40, B5:N (to the last row), 5:40 or B:N."""
    match = _RANGE.fullmatch(re.sub(r"[$\s]", "", text).upper())
    if not match or not any(match.groups()):
        raise OptionError(f"{text!r} is not a range. Write it as B5:N40, or as B5:N to run to the last row.")
    left, top, right, bottom = match.groups("")
    area = CellRange(
        parse_row(top or "1"),
        parse_column(left or "A"),
        parse_row(bottom) if bottom else None,
        parse_column(right) if right else None,
    )
    if not (area.has_row(area.top) and area.has_column(area.left)):
        raise OptionError(f"The range {area} ends before it starts.")
    return area


def parse_rows(text: str) -> tuple[int, ...]:
    """Read rows such as 7,12-14."""
    return _parse_runs(text, parse_row)


def parse_columns(text: str) -> tuple[int, ...]:
    """Read columns such as C,E:P."""
    return _parse_runs(text, parse_column)


def _parse_runs(text: str, parse: Callable[[str], int]) -> tuple[int, ...]:
    numbers: set[int] = set()
    for run in re.split(r"[,;\s]+", re.sub(r"\s*[:-]\s*", ":", text.strip())):
        first, colon, last = run.partition(":")
        start, stop = sorted((parse(first), parse(last if colon else first)))
        if len(numbers) + stop - start >= _MOST_LISTED:
            raise OptionError(f"It lists more than {_MOST_LISTED:,}. Narrow the table's range instead.")
        numbers.update(range(start, stop + 1))
    return tuple(sorted(numbers))


def rows_text(rows: Iterable[int]) -> str:
    return ",".join(
        str(first) if first == last else f"{first}-{last}" for first, last in consecutive_runs(rows)
    )


def columns_text(columns: Iterable[int]) -> str:
    return ",".join(":".join(dict.fromkeys(map(column_letters, run))) for run in consecutive_runs(columns))


def parse_date_columns(text: str) -> tuple[tuple[str, int], ...]:
    """Read `year=A,month=B`, `none`, one column of dates, or columns in the order year, month, day, hour."""
    if text.strip().lower() == NONE:
        return ()
    if "=" not in text:
        columns = [column for run in text.split(",") for column in parse_columns(run)]
        if len(columns) > len(_USUAL_PARTS):
            raise OptionError("A date has at most five columns: year, month, day, hour and minute.")
        return date_columns_of(
            dict(zip(_USUAL_PARTS if len(columns) > 1 else ["date"], columns, strict=False))
        )
    parts: dict[str, int] = {}
    for item in re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", text.strip().lower())):
        part, _, column = item.partition("=")
        if part not in TIME_PARTS or part in parts:
            raise OptionError(f"Name each of {', '.join(TIME_PARTS)} at most once, as in year=A,month=B.")
        parts[part] = parse_column(column)
    return date_columns_of(parts)


def date_columns_of(parts: Mapping[str, int]) -> tuple[tuple[str, int], ...]:
    """Put the parts of a date in their usual order."""
    return tuple((part, parts[part]) for part in TIME_PARTS if part in parts)


def date_columns_text(parts: Iterable[tuple[str, int]]) -> str:
    return ",".join(f"{part}={column_letters(column)}" for part, column in parts) or NONE
