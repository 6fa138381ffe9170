"""Tables as CSV that a spreadsheet reads as data."""

import csv
import io
import math
from collections.abc import Iterable

from rainbow_tui.views.page.blocks import Cell, Table
from rainbow_tui.views.page.numbers import exact_text, strip_control_characters

CsvField = str | float | bool | None


def csv_field(field: CsvField) -> str:
    """Format one CSV field. Numbers keep all digits, and an apostrophe keeps text from being a formula."""
    if isinstance(field, str):
        text = strip_control_characters(field)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    if isinstance(field, bool):
        return str(field).lower()
    return exact_text(field) if field is not None and math.isfinite(field) else ""


def rows_to_csv(rows: Iterable[Iterable[CsvField]]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows([csv_field(field) for field in row] for row in rows)
    return output.getvalue()


def _cell_export_value(cell: Cell) -> CsvField:
    if cell.export is not None:
        return cell.export
    return cell.value if cell.value is not None or cell.missing else cell.text


def export_column_names(table: Table) -> list[str]:
    return [column.export or column.title.replace("-\n", "-").replace("\n", " ") for column in table.columns]


def export_rows(table: Table) -> list[list[CsvField]]:
    """Return a table's rows as the values to export, with numbers unrounded."""
    return [[_cell_export_value(cell) for cell in row] for row in table.rows]


def table_to_csv(table: Table) -> str:
    return rows_to_csv([export_column_names(table), *export_rows(table)])
