"""Results go to standard output, warnings to standard error."""

import codecs
import shutil
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TextIO

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.declaration import TaskSummary
from rainbow_tui.engine.errors import OptionError, RainbowError
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.value_types import ValueType, choice_type, switch_type
from rainbow_tui.outputs.figures import write_figures
from rainbow_tui.outputs.guards import check_workbook_name
from rainbow_tui.views.json_output import to_json_text
from rainbow_tui.views.output.csv_text import table_to_csv
from rainbow_tui.views.output.figure import FIGURE_FORMATS
from rainbow_tui.views.output.text import page_text
from rainbow_tui.views.page.ascii import terminal_text, to_ascii
from rainbow_tui.views.page.blocks import Chart, Map

_WIDEST = 110


def _parse_figure_path(text: str) -> Path:
    if Path(text).suffix[1:].lower() not in FIGURE_FORMATS:
        raise OptionError("end the name in .svg or .png, as in figures/station.svg.")
    return Path(text)


def _parse_workbook_path(text: str) -> Path:
    check_workbook_name(Path(text))
    return Path(text)


OUTPUT = (
    Option("format", "", choice_type(("text", "csv", "json")), "CSV is the main table.", "text"),
    Option("charts", "", switch_type(), "Draw the charts in the text."),
    Option(
        "figures",
        "",
        ValueType("NAME.svg|NAME.png", _parse_figure_path),
        "Also save each chart, as NAME-histogram.svg and so on.",
    ),
    Option("report", "", ValueType("OUT.html", Path), "Also save the result as an HTML report."),
    Option(
        "workbook",
        "",
        ValueType("NAME.xlsx", _parse_workbook_path),
        "Also save every table in an Excel workbook.",
    ),
    Option("ascii", "", switch_type(), "Write ASCII characters only."),
)


def _stream_supports_unicode(stream: TextIO) -> bool:
    return codecs.lookup(getattr(stream, "encoding", None) or "utf-8").name.startswith("utf")


def print_message(message: str, ascii_only: bool = False) -> None:
    """Print one line to standard error."""
    print(terminal_text(message, ascii_only or not _stream_supports_unicode(sys.stderr)), file=sys.stderr)


def print_warnings(warnings: tuple[str, ...], ascii_only: bool = False) -> None:
    for warning in warnings:
        print_message(f"warning: {warning}", ascii_only)


def write_extra_files(answer: Answer[Any], values: OptionValues) -> list[str]:
    """Write the report, workbook and figures that were asked for, and return the lines that say so."""
    messages = []
    if report := values.get("report"):
        messages.append(answer.write_report(report))
    if workbook := values.get("workbook"):
        messages.append(answer.write_workbook(workbook))
    return messages + (save_figures(answer.charts, values) if "figures" in values else [])


def save_figures(charts: Sequence[Chart | Map], values: OptionValues) -> list[str]:
    written = write_figures(charts, values["figures"])
    return [f"Wrote {path}." for path in written] or ["This result has no chart to save."]


def print_result(answer: Answer[Any] | TaskSummary, values: OptionValues) -> None:
    """Print a result in the format asked."""
    data, form, charts = answer.data, values.get("format", "text"), "charts" in values
    if charts and form != "text":
        print_message(f"warning: --charts has no effect on --format {form}. --figures saves the charts.")
    ascii_only = "ascii" in values or not _stream_supports_unicode(sys.stdout)
    if form == "json":
        text = to_json_text(data)
    elif form == "csv":
        text = table_to_csv(answer.table)
        text = "\n".join(map(to_ascii, text.split("\n"))) if ascii_only else text
        # A table cannot say how its values were read, so that goes beside it.
        for note in data.get("notes", ()):
            print_message(f"note: {note}", "ascii" in values)
    else:
        width = min(shutil.get_terminal_size().columns - 1, _WIDEST)
        text = page_text(replace(answer.page, warnings=()), width, charts, ascii_only)
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RainbowError(f"Cannot write the result: {error.strerror}.") from error
    print_warnings(tuple(data["warnings"]), "ascii" in values)
