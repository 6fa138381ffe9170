"""An argparse parser with short errors, whose values may start with a minus."""

import re
import sys
from argparse import SUPPRESS, Action, ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Mapping
from typing import Any, NoReturn

from rainbow_tui.version import __version__
from rainbow_tui.views.page.numbers import strip_control_characters

_MORE_HELP = "help"


class CommandParser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later release adds a similar flag.
        super().__init__(formatter_class=RawDescriptionHelpFormatter, allow_abbrev=False, **options)
        # argparse has no public way to take `-1e3` and `-99,9` for values. A test guards this private name.
        self._negative_number_matcher = re.compile(r"^-\.?\d")

    def error(self, message: str) -> NoReturn:
        if re.fullmatch(r"unrecognized arguments:( \S+\.nc4?)+", message):
            message = "it takes one FILE. Put a pattern of NetCDF files in quotes, as in 'rain-*.nc'"
        self.exit(2, f"{self.prog}: {strip_control_characters(message)}. See `{self.prog} --help`.\n")


class SubcommandParser(CommandParser):
    """This parser's help opens with one screen: an example, and the arguments that most people need.

    On a terminal the rest would scroll that screen away, so there it waits for `--help-all`.
    """

    def __init__(self, *, description: str, example: str, **options: Any) -> None:
        super().__init__(description=f"{description}\n\nexample:\n  {example}", add_help=False, **options)
        self.main_group = self.add_argument_group("most used")
        others = self.add_argument_group(_MORE_HELP)
        others.add_argument(
            "-h",
            "--help",
            action=_FirstScreenOfHelp,
            nargs=0,
            default=SUPPRESS,
            help="On a terminal, show only the most used options.",
        )
        others.add_argument("--help-all", action="help", help="Show every option.")


class _FirstScreenOfHelp(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        text = parser.format_help()
        if sys.stdout.isatty():
            text = (
                text[: text.index(f"\n{_MORE_HELP}:")] + f"\n`{parser.prog} --help-all` lists every option.\n"
            )
        sys.stdout.write(text)
        parser.exit()


def add_application_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--lite", action="store_const", const=True, help="for slow links: send as few bytes as possible")
    add("--ascii", action="store_const", const=True, help="draw with ASCII characters only")
    add("--version", action="version", version=f"rainbow {__version__}")


def application_parser(commands: Mapping[str, str]) -> CommandParser:
    """Build the parser of `rainbow` itself, whose help lists the commands with their summaries."""
    listed = "\n".join(f"  {name:<12} {summary}" for name, summary in commands.items())
    parser = CommandParser(
        prog="rainbow",
        usage="rainbow [FILE|DIR] [--lite] [--ascii]\n       rainbow COMMAND ...",
        description="Rainfall and flood frequency analysis. With no command, the application starts.",
        epilog=f"commands (each has its own --help):\n{listed}\n\nexample:\n  rainbow design uccle",
    )
    parser.add_argument("path", nargs="?", metavar="FILE|DIR", help="a file to open or a folder to browse")
    add_application_arguments(parser)
    return parser
