"""A subcommand for each declaration: its flags, and what it prints."""

import contextlib
from collections.abc import Sequence
from typing import Any

from rainbow_tui.analyses.answer import run_analysis
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.analyses.declaration import AnalysisSpec, OptionGroups, TaskSpec, TaskSummary
from rainbow_tui.cli.output import (
    OUTPUT,
    print_message,
    print_result,
    print_warnings,
    save_figures,
    write_extra_files,
)
from rainbow_tui.cli.parser import SubcommandParser
from rainbow_tui.cli.progress import progress_bar
from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.messages import flag_for_option
from rainbow_tui.inputs.sources import FileInput, Input, NoInput
from rainbow_tui.options.option import Option, OptionValues, parse_options
from rainbow_tui.views.page.numbers import capitalised


def command_parser(name: str) -> SubcommandParser:
    """Build a command's argument parser. It leaves the values as text, for the options to parse."""
    spec = load_spec(name)
    is_task = isinstance(spec, TaskSpec)
    count: str | None
    if spec.reads == "network":
        metavar, count, about = "PATH...", "+", spec.paths_help
    else:
        metavar, about = "FILE", "A station file, a sample's name, or - for standard input."
        count = "?" if isinstance(spec, AnalysisSpec) and spec.uses_file else None
    usage = ["%(prog)s", f"[{metavar}]" if count == "?" else metavar]
    usage += [
        f"-o {option.value_type.metavar}" for option in spec.options if is_task and option.name == "output"
    ]
    usage += [f"[{spec.argument.value_type.metavar}]"] if spec.argument else []
    parser = SubcommandParser(
        prog=f"rainbow {name}",
        usage=" ".join([*usage, "[options]"]),
        description=f"{capitalised(CATALOGUE[name].summary)}.",
        example=spec.example,
    )
    parser.main_group.add_argument("paths", nargs=count, metavar=metavar.rstrip("."), help=about)
    if argument := spec.argument:
        # With nargs="?", argparse would lose a value that follows an option.
        parser.main_group.add_argument(
            argument.name, metavar=argument.value_type.metavar, help=argument.help
        ).required = False
    groups: OptionGroups = {**spec.groups, "output": OUTPUT}
    if isinstance(spec, TaskSpec):
        shown = [option for option in OUTPUT if option.name not in ("report", "workbook")]
        groups = {**groups, "output": shown} if spec.prints_summary else spec.groups
    by_name = {option.name: option for options in groups.values() for option in options}
    placed = [(parser.main_group, by_name[name]) for name in spec.main_options]
    for title, options in groups.items():
        group = parser.add_argument_group(title)
        placed += [(group, option) for option in options if option.name not in spec.main_options]
    for group, option in placed:
        flags = ["-o", "--output"] if option.name == "output" else [flag_for_option(option.name)]
        group.add_argument(*flags, **_argparse_keywords(option), required=is_task and option.name == "output")
    return parser


def _argparse_keywords(option: Option) -> dict[str, Any]:
    kind, flag = option.value_type, {"dest": option.name, "help": option.full_help.replace("%", "%%")}
    if not kind.metavar:
        return flag | {"action": "store_true"}
    return flag | {"metavar": kind.metavar, "action": "append" if kind.repeated else "store"}


def run(name: str, arguments: Sequence[str]) -> None:
    """Parse the arguments of a subcommand, run it and print its result."""
    spec, parser = load_spec(name), command_parser(name)
    typed = vars(parser.parse_args(arguments))
    paths = typed.pop("paths")
    try:
        values = parse_options([*spec.options, *OUTPUT], typed)
        if isinstance(spec, TaskSpec):
            _run_and_print_task(spec, [paths] if isinstance(paths, str) else paths, values)
        elif isinstance(spec, AnalysisSpec):
            _run_and_print_analysis(spec, _input_from_paths(paths), values)
    except OptionError as error:
        parser.error(str(error).removesuffix("."))


def _input_from_paths(paths: str | list[str] | None) -> Input:
    if isinstance(paths, list):
        from rainbow_tui.analyses.region.read_network import NetworkInput

        return NetworkInput(paths)
    return NoInput() if paths is None else FileInput(paths)


def _run_and_print_task(task: TaskSpec, paths: Sequence[str], values: OptionValues) -> None:
    try:
        with progress_bar() if task.interrupted else contextlib.nullcontext() as progress:
            lines = task.run(paths, values, progress)
    except KeyboardInterrupt:
        if task.interrupted:
            print_message(task.interrupted(values))
        raise
    for line in lines:
        if isinstance(line, TaskSummary):
            print_result(line, values)
            for said in save_figures(line.page.maps, values) if "figures" in values else ():
                print_message(said)
        else:
            print_message(line)


def _run_and_print_analysis(analysis: AnalysisSpec[Any], supplied: Input, values: OptionValues) -> None:
    answer = run_analysis(analysis, analysis.make_context(supplied, values))
    saved = [*answer.save(), *write_extra_files(answer, values)]
    if "output" not in values or values.keys() & {"format", "charts", "figures"}:
        print_result(answer, values)
    else:
        print_warnings(answer.data["warnings"], "ascii" in values)
    for line in saved:
        print_message(line, "ascii" in values)
