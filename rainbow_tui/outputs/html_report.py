"""An HTML report of any pages, with where their values came from and the command that repeats them."""

import contextlib
import datetime
import hashlib
from collections.abc import Sequence
from pathlib import Path

from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.inputs.command_line import CommandLine, command_text
from rainbow_tui.inputs.opening import STANDARD_INPUT, SampleNote
from rainbow_tui.inputs.origin import Origin
from rainbow_tui.version import __version__
from rainbow_tui.views.page.blocks import Block, Facts, Page, Paragraph
from rainbow_tui.views.report.content import Report, report_from_pages
from rainbow_tui.views.report.html import report_html


def pages_html(
    kind: str, title: str, pages: Sequence[Page], notes: Sequence[str], command: CommandLine
) -> str:
    """Render the pages of a result as an HTML report, with those notes that they do not show already."""
    paragraphs = [block for page in pages for block in page.blocks if isinstance(block, Paragraph)]
    shown = {note for paragraph in paragraphs for note in paragraph.notes}
    source = source_blocks(command.origin, [note for note in notes if note not in shown])
    return render_report(report_from_pages(kind, title or pages[0].title, pages, source), command)


def render_report(report: Report, command: CommandLine) -> str:
    """Render a report as HTML, with its command, today's date and the program's version."""
    today = datetime.date.today().isoformat()
    return report_html(report, command_text(command.words), command.origin.caveat, __version__, today)


def source_blocks(origin: Origin, notes: Sequence[str]) -> list[Block]:
    """Describe the file that a report's values came from, and how it was read."""
    if origin == Origin(None):
        return []
    if origin.source is None:
        items = [("File", "none: the values were not saved")]
    elif origin.source.path == STANDARD_INPUT:
        items = [("File", "none: the values came through a pipe")]
    else:
        items = _file_name_hash_and_size(origin.source.path)
        if origin.caveat:
            items.append(("Caution", origin.caveat))
    facts, text = Facts("Source", tuple(items)), " ".join(n for n in notes if not isinstance(n, SampleNote))
    return [facts, Paragraph(text)] if text else [facts]


def _file_name_hash_and_size(path: Path) -> list[tuple[str, str]]:
    items = [("File", f"{path.name}, a sample that comes with the program" if is_sample(path) else path.name)]
    with contextlib.suppress(OSError), path.open("rb") as file:
        items.append(("SHA-256", hashlib.file_digest(file, "sha256").hexdigest()))
        items.append(("Size", f"{file.tell():,} bytes"))
    return items
