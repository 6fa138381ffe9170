"""An argparse parser with short errors, whose values may start with a minus."""

import re
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from typing import Any, NoReturn

from rainbow_tui.version import __version__
from rainbow_tui.views.page.numbers import strip_control_characters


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


def add_application_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--lite", action="store_const", const=True, help="for slow links: send as few bytes as possible")
    add("--ascii", action="store_const", const=True, help="draw with ASCII characters only")
    add("--version", action="version", version=f"rainbow {__version__}")
