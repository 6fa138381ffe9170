"""A page as lines for a screen of a given size."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from rich.cells import cell_len
from textual_plotext import Plot

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.tui.terminal.looks import TerminalLook
from rainbow_tui.tui.widgets.chart_cursor import with_curves_that_fit
from rainbow_tui.tui.widgets.page_head import MAX_TEXT_WIDTH, head_lines
from rainbow_tui.tui.widgets.table_layout import table_lines, table_width
from rainbow_tui.views.output.terminal_chart import ChartStyle, DrawnChart, draw_chart
from rainbow_tui.views.page.blocks import Block, Chart, Facts, Layer, Page, Paragraph, Table
from rainbow_tui.views.page.geometry import is_curve
from rainbow_tui.views.page.lines import Line, Span, fit_line_to_width, pad, paragraph

MIN_CHART_HEIGHT = 12
MIN_PREVIEW_HEIGHT = 8
"""This holds for a view that cannot scroll, where a low chart is better than none."""
ROOMY_CHART_HEIGHT = 21
_SPACED_CHART_HEIGHT = 17
"""A lower chart has no row to spare for a gap above it."""
MIN_CHART_WIDTH = 66
"""This holds beside another chart."""
MIN_WIDTH_BY_TABLE = 35
MIN_TABLE_WIDTH = 24
"""This holds beside a chart, where a table's title and notes wrap at its width."""
GUTTER = 3


@frozen()
class PlacedChart:
    """A chart of a page, as it was drawn and where it stands among the page's lines."""

    chart: Chart
    drawn: DrawnChart
    hidden_curves: int
    left: int
    top: int = 0


@frozen()
class PageLayout:
    lines: Sequence[Line]
    rows: Sequence[int]
    """These are the lines on which the rows of the first table start."""
    charts: Sequence[PlacedChart]


def lay_out_page(
    page: Page,
    width: int,
    height: int,
    look: TerminalLook,
    selectable: bool,
    scrolls: bool,
    current: Layer | None = None,
) -> PageLayout:
    """Lay a page out as lines for a screen.

    `selectable` leaves room for a cursor in the first table. A low chart shows `current` among its curves.
    """
    head = head_lines(page, width, height, look)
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
            table, rows = table_lines(
                block, width, look, titled, indent=2 if selectable and not starts else 0
            )
            texts[index], starts[index] = gap + table, [len(gap) + row for row in rows]
        elif isinstance(block, Facts | Paragraph):
            texts[index] = gap + _lay_out_text_block(block, width, look, label_width)

    room = height - len(head)
    aside = {} if selectable else _tables_beside_charts(page, texts, charts, width, room, look)
    texts = {
        index: text
        for index, text in texts.items()
        if index + 1 not in aside and not _is_only_beside_chart(page.blocks[index])
    }
    chart_height = _chart_height(room, sum(map(len, texts.values())), len(charts), width, scrolls)
    if charts and not chart_height:
        rest = tuple(block for block in page.blocks if not isinstance(block, Chart))
        return lay_out_page(replace(page, blocks=rest), width, height, look, selectable, scrolls)
    lines, rows, placed = head, [], []
    for index in sorted([*texts, *charts]):
        if index == min(starts, default=None):
            rows = [len(lines) + row for row in starts[index]]
        if index in texts:
            lines += texts[index]
        else:
            table, taken = aside.get(index, ([], 0))
            parted = chart_height > ROOMY_CHART_HEIGHT or index - 1 in texts or bool(table)
            gap = [[]] if lines and parted and chart_height > max(_SPACED_CHART_HEIGHT, len(table)) else []
            titled = len(page.charts) > 1 or bool(gap)
            row = _draw_chart_row(
                charts[index], width - taken, chart_height - len(gap), look, titled, current
            )
            placed += [replace(each, left=taken + each.left, top=len(lines) + len(gap)) for each in row]
            columns = [table, *(each.drawn.lines for each in row)]
            lines += gap + _join_columns_side_by_side(columns, [0, *(taken + each.left for each in row)])
    return PageLayout(lines, rows, placed)


def _is_only_beside_chart(block: Block) -> bool:
    return isinstance(block, Table) and block.only_beside_chart


def _tables_beside_charts(
    page: Page,
    texts: dict[int, list[Line]],
    charts: dict[int, list[Chart]],
    width: int,
    room: int,
    look: TerminalLook,
) -> dict[int, tuple[list[Line], int]]:
    """Return the lines and width of each table that fits beside the chart after it, by the chart's index."""

    def height_per_chart(beside: Collection[int]) -> int:
        above = sum(len(text) for index, text in texts.items() if index + 1 not in beside)
        return (room - above) // max(1, len(charts))

    if height_per_chart(()) >= ROOMY_CHART_HEIGHT and not any(map(_is_only_beside_chart, page.blocks)):
        return {}
    aside = {}
    for index, (table, chart) in enumerate(pairwise(page.blocks), 1):
        if isinstance(table, Table) and isinstance(chart, Chart) and len(charts[index]) == 1:
            narrow = max(table_width(table, look), MIN_TABLE_WIDTH)
            if width - narrow - GUTTER >= MIN_WIDTH_BY_TABLE:
                aside[index] = table_lines(table, narrow, look, True, indent=0)[0], narrow + GUTTER
    needed = max([MIN_CHART_HEIGHT, *(len(lines) for lines, _ in aside.values())])
    return aside if height_per_chart(aside) >= needed else {}


def _lay_out_text_block(
    block: Facts | Paragraph, width: int, look: TerminalLook, label_width: int
) -> list[Line]:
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
    """Return a chart's share of the rows that text leaves. If too few, return a screenful, or 0."""
    height = (room - text_height) // max(1, rows)
    if scrolls and height < MIN_CHART_HEIGHT:
        height = max(MIN_CHART_HEIGHT, min(room, 24))
    # A chart much higher than wide is hard to read; a cell is twice as high as wide.
    return min(height, max(MIN_CHART_HEIGHT, width // 2)) if height >= MIN_PREVIEW_HEIGHT else 0


def _draw_chart_row(
    charts: Sequence[Chart], width: int, height: int, look: TerminalLook, titled: bool, current: Layer | None
) -> list[PlacedChart]:
    each, row = (width + GUTTER) // len(charts), []
    style = ChartStyle(look.ascii_only, look.braille, look.shaded, look.lite, Plot)
    for index, chart in enumerate(charts):
        shown = with_curves_that_fit(chart, current, height)
        drawn = draw_chart(shown if titled else replace(shown, title=""), each - GUTTER, height, style)
        hidden = sum(map(is_curve, chart.layers)) - sum(map(is_curve, shown.layers))
        row.append(PlacedChart(chart, drawn, hidden, index * each))
    return row


def _join_columns_side_by_side(columns: Sequence[Sequence[Line]], starts: Sequence[int]) -> list[Line]:
    lines: list[Line] = []
    for parts in zip_longest(*columns, fillvalue=()):
        line: Line = []
        for part, start in zip(parts, starts, strict=True):
            line = [*fit_line_to_width(line, start), *part]
        lines.append(line)
    return lines
