"""The entry point, which runs a subcommand or starts the terminal application."""

import contextlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from rainbow_tui.analyses.catalogue import CATALOGUE
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import remedy

COMMANDS = {name: entry.summary for name, entry in CATALOGUE.items()}
COMMANDS["completion"] = "print the script that completes these commands in a shell"

_INTERRUPTED_STATUS = 130
_MAX_CHOICES_LISTED = 40


def _start_application(arguments: list[str]) -> int:
    from rainbow_tui.tui.launch import launch

    # These two starts are the most common, and they are the quicker for loading no parser.
    if not arguments:
        return launch(None)
    if len(arguments) == 1 and not arguments[0].startswith("-") and os.path.lexists(arguments[0]):
        return launch(Path(arguments[0]))
    from difflib import get_close_matches

    from rainbow_tui.cli.parser import application_parser

    first = arguments[0]
    if not os.path.lexists(first) and (close := get_close_matches(first, COMMANDS, 1, 0.75)):
        raise RainbowError(f"There is no command or file called {first}. Did you mean `rainbow {close[0]}`?")
    args = application_parser(COMMANDS).parse_args(arguments)
    return launch(None if args.path is None else Path(args.path), lite=args.lite, ascii_only=args.ascii)


def _run_command_or_application(arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    if first == "completion":
        from rainbow_tui.cli import completion

        completion.print_completion_script(arguments[1:])
        return 0
    if first in COMMANDS:
        from rainbow_tui.cli import subcommands

        subcommands.run(first, arguments[1:])
        return 0
    return _start_application(arguments)


def _print_error(error: RainbowError) -> None:
    from rainbow_tui.cli.output import print_message

    print_message(f"rainbow: {error}")
    if isinstance(error, AmbiguousInputError) and not error.names_its_answers:
        print_message(f"Choose with {remedy(error.option)}:")
        for choice in error.choices[:_MAX_CHOICES_LISTED]:
            print_message(f"  {remedy(error.option, choice)}")
        if len(error.choices) > _MAX_CHOICES_LISTED:
            print_message(f"  and {len(error.choices) - _MAX_CHOICES_LISTED} more")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `rainbow` command and return its exit status."""
    # The matrices here are tiny: more threads would only slow the start and fight the batch workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        return _run_command_or_application(list(sys.argv[1:] if argv is None else argv))
    except RainbowError as error:
        _print_error(error)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED_STATUS
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
