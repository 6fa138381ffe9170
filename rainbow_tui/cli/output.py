"""Results go to standard output, warnings to standard error."""

import codecs
import shutil
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TextIO

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.jobs.figures import write_figures
from rainbow_tui.views.json_output import Data, json_text
from rainbow_tui.views.output.csv_text import table_csv
from rainbow_tui.views.output.figure import FORMATS
from rainbow_tui.views.output.text import page_text
from rainbow_tui.views.page.ascii import to_ascii
from rainbow_tui.views.page.blocks import Chart, Page
from rainbow_tui.views.page.numbers import printable

_WIDEST = 110


def add_output_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=("text", "csv", "json"), help="csv: the main table (default: text)")
    add("--charts", action="store_true", help="draw the charts in the text")
    add(
        "--figures",
        type=_figure_name,
        metavar="NAME.svg|NAME.png",
        help="also save each chart, as NAME-histogram.svg and so on",
    )
    add("--ascii", action="store_true", help="write ASCII characters only")


def _figure_name(text: str) -> Path:
    if Path(text).suffix[1:].lower() not in FORMATS:
        raise ArgumentTypeError("end the name in .svg or .png, as in figures/station.svg")
    return Path(text)


def _is_unicode(stream: TextIO) -> bool:
    return codecs.lookup(getattr(stream, "encoding", None) or "utf-8").name.startswith("utf")


def say(message: str, ascii_only: bool = False) -> None:
    """One line to standard error."""
    text = printable(message)
    print(to_ascii(text) if ascii_only or not _is_unicode(sys.stderr) else text, file=sys.stderr)


def warn(warnings: tuple[str, ...], ascii_only: bool = False) -> None:
    for warning in warnings:
        say(f"warning: {warning}", ascii_only)


def emit(
    args: Namespace,
    page: Callable[[], Page],
    data: Data,
    csv: Callable[[], str] | None = None,
    charts: Callable[[], Iterable[Chart]] = tuple,
) -> None:
    """Write a result in the format asked. CSV is the first table of the page unless `csv` says otherwise.

    `charts` are saved as figures beside those of the page.
    """
    page = cache(page)
    if args.figures:
        written = write_figures([*page().charts, *charts()], args.figures)
        for message in [f"Wrote {path}." for path in written] or ["This result has no chart to save."]:
            say(message, args.ascii)
    if args.charts and args.format in ("csv", "json"):
        say(f"warning: --charts has no effect on --format {args.format}. --figures saves the charts.")
    ascii_only = args.ascii or not _is_unicode(sys.stdout)
    if args.format == "json":
        text = json_text(data)
    elif args.format == "csv":
        text = csv() if csv else table_csv(page().tables[0])
        text = "\n".join(map(to_ascii, text.split("\n"))) if ascii_only else text
        # A table cannot say how its values were read, so that goes beside it.
        for note in data.get("notes", ()):
            say(f"note: {note}", args.ascii)
    else:
        width = min(shutil.get_terminal_size().columns - 1, _WIDEST)
        text = page_text(replace(page(), warnings=()), width, args.charts, ascii_only)
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RainbowError(f"Cannot write the result: {error.strerror}.") from error
    warn(tuple(data["warnings"]), args.ascii)
