"""The whole frequency analysis as one HTML file."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rainbow_tui.analyses.declaration import YEARLY_INPUT, Task
from rainbow_tui.analyses.given import Given
from rainbow_tui.engine.checks.leading import all_notices
from rainbow_tui.engine.design.values import report_analysis
from rainbow_tui.engine.errors import Progress
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.jobs.command_line import Command
from rainbow_tui.jobs.outputs.guards import check_report_name
from rainbow_tui.jobs.outputs.report import analysis_html
from rainbow_tui.jobs.sources.frames import input_of
from rainbow_tui.jobs.sources.inputs import FileInput, Input
from rainbow_tui.options.kinds import Kind
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, Values, parsed


def report(source: Any, output: str | os.PathLike[str], **options: Any) -> list[str]:
    """Write the report of `rainbow report` to `output`, and return its warnings."""
    supplied, options = input_of(source, options)
    return _write(supplied, parsed(DECLARATION.options, options | {"output": output}))


def _write(supplied: Input, values: Values) -> list[str]:
    given, output = Given(supplied, DECLARATION.options, values), Path(values["output"])
    document = given.document
    check_report_name(document.origin, output)
    analysis = report_analysis(document.series, document.settings)
    origin = supplied.origin(Command("report"), given.reading, given.derivation)
    write_atomic(output, analysis_html(document, analysis, origin))
    return ["".join(notice) for notice in all_notices(analysis)]


def _run(paths: Sequence[str], values: Values, _: Progress | None) -> list[str]:
    return [
        *(f"warning: {each}" for each in _write(FileInput(paths[0]), values)),
        f"Wrote {values['output']}.",
    ]


DECLARATION = Task(
    name="report",
    example="rainbow report uccle -o uccle.html",
    groups={
        "output": [Option("output", "", Kind("OUT.html"), "The file to write.")],
        "model": model_options("the recommended answer"),
        "estimates": REQUEST,
        **YEARLY_INPUT,
    },
    function=report,
    run=_run,
)
