"""The report of a whole frequency analysis."""

import contextlib
from dataclasses import replace

from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.compare.compute import compare_models
from rainbow_tui.analyses.design.compute import report_analysis
from rainbow_tui.analyses.report.pages import classical_section, frequency_report
from rainbow_tui.engine.checks.leading import fitted_subject
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse, analyse_sample, with_simulation
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import Command, Origin, settings_command, trace
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.outputs.html_report import html_of, source_blocks


def document_html(document: Document) -> str:
    """The report of the document that is open."""
    analysis = report_analysis(document.series, document.settings)
    return analysis_html(document, analysis, trace(document, Command("report")))


def analysis_html(document: Document, analysis: FrequencyResult, origin: Origin) -> str:
    series = document.series
    comparison = compare_models(series, document.settings)
    best, alternative = comparison.recommended, None
    if best and not analysis.model.is_recommended:
        alternative = with_simulation(analyse_sample(best.sample, best.model, analysis.request))
    source = source_blocks(origin, series.notes)
    report = frequency_report(analysis, comparison, alternative, source, all_notices(analysis))
    if analysis.model.is_recommended and not document.settings.model.is_named:
        with contextlib.suppress(FitError):
            usual = with_simulation(analyse(series, document.settings))
            report = replace(report, appendices=(*report.appendices, classical_section(usual)))
    command = settings_command("report", document, (*SELECTION, *MODEL, *REQUEST), "-o", "report.html")
    return html_of(replace(report, title=report.title or document.name), command, origin)


def all_notices(analysis: FrequencyResult) -> tuple[Notice, ...]:
    """Return the notices of the shared checks with those of the analysis itself, the gravest first."""
    return gravest_first((*check_records([fitted_subject(analysis)]), *analysis.warnings))
