"""A layout that the common reader cannot follow, rewritten as a table with plain headings."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.words import quoted
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import labels_under

TIME_HEADINGS = ("date", "year", "month", "decade", "day", "day of year", "hour")
PLAIN_HEADINGS = (*TIME_HEADINGS, "station", "name", "parameter", "unit")


class Unpacked(NamedTuple):
    names: Sequence[str]
    """Those of `PLAIN_HEADINGS` mean what they say. The others hold values, unless the service objects."""
    rows: Iterable[NumberedRow]
    titles: Sequence[str] = ()
    notes: Sequence[str] = ()
    anonymous: bool = False
    """The file does not say what its values are, so they are judged as those of any table."""


def wrong_line(number: int, line: str, layout: str) -> RainbowError:
    return RainbowError(
        f"Line {number}, {quoted(line)}, is not in the layout of {layout}. Correct or remove it."
    )


def filled_lines(lines: Sequence[str], start: int = 0) -> Iterator[tuple[int, str]]:
    """Each with its number, counted from 1."""
    return ((number, line) for number, line in enumerate(lines[start:], start + 1) if line.strip())


def split_rows(lines: Iterable[tuple[int, str]], width: int, layout: str) -> Iterator[NumberedRow]:
    """Cells between blanks. With one too few, nothing says which is absent."""
    for number, line in lines:
        cells = line.split()
        if len(cells) != width and len(cells := line.split("\t")) != width:
            raise wrong_line(number, line, layout)
        yield number, cells


def unbroken_lines(lines: Sequence[str], start: int) -> list[tuple[int, str]]:
    """Lines that are dated only by their place, so that one too few shifts all later dates."""
    filled = list(filled_lines(lines, start))
    for expected, (number, _) in enumerate(filled, filled[0][0] if filled else 0):
        if number != expected:
            raise RainbowError(
                f"Line {expected} is blank, and the values are dated only by their order. "
                "Remove it, or write -99 there if a value is missing."
            )
    return filled


def days_from(first: date) -> Iterator[str]:
    yield from (str(date.fromordinal(day)) for day in range(first.toordinal(), date.max.toordinal()))
    raise RainbowError(f"Its days run past the year {date.max.year}.")


def picked_rows(table: SourceTable, *keys: str) -> Iterator[NumberedRow]:
    """The cells under these headings; blank where there is no such heading."""
    columns = [labels_under(table, key).map(str, object).tolist() for key in keys]
    lines = table.rows + 1 if table.grid.lines is None else table.grid.lines[table.rows]
    return zip(lines.tolist(), map(list, zip(*columns, strict=True)), strict=True)
