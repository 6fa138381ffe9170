"""`rainbow completion`."""

from argparse import ArgumentParser, Namespace

import shtab

from rainbow_tui.cli.main import COMMANDS, add_application_arguments, command_parser

EXAMPLE = "rainbow completion bash"

_PATH_ARGUMENTS = ("file", "paths", "output")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=shtab.SUPPORTED_SHELLS, help="the shell to write the script for")


def run(args: Namespace) -> None:
    root = ArgumentParser(prog="rainbow")
    add_application_arguments(root)
    commands = root.add_subparsers()
    for name, summary in COMMANDS.items():
        parser = commands.add_parser(name, help=summary, parents=[command_parser(name)], add_help=False)
        for action in parser._actions:
            if action.dest in _PATH_ARGUMENTS:
                setattr(action, "complete", shtab.FILE)  # noqa: B010 (shtab's own convention)
    script = shtab.complete(root, args.shell)
    if args.shell == "bash":
        # Where no command matches, `rainbow FILE` completes file names.
        script = script.replace("\ncomplete -", "\ncomplete -o default -")
    print(script)
