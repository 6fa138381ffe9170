"""Lines of text whose parts name their role. An output chooses the colour of each role."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len, chop_cells, set_cell_size

from rainbow_tui.views.page.ascii import to_ascii_same_width


class Span(NamedTuple):
    """A span is a piece of text in one ink. An ink is a role, to which each output gives a colour."""

    text: str
    ink: str = "plain"
    """It is plain, muted, strong, key, cursor, band, a Tone, or `series_ink(n)`."""


Line = Sequence[Span]

SERIES_INKS = 6


def series_ink(style: int) -> str:
    """Return the name of the colour in which a chart draws the data series with this style number."""
    return f"series{style % SERIES_INKS}"


def line_text(line: Line) -> str:
    return "".join(span.text for span in line)


def lines_text(lines: Sequence[Line], ascii_only: bool) -> str:
    """Join lines that are already laid out into plain text."""
    rows = [line_text(line).rstrip() for line in lines]
    return "\n".join(map(to_ascii_same_width, rows) if ascii_only else rows)


def line_width(line: Line) -> int:
    return cell_len(line_text(line))


def fit_line_to_width(line: Line, width: int) -> Line:
    """Cut or pad a line to exactly `width` cells."""
    spans = []
    for text, ink in line:
        spans.append(Span(set_cell_size(text, max(0, min(width, cell_len(text)))), ink))
        width -= cell_len(spans[-1].text)
    return [*spans, Span(" " * width)]


def with_cell_replaced(line: Line, column: int, cell: Span) -> Line:
    """Return a line with the cell in one column replaced."""
    after, left = [], column + 1
    for text, ink in line:
        skipped = len(set_cell_size(text, left).removesuffix(" " * max(0, left - cell_len(text))))
        after.append(Span(text[skipped:], ink))
        left = max(0, left - cell_len(text))
    return [*fit_line_to_width(line, column), cell, *after]


def clip(text: str, width: int, keep_end: bool = False) -> str:
    """Shorten text to at most `width` cells, with an ellipsis for the words that are left out.

    Only a single word that is too long is cut. `keep_end` is for a path or for typing, and cuts anywhere.
    """
    if cell_len(text) <= width:
        return text
    if width < 1:
        return ""
    if keep_end:
        return "…" + set_cell_size(text[::-1], width - 1)[::-1]
    # The ellipsis stands apart from a whole word, so that it cannot be taken for a cut one.
    words = set_cell_size(text, width - 1).rpartition(" ")[0].rstrip(" ,;:·")
    return f"{words} …" if words else set_cell_size(text, width - 1) + "…"


def pad(text: str, width: int, right: bool = False) -> str:
    """Pad or shorten text to exactly `width` cells."""
    text = clip(text, width)
    fill = " " * (width - cell_len(text))
    return fill + text if right else text + fill


def wrap(text: str, width: int) -> list[str]:
    """Break text into lines at spaces. A word wider than the line is cut in pieces."""
    width = max(2, width)
    lines: list[str] = []
    for word in filter(None, text.split(" ")):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += " " + word
        else:
            lines += chop_cells(word, width)
    return lines


def paragraph(text: str, width: int, ink: str = "plain", lead: Span | None = None) -> list[Line]:
    """Wrap text into lines of one ink, with a hanging indent after `lead`."""
    first = lead or Span("")
    indent = Span(" " * cell_len(first.text))
    rows = wrap(text, width - len(indent.text)) or ([""] if lead else [])
    return [[indent if index else first, Span(row, ink)] for index, row in enumerate(rows)]
