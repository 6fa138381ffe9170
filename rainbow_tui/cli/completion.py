"""`rainbow completion`: the script that completes the commands in a shell."""

from argparse import ArgumentParser
from collections.abc import Sequence

import shtab

from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.cli.output import OUTPUT
from rainbow_tui.cli.parser import CommandParser, add_application_arguments
from rainbow_tui.cli.subcommands import command_parser

_PATH_ARGUMENTS = ("paths", "output", "eto_file", "report")


def _completion_parser() -> CommandParser:
    parser = CommandParser(prog="rainbow completion", epilog="example:\n  rainbow completion bash")
    parser.add_argument("shell", choices=shtab.SUPPORTED_SHELLS, help="the shell to write the script for")
    return parser


def print_completion_script(arguments: Sequence[str]) -> None:
    shell = _completion_parser().parse_args(arguments).shell
    root = ArgumentParser(prog="rainbow")
    add_application_arguments(root)
    commands = root.add_subparsers()
    commands.add_parser("completion", help="this script", parents=[_completion_parser()], add_help=False)
    for name, entry in CATALOGUE.items():
        kinds = {option.name: option.value_type for option in (*load_spec(name).options, *OUTPUT)}
        parser = commands.add_parser(name, help=entry.summary, parents=[command_parser(name)], add_help=False)
        # argparse has no public list of arguments. A test names this attribute if it goes.
        for action in parser._actions:
            if action.dest in _PATH_ARGUMENTS:
                setattr(action, "complete", shtab.FILE)  # noqa: B010 (shtab's own convention)
            elif (kind := kinds.get(action.dest)) and kind.metavar and kind.choices:
                action.choices = list(kind.choices)
    script = shtab.complete(root, shell)
    # Where no command matches, `rainbow FILE` completes file names.
    print(script.replace("\ncomplete -", "\ncomplete -o default -") if shell == "bash" else script)
