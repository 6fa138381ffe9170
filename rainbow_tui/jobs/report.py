"""Writing a report: the analysis, where its values came from, and the command that repeats it."""

import contextlib
import datetime
import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rainbow_tui import __version__
from rainbow_tui.engine.design.values import report_analysis
from rainbow_tui.engine.frequency.analysis import (
    Analysis,
    analyse_sample,
    with_simulation,
)
from rainbow_tui.engine.frequency.compare import compare_models
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.command_line import Command, Origin, command_text, command_words, trace
from rainbow_tui.jobs.opening import STANDARD_INPUT
from rainbow_tui.views.page.blocks import Block, Facts, Page, Paragraph
from rainbow_tui.views.report.content import Report, pages_report
from rainbow_tui.views.report.frequency import frequency_report
from rainbow_tui.views.report.html import report_html

_REPORT = Command("report", ("-o", "report.html"))


def screen_html(kind: str, pages: Sequence[Page] | None, document: Document, command: Command) -> str:
    """The report of a screen: its pages or, without any, the whole frequency analysis."""
    if pages is not None:
        return _pages_html(kind, pages, document, command, trace(document, command))
    return analysis_html(
        document, report_analysis(document.series, document.settings), trace(document, _REPORT)
    )


def analysis_html(document: Document, analysis: Analysis, origin: Origin) -> str:
    series = document.series
    comparison = compare_models(series, document.settings)
    best, alternative = comparison.recommended, None
    if best and not analysis.model.is_recommended:
        alternative = with_simulation(analyse_sample(best.sample, best.model, analysis.request))
    report = frequency_report(analysis, comparison, alternative, _provenance(document, origin, series.notes))
    return _html(replace(report, title=report.title or document.name), document, _REPORT, origin)


def _pages_html(
    kind: str, pages: Sequence[Page], document: Document, command: Command, origin: Origin
) -> str:
    record = document.source.record if document.source and command.reads == "record" else None
    title, notes = document.series.description, document.series.notes
    if record is not None:
        title, notes = record.name, record.notes
    said = " ".join(block.text for page in pages for block in page.blocks if isinstance(block, Paragraph))
    notes = tuple(note for note in notes if note not in said)
    if command.reads == "nothing":
        report = pages_report(kind, pages[0].title, pages, ())
    else:
        report = pages_report(kind, title or document.name, pages, _provenance(document, origin, notes))
    return _html(report, document, command, origin)


def _html(report: Report, document: Document, command: Command, origin: Origin) -> str:
    text = command_text(command_words(document, command, origin))
    return report_html(report, text, origin.caveat, __version__, datetime.date.today().isoformat())


def _provenance(document: Document, origin: Origin, notes: Sequence[str]) -> list[Block]:
    if origin.source is None:
        items = [("File", "none: the values were not saved")]
    elif origin.source.path == STANDARD_INPUT:
        items = [("File", "none: the values came through a pipe")]
    else:
        items = _file_facts(origin.source.path)
        items += [("Caution", origin.caveat)] * bool(origin.caveat)
        if is_sample(origin.source.path):
            notes = [note for note in notes if note not in document.remarks]
    return [Facts("Source", tuple(items)), *[Paragraph(" ".join(notes))] * bool(notes)]


def _file_facts(path: Path) -> list[tuple[str, str]]:
    items = [("File", path.name + ", a sample that comes with the program" * is_sample(path))]
    with contextlib.suppress(OSError), path.open("rb") as file:
        items.append(("SHA-256", hashlib.file_digest(file, "sha256").hexdigest()))
        items.append(("Size", f"{file.tell():,} bytes"))
    return items
