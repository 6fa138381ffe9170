"""Results go to standard output, warnings to standard error."""

import codecs
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import TextIO

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.views.ascii import to_ascii
from rainbow_tui.views.blocks import Page
from rainbow_tui.views.csv_output import table_csv
from rainbow_tui.views.json_output import Data, json_text
from rainbow_tui.views.numbers import printable
from rainbow_tui.views.text import page_text

_WIDEST = 110


def add_output_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add(
        "--format",
        choices=("text", "csv", "json"),
        default="text",
        help="csv: the main table (default: text)",
    )
    add("--charts", action="store_true", help="draw the charts in the text")
    add("--ascii", action="store_true", help="write ASCII characters only")


def _is_unicode(stream: TextIO) -> bool:
    return codecs.lookup(getattr(stream, "encoding", None) or "utf-8").name.startswith("utf")


def say(message: str, ascii_only: bool = False) -> None:
    """One line to standard error."""
    text = printable(message)
    print(to_ascii(text) if ascii_only or not _is_unicode(sys.stderr) else text, file=sys.stderr)


def warn(warnings: tuple[str, ...], ascii_only: bool = False) -> None:
    for warning in warnings:
        say(f"warning: {warning}", ascii_only)


def emit(args: Namespace, page: Callable[[], Page], data: Data, csv: Callable[[], str] | None = None) -> None:
    """Write a result in the format asked. CSV is the first table of the page unless `csv` says otherwise."""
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
