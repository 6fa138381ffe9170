"""A report as one HTML file that needs no script, no other file and no network."""

import itertools
import math
from dataclasses import replace
from importlib.resources import files

import jinja2
from markupsafe import Markup

from rainbow_tui.views.output.figure import inline_svg
from rainbow_tui.views.page.blocks import Cell, Table
from rainbow_tui.views.page.numbers import strip_control_characters
from rainbow_tui.views.page.tables import select_columns
from rainbow_tui.views.report.content import Report

# So many characters of a table, with the gaps between its columns, fit across a sheet of A4.
_SHEET_WIDTH = 112
# A cell with more characters may wrap.
_WRAP_LENGTH = 24
_LONG_TABLE = 24


def report_html(report: Report, command: str, caveat: str, version: str, date: str) -> str:
    """Render a report as one HTML document. `caveat` says why `command` may not give the same numbers."""
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: (
            value
            if isinstance(value, Markup) or not isinstance(value, str)
            else strip_control_characters(value)
        ),
    )
    resources = files(__package__)
    numbers = {"table": itertools.count(1), "figure": itertools.count(1)}
    return environment.from_string((resources / "report.html").read_text("utf-8")).render(
        report=report,
        command=command,
        caveat=caveat,
        date=date,
        version=version,
        style=Markup((resources / "report.css").read_text("utf-8")),
        kind_of=lambda block: type(block).__name__,
        number=lambda kind: next(numbers[kind]),
        svg=lambda chart, number: Markup(inline_svg(chart, f"figure{number}")),
        sheets=_split_table_for_print,
        wrapped=_WRAP_LENGTH,
    )


def _split_table_for_print(table: Table) -> list[tuple[Table, int]]:
    """Split a table into parts that fit A4, each with the number of columns after which headings repeat.

    A wide table is cut, its first column in every part; a long and narrow one is folded side by side.
    """
    table = table.for_display()
    widths = [
        2 + max(map(len, [*column.title.split(), *(row[index].text[:_WRAP_LENGTH] for row in table.rows)]))
        for index, column in enumerate(table.columns)
    ]
    folds = min(_SHEET_WIDTH // max(1, sum(widths)), math.ceil(len(table.rows) / _LONG_TABLE))
    if folds > 1:
        return [(_fold_rows_side_by_side(table, folds), len(widths))]
    groups = [[0]]
    for index in range(1, len(widths)):
        if len(groups[-1]) > 1 and sum(widths[i] for i in (*groups[-1], index)) > _SHEET_WIDTH:
            groups.append([0])
        groups[-1].append(index)
    return [
        (select_columns(table, [table.columns[index].id for index in group]), len(group)) for group in groups
    ]


def _fold_rows_side_by_side(table: Table, folds: int) -> Table:
    depth, blank = math.ceil(len(table.rows) / folds), (Cell(""),) * len(table.columns)
    rows = [*table.rows, *[blank] * (depth * folds - len(table.rows))]
    folded = tuple(tuple(itertools.chain(*rows[line::depth])) for line in range(depth))
    columns = (replace(each, id=f"{each.id}_{fold}") for fold in range(folds) for each in table.columns)
    return replace(table, columns=tuple(columns), rows=folded)
