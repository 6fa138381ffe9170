"""The entry point: a subcommand, or the terminal application."""

import contextlib
import io
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path

from rainbow_tui import __version__
from rainbow_tui.cli.parser import Parser
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError

# Each is a module of cli.commands with EXAMPLE, add_arguments(parser) and run(args), loaded when it is used.
COMMANDS = {
    "series": "the yearly series, as it was understood",
    "fit": "fit a distribution and estimate design values",
    "compare": "fit the sensible models, rank them and recommend one",
    "homogeneity": "test the record for a break, a trend and dependence",
    "event": "how rare a value is, and the risk over a project's life",
    "dependable": "dry, normal and humid values for each month, decade, week or pentad",
    "irrigation": "irrigation intervals under four weather conditions",
    "idf": "intensity-duration-frequency curves",
    "peaks": "return levels from peaks over a threshold",
    "report": "write a self-contained HTML report",
    "batch": "analyse many stations into one CSV file",
    "completion": "print the script that completes these commands in a shell",
}

_INTERRUPTED = 130
_MOST_CHOICES = 40


def add_application_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--lite", action="store_const", const=True, help="for slow links: send as few bytes as possible")
    add("--ascii", action="store_const", const=True, help="draw with ASCII characters only")
    add("--version", action="version", version=f"rainbow {__version__}")


def _application_parser() -> Parser:
    commands = "\n".join(f"  {name:<12} {summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        prog="rainbow",
        usage="rainbow [FILE|DIR] [--lite] [--ascii]\n       rainbow COMMAND ...",
        description="Rainfall and flood frequency analysis. With no command, the application starts.",
        epilog=f"commands (each has its own --help):\n{commands}\n\nexample:\n  rainbow fit bombay-total",
    )
    parser.add_argument("path", nargs="?", metavar="FILE|DIR", help="a file to open or a folder to browse")
    add_application_arguments(parser)
    return parser


def command_parser(name: str) -> Parser:
    module = import_module(f"rainbow_tui.cli.commands.{name}")
    summary = COMMANDS[name]
    parser = Parser(
        prog=f"rainbow {name}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example:\n  {module.EXAMPLE}",
    )
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def _run(arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    if first in COMMANDS:
        args = command_parser(first).parse_args(arguments[1:])
        return int(args.run(args) or 0)
    if not os.path.lexists(first) and (close := get_close_matches(first, COMMANDS, 1, 0.75)):
        raise RainbowError(f"There is no command or file called {first}. Did you mean `rainbow {close[0]}`?")
    args = _application_parser().parse_args(arguments)
    from rainbow_tui.tui.launch import launch

    return launch(None if args.path is None else Path(args.path), lite=args.lite, ascii_only=args.ascii)


def _report(error: RainbowError) -> None:
    from rainbow_tui.cli.output import say

    say(f"rainbow: {error}")
    if isinstance(error, AmbiguousInputError):
        import shlex

        from rainbow_tui.engine.messages import flag_for

        flag = flag_for(error.option)
        say(f"Choose with {flag}:")
        for choice in error.choices[:_MOST_CHOICES]:
            say(f"  {flag} {shlex.quote(choice)}")
        if len(error.choices) > _MOST_CHOICES:
            say(f"  and {len(error.choices) - _MOST_CHOICES} more")


def main(argv: Sequence[str] | None = None) -> int:
    # The matrices here are tiny: more threads would only slow the start and fight the batch workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except RainbowError as error:
        _report(error)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
