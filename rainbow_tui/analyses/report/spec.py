"""Declare `report`, whose document is also the report of `design`, `fit`, `compare` and `homogeneity`."""

import contextlib
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.compare.compute import compare_models
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import YEARLY_INPUT, CommandSpec, TaskSpec
from rainbow_tui.analyses.design.compute import with_design_probabilities
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.analyses.report.pages import classical_default_section, frequency_report
from rainbow_tui.engine.errors import FitError, Progress
from rainbow_tui.engine.frequency.advice import assume_series_kind
from rainbow_tui.engine.frequency.analysis import (
    FrequencyResult,
    analyse,
    analyse_recommended,
    analyse_sample,
    with_simulation,
    with_uncertainty,
)
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.inputs.in_memory import make_input
from rainbow_tui.inputs.sources import FileInput, Input
from rainbow_tui.options.model import MODEL, REQUEST, model_options
from rainbow_tui.options.option import Option, OptionValues, parse_options
from rainbow_tui.options.store import replace_settings
from rainbow_tui.options.value_types import ValueType
from rainbow_tui.outputs.guards import check_report_name, refuse_to_overwrite
from rainbow_tui.outputs.html_report import render_report, source_blocks


class FullReport(NamedTuple):
    html: str
    notices: tuple[Notice, ...]


def report_analysis(series: Series, settings: Settings) -> FrequencyResult:
    """Analyse a series for a report: by the named model, or else the recommended one if it can be fitted."""
    if not settings.model.is_named:
        assumed = assume_series_kind(series, settings.model, settings.request)
        request = with_design_probabilities(settings.request, assumed)
        with contextlib.suppress(FitError):
            return analyse_recommended(assumed, replace(settings, request=request))
    return with_uncertainty(analyse(series, settings))


def full_report(spec: CommandSpec, context: AnalysisContext) -> FullReport:
    """Analyse the series of a run from every side, and render that as one HTML document."""
    # The report of an analysis that takes no saved model must not be that model's.
    ignored = dict.fromkeys(option.name for option in MODEL if option not in spec.inherits)
    document = replace(context.document, settings=replace_settings(context.document.settings, ignored))
    series, settings = document.series, document.settings
    analysis, comparison = report_analysis(series, settings), compare_models(series, settings)
    notices = gravest_first((*check_records([analysis.sample_to_check()]), *analysis.warnings))
    best, alternative = comparison.recommended, None
    if best and not analysis.model.is_recommended:
        alternative = with_simulation(analyse_sample(best.sample, best.model, analysis.request))
    command = equivalent_command(SPEC, context.with_options(output="report.html"), document)
    source = source_blocks(command.origin, series.notes)
    report = frequency_report(analysis, comparison, alternative, source, notices)
    if analysis.model.is_recommended and not settings.model.is_named:
        with contextlib.suppress(FitError):
            default_fit = with_simulation(analyse(series, settings))
            report = replace(report, appendices=(*report.appendices, classical_default_section(default_fit)))
    return FullReport(render_report(replace(report, title=report.title or document.name), command), notices)


def report(source: Any, output: str | os.PathLike[str], **options: Any) -> list[str]:
    """Write the report of `rainbow report` to `output`, and return its warnings."""
    source, options = make_input(source, options)
    return _write_report(source, parse_options(SPEC.options, options | {"output": output}))


def _write_report(source: Input, values: OptionValues) -> list[str]:
    """Write the report to the file that the option `output` names, and return its warnings."""
    context, output = SPEC.make_context(source, values), Path(values["output"])
    refuse_to_overwrite(context.document.origin, output)
    check_report_name(output)
    html, notices = full_report(SPEC, context)
    write_atomic(output, html)
    return ["".join(notice) for notice in notices]


def _run_report_command(paths: Sequence[str], values: OptionValues, _: Progress | None) -> list[str]:
    warnings = _write_report(FileInput(paths[0]), values)
    return [*(f"warning: {warning}" for warning in warnings), f"Wrote {values['output']}."]


SPEC = TaskSpec(
    name="report",
    example="rainbow report uccle -o uccle.html",
    main_options=("output", "return_periods", "statistic", "months"),
    reads="series",
    groups={
        "output": [Option("output", "", ValueType("OUT.html"), "The file to write.")],
        "model": model_options("the recommended answer"),
        "estimates": REQUEST,
        **YEARLY_INPUT,
    },
    function=report,
    run=_run_report_command,
)
