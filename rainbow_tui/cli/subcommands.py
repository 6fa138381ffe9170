"""A subcommand for each declaration: its flags, and what it prints."""

import contextlib
from collections.abc import Sequence
from typing import Any

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, Groups, TaskSpec, TaskSummary
from rainbow_tui.cli.output import OUTPUT, emit, save_figures, say, warn, write_files
from rainbow_tui.cli.parser import Parser
from rainbow_tui.cli.progress import progress_bar
from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.messages import flag_for
from rainbow_tui.inputs.sources import FileInput, Input
from rainbow_tui.options.option import Option, OptionValues, parsed
from rainbow_tui.views.page.numbers import capitalised


def command_parser(name: str) -> Parser:
    """It leaves the values as text: the options parse them, as they do Python's keywords."""
    declaration = load_spec(name)
    is_task = isinstance(declaration, TaskSpec)
    count: str | None
    if declaration.many_paths:
        metavar, count, about = "PATH...", "+", declaration.paths_help
    else:
        metavar, about = "FILE", "A station file, a sample's name, or - for standard input."
        count = "?" if isinstance(declaration, AnalysisSpec) and declaration.uses_file else None
    usage = ["%(prog)s", f"[{metavar}]" if count == "?" else metavar]
    usage += [
        f"-o {option.value_type.metavar}"
        for option in declaration.options
        if is_task and option.name == "output"
    ]
    usage += [f"[{declaration.argument.value_type.metavar}]"] if declaration.argument else []
    parser = Parser(
        prog=f"rainbow {name}",
        usage=" ".join([*usage, "[options]"]),
        description=f"{capitalised(CATALOGUE[name].summary)}.",
        epilog=f"example:\n  {declaration.example}",
    )
    parser.add_argument("paths", nargs=count, metavar=metavar.rstrip("."), help=about)
    if argument := declaration.argument:
        # With nargs="?", argparse would lose a value that follows an option.
        parser.add_argument(
            argument.name, metavar=argument.value_type.metavar, help=argument.help
        ).required = False
    groups: Groups = {**declaration.groups, "output": OUTPUT}
    if isinstance(declaration, TaskSpec):
        shown = [option for option in OUTPUT if option.name != "report"]
        groups = {**groups, "output": shown} if declaration.shows else declaration.groups
    for title, options in groups.items():
        group = parser.add_argument_group(title)
        for option in options:
            flags = ["-o"] * (option.name == "output") + [flag_for(option.name)]
            group.add_argument(*flags, **_flag(option), required=is_task and option.name == "output")
    return parser


def _flag(option: Option) -> dict[str, Any]:
    kind, flag = option.value_type, {"dest": option.name, "help": option.described.replace("%", "%%")}
    if not kind.metavar:
        return flag | {"action": "store_true"}
    return flag | {"metavar": kind.metavar, "action": "append" if kind.repeated else "store"}


def run(name: str, arguments: Sequence[str]) -> None:
    declaration, parser = load_spec(name), command_parser(name)
    typed = vars(parser.parse_args(arguments))
    paths = typed.pop("paths")
    try:
        values = parsed([*declaration.options, *OUTPUT], typed)
        if isinstance(declaration, TaskSpec):
            _run_task(declaration, [paths] if isinstance(paths, str) else paths, values)
        elif isinstance(declaration, AnalysisSpec):
            _run_analysis(declaration, _input(paths), values)
    except OptionError as error:
        parser.error(str(error).removesuffix("."))


def _input(paths: str | list[str] | None) -> Input:
    if isinstance(paths, list):
        from rainbow_tui.analyses.region.network_input import NetworkInput

        return NetworkInput(paths)
    return Input() if paths is None else FileInput(paths)


def _run_task(task: TaskSpec, paths: Sequence[str], values: OptionValues) -> None:
    try:
        with progress_bar() if task.interrupted else contextlib.nullcontext() as progress:
            lines = task.run(paths, values, progress)
    except KeyboardInterrupt:
        if task.interrupted:
            say(task.interrupted(values))
        raise
    for line in lines:
        if isinstance(line, TaskSummary):
            emit(line, values)
            for said in save_figures(line.page.maps, values) if "figures" in values else ():
                say(said)
        else:
            say(line)


def _run_analysis(analysis: AnalysisSpec[Any], supplied: Input, values: OptionValues) -> None:
    answer = Answer(analysis, AnalysisContext(supplied, analysis.options, values))
    saved = [analysis.save(answer.context, answer.result)] if analysis.save and "output" in values else []
    saved += write_files(answer, values)
    if "output" not in values or values.keys() & {"format", "charts", "figures"}:
        emit(answer, values)
    else:
        warn(answer.data["warnings"], "ascii" in values)
    for line in saved:
        say(line, "ascii" in values)
