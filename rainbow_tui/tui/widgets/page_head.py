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
_CHART_HEIGHT_BEFORE_METHOD = 16
"""A chart gets this many lines before the method gets one. Another page names the method too."""


def head_lines(page: Page, width: int, height: int, look: TerminalLook) -> list[Line]:
    """Lay out what stands above a page's evidence. On a low screen, a chart leaves it the fewest lines."""
    text_width, is_tight = min(width, MAX_TEXT_WIDTH), bool(page.charts) and height < _TALL_PAGE
    verdict = paragraph(look.text(page.verdict), text_width, f"strong {page.tone}")
    method = paragraph(look.text(page.method), text_width, "muted")
    rest = paragraph(look.text(page.settings_line), width, "muted")
    spare = 0 if height < _TALL_PAGE else height // 2 - len(verdict + method + rest)
    rest += _notice_lines(page.warnings, 1 if is_tight else max(2, height // 10), spare, text_width, look)
    if height - len(verdict + method + rest) < (_CHART_HEIGHT_BEFORE_METHOD if page.charts else 0):
        return verdict + rest
    return verdict + method + rest


def _notice_lines(
    notices: Sequence[Notice], count: int, spare: int, width: int, look: TerminalLook
) -> list[Line]:
    """Lay out the headlines of `count` notices, or more if they are grave, and the key for the rest.

    A grave one bears on the verdict above it, so the first is also given in full if `spare` lines hold it.
    """
    if not notices:
        return []
    # The same fault in several durations or stations must not crowd out another.
    distinct = [
        each
        for index, each in enumerate(notices)
        if all(each.code != other.code for other in notices[:index])
    ]
    grave = [each for each in distinct if each.severity == "grave"]
    headlines = [
        _headline_lines(each, width, look) for each in distinct[: max(min(len(grave), _MOST_GRAVE), count)]
    ]
    headlines[-1] = _with_key_for_all(headlines[-1], notices, width)
    in_full = paragraph(look.text(grave[0]), width, "muted", Span("   ")) if grave else []
    if sum(map(len, headlines)) + len(in_full) <= spare:
        headlines[0] += in_full
    return [line for headline in headlines for line in headline]


def _headline_lines(notice: Notice, width: int, look: TerminalLook) -> list[Line]:
    mark, ink = ("!! ", "strong caution") if notice.severity == "grave" else ("! ", "caution")
    return paragraph(look.text(notice.headline), width, ink, Span(mark, "strong caution"))


def _with_key_for_all(lines: list[Line], notices: Sequence[Notice], width: int) -> list[Line]:
    """End the headlines with the key that shows every notice in full, on the same line if it can be."""
    full = f"(! shows all {len(notices)})" if len(notices) > 1 else "(! explains)"
    for hint in (full, f"(! for {len(notices)})"):
        if line_width(lines[-1]) + 1 + cell_len(hint) <= width:
            return [*lines[:-1], [*lines[-1], Span(f" {hint}")]]
    return [*lines, [Span(f"  {full}")]]
