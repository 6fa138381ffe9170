"""Write a result as an Excel workbook: a sheet for each table, and one that says where they came from."""

import datetime
import io
import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from rainbow_tui.inputs.command_line import CommandLine, command_text
from rainbow_tui.outputs.html_report import source_blocks
from rainbow_tui.version import __version__
from rainbow_tui.views.output.csv_text import export_column_names, export_rows
from rainbow_tui.views.page.blocks import Cell, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import capitalised, strip_control_characters, titled

_ABOUT = "About"
_LONGEST_NAME = 31
_WIDEST_COLUMN, _ABOUT_WIDTHS = 50, (24, 110)


def workbook_bytes(
    kind: str, pages: Sequence[Page], tables: Sequence[Table], notes: Sequence[str], command: CommandLine
) -> bytes:
    """Write the tables, and then a sheet with the verdict, the source, the notices and the command."""
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        for name, table in zip(_sheet_names([table.title for table in tables]), tables, strict=True):
            _write_table(book, name, table)
        # A sheet holds only its headings and rows, so its full title and its footnotes stand here.
        sheets = [("Sheet", " ".join([f"{table.title}.", *table.notes])) for table in tables]
        _write_about(book, [*_about_rows(kind, pages, notes, command), *sheets])
    return output.getvalue()


def _sheet_names(titles: Sequence[str]) -> list[str]:
    """Turn titles into names that Excel takes: short, distinct in any case, and without some marks."""
    # Excel keeps History for itself.
    taken, names = {_ABOUT.lower(), "history"}, []
    for title in titles:
        plain = re.sub(r"[\[\]:*?\\']", "", strip_control_characters(title).replace("/", " per "))
        name, count = _shortened(plain, _LONGEST_NAME), 1
        while name.lower() in taken:
            count += 1
            name = f"{_shortened(plain, _LONGEST_NAME - 4)} {count}"
        taken.add(name.lower())
        names.append(name)
    return names


def _shortened(text: str, length: int) -> str:
    return textwrap.shorten(text, length, placeholder="…") or "Table"


def _write_table(book: Any, name: str, table: Table) -> None:
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    formats = {decimals: book.add_format({"num_format": f"{0:.{decimals}f}"}) for decimals in range(10)}
    for place, (column, heading) in enumerate(zip(table.columns, export_column_names(table), strict=True)):
        heading = titled(heading, column.unit)
        sheet.write_string(0, place, strip_control_characters(heading), bold)
        width = max(
            len(text) for text in (heading, *(row[place].export or row[place].text for row in table.rows))
        )
        sheet.set_column(place, place, min(width + 2, _WIDEST_COLUMN))
    for line, (cells, fields) in enumerate(zip(table.rows, export_rows(table), strict=True), 1):
        for place, (cell, field) in enumerate(zip(cells, fields, strict=True)):
            if isinstance(field, str):
                # Unlike `write`, this never makes a formula, a link or a number of a user's text.
                if field:
                    sheet.write_string(line, place, strip_control_characters(field))
            elif field is not None and math.isfinite(field):
                sheet.write_number(line, place, field, formats.get(_decimals_shown(cell)))
    sheet.freeze_panes(1, 0)


def _decimals_shown(cell: Cell) -> int:
    """Return the decimals in which a page shows a number, or -1. The workbook's cell keeps all its digits."""
    shown = re.fullmatch(r"[\^*]?-?\d+(?:\.(\d+))?", cell.text)
    return len(shown[1] or "") if shown else -1


def _about_rows(
    kind: str, pages: Sequence[Page], notes: Sequence[str], command: CommandLine
) -> list[tuple[str, str]]:
    first = pages[0]
    rows = [
        ("Analysis", kind),
        ("Title", first.title),
        ("Result", first.verdict),
        *([("Method", first.method)] if first.method else []),
        ("Settings", first.settings_line),
    ]
    rows += [(capitalised(notice.severity), notice) for notice in first.warnings]
    source = [block for block in source_blocks(command.origin, ()) if isinstance(block, Facts)]
    rows += [item for facts in source for item in facts.items]
    rows += [("Note", note) for note in notes]
    rows += [("Command", command_text(command.words)), ("Program", f"rainbow-tui {__version__}")]
    rows.append(("Date", datetime.date.today().isoformat()))
    for block in (block for page in pages for block in page.blocks):
        if isinstance(block, Facts):
            rows += [(block.title, ""), *block.items]
        elif isinstance(block, Paragraph) and not block.notes:
            rows.append(("Note", block.text))
    return rows


def _write_about(book: Any, rows: Sequence[tuple[str, str]]) -> None:
    sheet, wrapped = book.add_worksheet(_ABOUT), {"text_wrap": True, "valign": "top"}
    formats = book.add_format(wrapped | {"bold": True}), book.add_format(wrapped)
    for place, width in enumerate(_ABOUT_WIDTHS):
        sheet.set_column(place, place, width)
        for line, row in enumerate(rows):
            sheet.write_string(line, place, strip_control_characters(row[place]), formats[place])
