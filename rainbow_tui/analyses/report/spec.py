"""The whole frequency analysis as one HTML file."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import YEARLY_INPUT, TaskSpec
from rainbow_tui.analyses.design.compute import report_analysis
from rainbow_tui.analyses.report.document import all_notices, analysis_html
from rainbow_tui.engine.errors import Progress
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.inputs.command_line import Command
from rainbow_tui.inputs.in_memory import input_of
from rainbow_tui.inputs.sources import FileInput, Input
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, OptionValues, parsed
from rainbow_tui.options.value_types import ValueType
from rainbow_tui.outputs.guards import check_report_name


def report(source: Any, output: str | os.PathLike[str], **options: Any) -> list[str]:
    """Write the report of `rainbow report` to `output`, and return its warnings."""
    supplied, options = input_of(source, options)
    return _write(supplied, parsed(SPEC.options, options | {"output": output}))


def _write(supplied: Input, values: OptionValues) -> list[str]:
    given, output = AnalysisContext(supplied, SPEC.options, values), Path(values["output"])
    document = given.document
    check_report_name(document.origin, output)
    analysis = report_analysis(document.series, document.settings)
    origin = supplied.origin(Command("report"), given.reading, given.derivation)
    write_atomic(output, analysis_html(document, analysis, origin))
    return ["".join(notice) for notice in all_notices(analysis)]


def _run(paths: Sequence[str], values: OptionValues, _: Progress | None) -> list[str]:
    return [
        *(f"warning: {each}" for each in _write(FileInput(paths[0]), values)),
        f"Wrote {values['output']}.",
    ]


SPEC = TaskSpec(
    name="report",
    example="rainbow report uccle -o uccle.html",
    groups={
        "output": [Option("output", "", ValueType("OUT.html"), "The file to write.")],
        "model": model_options("the recommended answer"),
        "estimates": REQUEST,
        **YEARLY_INPUT,
    },
    function=report,
    run=_run,
)
