"""A report of any pages, with where their values came from and the command that repeats them."""

import contextlib
import datetime
import hashlib
from collections.abc import Sequence
from pathlib import Path

from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.inputs.command_line import Command, Origin, command_text, command_words
from rainbow_tui.inputs.opening import STANDARD_INPUT, SampleNote
from rainbow_tui.version import __version__
from rainbow_tui.views.page.blocks import Block, Facts, Page, Paragraph
from rainbow_tui.views.report.content import Report, pages_report
from rainbow_tui.views.report.html import report_html


def pages_html(
    kind: str, title: str, pages: Sequence[Page], notes: Sequence[str], command: Command, origin: Origin
) -> str:
    paragraphs = [block for page in pages for block in page.blocks if isinstance(block, Paragraph)]
    shown = {note for paragraph in paragraphs for note in paragraph.notes}
    source = source_blocks(origin, [note for note in notes if note not in shown])
    report = pages_report(kind, title or pages[0].title, pages, source * (command.reads != "nothing"))
    return html_of(report, command, origin)


def html_of(report: Report, command: Command, origin: Origin) -> str:
    text = command_text(command_words(command, origin))
    return report_html(report, text, origin.caveat, __version__, datetime.date.today().isoformat())


def source_blocks(origin: Origin, notes: Sequence[str]) -> list[Block]:
    if origin.source is None:
        items = [("File", "none: the values were not saved")]
    elif origin.source.path == STANDARD_INPUT:
        items = [("File", "none: the values came through a pipe")]
    else:
        items = _file_facts(origin.source.path) + [("Caution", origin.caveat)] * bool(origin.caveat)
    notes = [note for note in notes if not isinstance(note, SampleNote)]
    return [Facts("Source", tuple(items)), *[Paragraph(" ".join(notes))] * bool(notes)]


def _file_facts(path: Path) -> list[tuple[str, str]]:
    items = [("File", path.name + ", a sample that comes with the program" * is_sample(path))]
    with contextlib.suppress(OSError), path.open("rb") as file:
        items.append(("SHA-256", hashlib.file_digest(file, "sha256").hexdigest()))
        items.append(("Size", f"{file.tell():,} bytes"))
    return items
