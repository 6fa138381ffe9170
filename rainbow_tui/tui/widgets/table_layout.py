"""A table as lines no wider than the screen. A number is never cut."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len

from rainbow_tui.tui.terminal.looks import TerminalLook
from rainbow_tui.views.page.blocks import Table
from rainbow_tui.views.page.lines import Line, Span, pad, paragraph, wrap

_GAP = 2
_MIN_TEXT_WIDTH = 14


@dataclass
class _Column:
    heading: list[str]
    cells: list[str]
    numeric: bool
    optional: bool
    width: int


def table_lines(
    table: Table, width: int, look: TerminalLook, titled: bool, indent: int
) -> tuple[list[Line], list[int]]:
    """Lay a table out within `width`. Return its lines, and the line on which each row starts."""
    lines = paragraph(look.text(table.title), width, "strong") if titled and table.captioned else []
    starts: list[int] = []
    for part in _fit_columns_to_width(_measure_columns(table, look), width - indent):
        gap = _GAP + (_total_width(part) + len(part) <= width - indent)
        lines += [[]] if starts else []
        # Headings stand on the rule, so they are laid out from the bottom up.
        lines += reversed(_row_lines(part, [column.heading[::-1] for column in part], gap, indent, "muted"))
        lines.append([Span(" " * indent + "─" * min(width - indent, _total_width(part, gap)), "frame")])
        at = []
        for index in range(len(table.rows)):
            at.append(len(lines))
            lines += _row_lines(part, [_wrap_cell(column, index) for column in part], gap, indent, "plain")
        starts = starts or at
    for note in table.notes:
        lines += paragraph(look.text(note), width, "muted")
    return lines, starts


def table_width(table: Table, look: TerminalLook) -> int:
    """Return the least width at which none of a table's columns is dropped or wrapped."""
    return _total_width(_measure_columns(table, look))


def _measure_columns(table: Table, look: TerminalLook) -> list[_Column]:
    columns, table = [], table.for_display()
    for index, column in enumerate(table.columns):
        heading = [look.text(part) for part in column.title.split("\n")]
        cells = [look.text(row[index].text) for row in table.rows]
        widest = max(map(cell_len, [*heading, *cells]))
        columns.append(_Column(heading, cells, column.numeric, column.optional, widest))
    return columns


def _total_width(columns: Sequence[_Column], gap: int = _GAP) -> int:
    return sum(column.width + gap for column in columns) - gap


def _fit_columns_to_width(columns: list[_Column], width: int) -> list[list[_Column]]:
    """Drop optional columns, then wrap text, then continue in a second table with the same first column."""
    while _total_width(columns) > width and (optional := [c for c in columns if c.optional]):
        columns = [column for column in columns if column is not optional[-1]]
    for column in sorted((c for c in columns if not c.numeric), key=lambda c: -c.width):
        if (excess := _total_width(columns) - width) > 0 and column.width > _MIN_TEXT_WIDTH:
            column.width = max(_MIN_TEXT_WIDTH, column.width - excess)
            column.heading = [line for part in column.heading for line in wrap(part, column.width)]
    parts = [columns[:2]]
    for column in columns[2:]:
        if _total_width([*parts[-1], column]) > width:
            parts.append(columns[:1])
        parts[-1].append(column)
    return parts


def _wrap_cell(column: _Column, index: int) -> list[str]:
    text = column.cells[index]
    return [text] if cell_len(text) <= column.width else wrap(text, column.width)


def _row_lines(
    columns: Sequence[_Column], cells: list[list[str]], gap: int, indent: int, ink: str
) -> list[Line]:
    """Lay out one table row, whose cells may each have several lines."""
    lines: list[Line] = []
    for texts in zip_longest(*cells, fillvalue=""):
        padded = (pad(text, each.width, each.numeric) for text, each in zip(texts, columns, strict=True))
        lines.append([Span(" " * indent + (" " * gap).join(padded), ink)])
    return lines
