"""The lines that open a page on a screen: its verdict, its method and settings, and its notices."""

from collections.abc import Sequence

from rich.cells import cell_len

from rainbow_tui.engine.notices import Notice
from rainbow_tui.tui.terminal.looks import TerminalLook
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.lines import Line, Span, line_width, paragraph

MAX_TEXT_WIDTH = 118
_TALL_PAGE = 28
_MOST_GRAVE = 3


def head_lines(page: Page, width: int, height: int, look: TerminalLook) -> list[Line]:
    """Lay out what stands above a page's evidence. On a low screen, a chart leaves it the fewest lines."""
    text_width, is_tight = min(width, MAX_TEXT_WIDTH), bool(page.charts) and height < _TALL_PAGE
    lines = paragraph(look.text(page.verdict), text_width, f"strong {page.tone}")
    lines += paragraph("" if is_tight else look.text(page.method), text_width, "muted")
    lines += paragraph(look.text(page.settings_line), width, "muted")
    if not page.warnings:
        return lines
    grave = [each for each in page.warnings if each.severity == "grave"]
    count = max(min(len(grave), _MOST_GRAVE), 1 if is_tight else max(2, height // 10))
    headlines = [_headline_lines(each, text_width, look) for each in page.warnings[:count]]
    headlines[-1] = _with_key_for_all(headlines[-1], page.warnings, width)
    if grave and not is_tight:
        # It bears on the verdict above it, so it is worth reading in full where there is room.
        in_full = paragraph(look.text(grave[0]), text_width, "muted", Span("  "))
        if len(lines) + sum(map(len, headlines)) + len(in_full) <= height // 2:
            headlines[0] += in_full
    return lines + [line for headline in headlines for line in headline]


def _headline_lines(notice: Notice, width: int, look: TerminalLook) -> list[Line]:
    mark, ink = ("!! ", "strong caution") if notice.severity == "grave" else ("! ", "caution")
    return paragraph(look.text(notice.headline), width, ink, Span(mark, "strong caution"))


def _with_key_for_all(lines: list[Line], notices: Sequence[Notice], width: int) -> list[Line]:
    """End the headlines with the key that shows every notice in full."""
    hint = f"(! shows all {len(notices)})" if len(notices) > 1 else "(! explains)"
    if line_width(lines[-1]) + 1 + cell_len(hint) <= width:
        return [*lines[:-1], [*lines[-1], Span(f" {hint}")]]
    return [*lines, [Span(f"  {hint}")]]
