"""A page as lines for a screen of a given size."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest

from rich.cells import cell_len

from rainbow_tui.tui.terminal.looks import Look
from rainbow_tui.tui.widgets.table_layout import table_lines
from rainbow_tui.views.output.terminal_chart import chart_lines
from rainbow_tui.views.page.blocks import Chart, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.lines import Line, Span, clip, fitted, pad, paragraph

MIN_CHART_HEIGHT = 8
ROOMY_CHART_HEIGHT = 21
MIN_CHART_WIDTH = 66
MAX_TEXT_WIDTH = 118


@dataclass(frozen=True)
class Layout:
    lines: Sequence[Line]
    rows: Sequence[int]
    """The line of each row of the first table."""


def lay_out(page: Page, width: int, height: int, look: Look, selectable: bool, scrolls: bool) -> Layout:
    """`selectable` leaves room for a cursor in the first table."""
    head = _head(page, width, height, look)
    labels = [label for block in page.blocks if isinstance(block, Facts) for label, _ in block.items]
    label_width = max((cell_len(look.text(label)) for label in labels), default=0)
    texts: dict[int, list[Line]] = {}
    charts: dict[int, list[Chart]] = {}
    starts: dict[int, list[int]] = {}
    for index, block in enumerate(page.blocks):
        gap: list[Line] = [[]] if head or index else []
        if isinstance(block, Chart):
            first = max(charts, default=-1)
            beside = first >= 0 and first + len(charts[first]) == index
            if beside and width // (len(charts[first]) + 1) >= MIN_CHART_WIDTH:
                charts[first].append(block)
            else:
                charts[index] = [block]
        elif isinstance(block, Table):
            titled = index > 0 or len(page.tables) > 1
            table, rows = table_lines(block, width, look, titled, indent=2 * (selectable and not starts))
            texts[index], starts[index] = gap + table, [len(gap) + row for row in rows]
        else:
            texts[index] = gap + _text(block, width, look, label_width)

    chart_height = _chart_height(
        height - len(head), sum(map(len, texts.values())), len(charts), width, scrolls
    )
    lines, rows = head, []
    for index in sorted([*texts, *charts]):
        if index == min(starts, default=None):
            rows = [len(lines) + row for row in starts[index]]
        if index in texts:
            lines += texts[index]
        elif chart_height:
            gap = [[]] if lines and (chart_height > ROOMY_CHART_HEIGHT or index - 1 in texts) else []
            titled = len(page.charts) > 1 or index > 0 or bool(gap)
            lines += gap + _charts(charts[index], width, chart_height - len(gap), look, titled)
    return Layout(lines, rows)


def _head(page: Page, width: int, height: int, look: Look) -> list[Line]:
    measure = min(width, MAX_TEXT_WIDTH)
    lines = paragraph(look.text(page.verdict), measure, f"strong {page.tone}")
    lines += paragraph(look.text(page.in_force), width, "muted")
    return lines + _warnings([look.text(text) for text in page.warnings], width, max(2, height // 8))


def _warnings(warnings: Sequence[str], width: int, most: int) -> list[Line]:
    """In full if they fit in `most` lines. If not, their starts, and the key that shows the rest."""
    mark = Span("! ", "strong caution")
    full = [line for warning in warnings for line in paragraph(warning, width, "caution", mark)]
    if len(full) <= most:
        return full
    shown = warnings[:most]
    more = f" (! shows all {len(warnings)})" if len(warnings) > most else " (! shows all)"
    if len(warnings) == 1:
        rest = " ".join(line[1].text for line in full[most - 1 :])
        return [
            *full[: most - 1],
            [Span("  "), Span(clip(rest, width - 2 - len(more)), "caution"), Span(more)],
        ]
    lines: list[Line] = [[mark, Span(clip(warning, width - 2), "caution")] for warning in shown[:-1]]
    return [*lines, [mark, Span(clip(shown[-1], width - 2 - len(more)), "caution"), Span(more)]]


def _text(block: Facts | Paragraph, width: int, look: Look, label_width: int) -> list[Line]:
    width = min(width, MAX_TEXT_WIDTH)
    if isinstance(block, Paragraph):
        return paragraph(look.text(block.text), width)
    items = [(look.text(label), look.text(value)) for label, value in block.items]
    column = min(label_width, width // 2)
    lines = paragraph(look.text(block.title), width, "strong")
    for label, value in items:
        lines += paragraph(value, width, lead=Span(pad(label, column) + "  ", "muted"))
    return lines


def _chart_height(room: int, text_height: int, rows: int, width: int, scrolls: bool) -> int:
    """An equal share of what the text leaves. If that is too little: a screenful to scroll to, or nothing."""
    height = (room - text_height) // max(1, rows)
    if height < MIN_CHART_HEIGHT + 3 * (scrolls and (rows > 1 or text_height > 0)):
        height = max(MIN_CHART_HEIGHT + 3, min(room, 24)) if scrolls else 0
    # A chart much higher than wide is hard to read; a cell is twice as high as wide.
    return min(height, max(MIN_CHART_HEIGHT, width // 2))


def _charts(charts: Sequence[Chart], width: int, height: int, look: Look, titled: bool) -> list[Line]:
    each = (width + 2) // len(charts) - 2
    draw = partial(chart_lines, ascii_only=look.ascii_only, braille=look.braille, shaded=look.shaded)
    drawn = [draw(chart, each, height, titled=titled) for chart in charts]
    return [
        [*(span for part in parts[:-1] for span in fitted(part, each + 2)), *parts[-1]]
        for parts in zip_longest(*drawn, fillvalue=())
    ]
