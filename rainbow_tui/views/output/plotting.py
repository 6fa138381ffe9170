"""The axes and layers of a chart, drawn by plotext. No text of a user reaches it but the ticks' labels."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import plotext
from rich.cells import cell_len

from rainbow_tui.views.output.chart_scale import Scale
from rainbow_tui.views.page.blocks import Layer
from rainbow_tui.views.page.geometry import Point, is_curve
from rainbow_tui.views.page.lines import Line, Span

NewPlot = Callable[[], Any]
"""It returns an empty plotext figure that no one else draws on."""
Cells = list[list[Span]]
"""A plot has a span for each of its cells, row by row from the top."""

# plotext's functions all draw on one figure, which threads and our callers would have to share.
new_plotext_figure: NewPlot = type(plotext.active())

_DOTS = {"hd": (2, 2), "braille": (2, 4)}
"""These markers of plotext split a cell into so many columns and rows."""
_EIGHTHS = "▁▂▃▄▅▆▇█"
QUADRANTS = " ▖▗▄▘▌▚▙▝▞▐▟▀▛▜█"
"""The bits of an index are, from the lowest: lower left, lower right, upper left, upper right."""
_WIDE_BAR = 4
_POINT_SPACING = 3
"""Where points lie on a curve, they take one column in so many, and the curve has the rest."""
_COLOURED = re.compile(r"(?:\x1b\[38;5;(\d+)m)?([^\x1b]*)\x1b\[0m")
_FRAME = "│┤└─┬"
# plotext gives every character one cell, so a wide one is followed by this.
_FILLER = "\0"


class Mark(NamedTuple):
    """A mark is a chart layer with the plotext marker and the ink that it is drawn in."""

    layer: Layer
    marker: str
    ink: str


class _CellCanvas:
    """This canvas is a plotext figure measured in terminal cells. A colour's number stands for an ink."""

    def __init__(self, new_plot: NewPlot, x: Scale, y: Scale, marks: Sequence[Mark]) -> None:
        self.x, self.y, self._inks = x, y, list(dict.fromkeys(mark.ink for mark in marks))
        self.curve_cells: set[tuple[int, int]] = set()
        # A whole figure is held to the size of the terminal; a subplot is not.
        self._plot = plot = new_plot().subplots(1, 1).subplot(1, 1)
        plot.theme("clear")
        plot.plot_size(y.label_width + x.cells + 2, y.cells + 1 + bool(x.ticks))
        plot.xaxes(True, False)
        plot.yaxes(True, False)
        # plotext puts a limit in the middle of the outermost dot, so dots get the second pair of axes.
        fine = next((_DOTS[mark.marker] for mark in marks if mark.marker == "braille"), _DOTS["hd"])
        for side, (across, up) in ((1, (1, 1)), (2, fine)):
            plot.xlim(0.5 / across, x.cells - 0.5 / across, side)
            plot.ylim(0.5 / up, y.cells - 0.5 / up, side)
            plot.scatter([], [], xside=side, yside=side)
        for set_ticks, scale in ((plot.xticks, x), (plot.yticks, y)):
            labels = [pad_wide_glyphs(text) for _, text in scale.ticks]
            set_ticks([cell + 0.5 for cell, _ in scale.ticks], labels)
        plot.xticks([], [], 2)
        plot.yticks([1], [" "], 2)  # This adds a column for the last label of the x axis to reach into.

    def draw_points(self, mark: Mark, points: Sequence[Point], joined: bool = False, **options: Any) -> None:
        side = 2 if mark.marker in _DOTS else 1
        options = {"marker": mark.marker, "color": self._inks.index(mark.ink), **options}
        if points:
            xs, ys = map(list, zip(*points, strict=True))
            (self._plot.plot if joined else self._plot.scatter)(xs, ys, xside=side, yside=side, **options)

    def to_cell_points(self, xs: Sequence[float], ys: Sequence[float]) -> list[Point]:
        return [(self.x.cell_position(x), self.y.cell_position(y)) for x, y in zip(xs, ys, strict=True)]

    def clip_path(self, path: Sequence[Point]) -> list[Point]:
        """Clip a path to the canvas, since plotext visits every dot of a line however far it runs."""
        return _swap_axes(_clip_to_columns(_swap_axes(_clip_to_columns(path, self.x.cells)), self.y.cells))

    def draw_line(self, mark: Mark, path: Sequence[Point]) -> None:
        """Draw a line through its corners and a point in each column of dots, since plotext rounds down."""
        split, path = _DOTS.get(mark.marker, (1, 1))[0], self.clip_path(path)
        points = path[:1]
        for (x0, y0), (x, y), (x1, y1) in zip(path, path[1:], [*path[2:], *path[-1:]], strict=False):
            crossed = _column_crossings([(x0 * split, y0), (x * split, y)], self.x.cells * split)
            points += sorted((((column + 0.5) / split, at) for column, at in crossed), reverse=x < x0)
            if not (0 < x < self.x.cells and (x - x0) * (x1 - x) > 0 and (y - y0) * (y1 - y) > 0):
                points.append((x, y))
        self.draw_points(mark, points, joined=True)

    def note_curve(self, path: Sequence[Point]) -> None:
        """Remember the cells that a curve passes through, so that points can make way for it."""
        path = self.clip_path(path)
        self.curve_cells |= {(column, math.floor(y)) for column, y in _column_crossings(path, self.x.cells)}
        crossed = _column_crossings(_swap_axes(path), self.y.cells)
        self.curve_cells |= {(math.floor(x), row) for row, x in crossed}

    def render_cells(self) -> Cells:
        return [
            [
                Span(glyph, self._inks[int(colour)] if colour else _frame_or_label_ink(glyph))
                for colour, text in _COLOURED.findall(row)
                for glyph in text
            ]
            for row in self._plot.build().splitlines()
        ]


def plot_cells(
    new_plot: NewPlot, x: Scale, y: Scale, marks: Sequence[Mark], backdrop: Sequence[Mark] = ()
) -> Cells:
    """Draw axes and layers. Later layers cover earlier ones, and `backdrop` tints them."""
    rows = _render_layers(new_plot, x, y, marks)
    if not backdrop:
        return rows
    shading = _render_layers(new_plot, x, y, backdrop)
    return [list(map(_overlay_cell, *pair)) for pair in zip(rows, shading, strict=True)]


def cells_to_lines(rows: Cells) -> list[Line]:
    return [
        [
            Span("".join([cell.text for cell in run]).replace(_FILLER, ""), ink)
            for ink, run in groupby(row, key=lambda cell: cell.ink)
        ]
        for row in rows
    ]


def _render_layers(new_plot: NewPlot, x: Scale, y: Scale, marks: Sequence[Mark]) -> Cells:
    canvas = _CellCanvas(new_plot, x, y, marks)
    for kind, run in groupby(marks, key=lambda mark: mark.layer.kind):
        _PAINTERS[kind](canvas, list(run))
    return canvas.render_cells()


def _overlay_cell(front: Span, back: Span) -> Span:
    """Combine a character of a plot with the shading behind it."""
    if back.text in "░█" and back.ink != "muted":
        tint = back.ink.replace("soft-", "on-")
        return Span(front.text, tint if front.text == " " else f"{front.ink} {tint}")
    return back if front.text == " " else front


def _frame_or_label_ink(glyph: str) -> str:
    return "plain" if glyph == " " else "frame" if glyph in _FRAME else "muted"


def pad_wide_glyphs(text: str) -> str:
    """Return text with one character for each cell that it takes."""
    return "".join(glyph.ljust(cell_len(glyph), _FILLER) for glyph in text if cell_len(glyph))


def _draw_points(canvas: _CellCanvas, marks: Sequence[Mark]) -> None:
    """Draw points. Where a run of them would hide a curve, they are thinned, and all others are kept."""
    for mark in marks:
        kept, last_on_curve = [], -_POINT_SPACING
        for x, y in sorted(canvas.to_cell_points(mark.layer.x, mark.layer.y)):
            if (math.floor(x), math.floor(y)) in canvas.curve_cells:
                if math.floor(x) - last_on_curve < _POINT_SPACING:
                    continue
                last_on_curve = math.floor(x)
            kept.append((x, y))
        canvas.draw_points(mark, kept)


def _draw_lines(canvas: _CellCanvas, marks: Sequence[Mark]) -> None:
    paths = [(mark, canvas.to_cell_points(mark.layer.x, mark.layer.y)) for mark in marks]
    for mark, path in paths:
        if is_curve(mark.layer):
            canvas.note_curve(path)
    glyphs = [(mark, path) for mark, path in paths if mark.marker not in _DOTS]
    for mark, path in glyphs:
        canvas.draw_line(mark, path)
    # Lines that run through the same cells take turns, so that none is lost.
    inks = list(dict.fromkeys(mark.ink for mark, _ in glyphs))
    for mark, path in glyphs if len(inks) > 1 else ():
        crossed, turn = _column_crossings(path, canvas.x.cells), inks.index(mark.ink)
        canvas.draw_points(mark, [(x + 0.5, y) for x, y in crossed if x // 2 % len(inks) == turn])
    for mark, path in paths:
        if mark.marker in _DOTS:
            canvas.draw_line(mark, path)


def _draw_bands(canvas: _CellCanvas, marks: Sequence[Mark]) -> None:
    """Draw each band as a segment in each row, plus its outline so that no part of it is lost."""
    for mark in marks:
        layer = mark.layer
        edge = canvas.to_cell_points(layer.x, layer.y)
        other = canvas.to_cell_points(layer.x2 or layer.x, layer.y2 or layer.y)
        outline = canvas.clip_path([*edge, *reversed(other), *edge[:1]])
        ends = sorted(_column_crossings(_swap_axes(outline), canvas.y.cells))
        for (row, left), (_, right) in zip(ends[::2], ends[1::2], strict=True):
            if columns := _cells_between(left, right, canvas.x.cells):
                segment = [(columns[0] + 0.5, row + 0.5), (columns[-1] + 0.5, row + 0.5)]
                canvas.draw_points(mark, segment, joined=True)
        canvas.draw_line(mark, outline)


def _draw_bars(canvas: _CellCanvas, marks: Sequence[Mark]) -> None:
    """Draw bars. Solid ones use half cells if they are narrow, and otherwise end in an eighth of a cell."""
    base = max(-1, min(canvas.y.cell_position(0), canvas.y.cells + 1))
    for mark in marks:
        corners = canvas.to_cell_points(mark.layer.x, mark.layer.y)
        bars = [
            (left, canvas.x.cell_position(right), max(-1, min(top, canvas.y.cells + 1)))
            for (left, top), right in zip(corners, mark.layer.x2, strict=True)
        ]
        narrowest = min((right - left for left, right, _ in bars), default=0)
        split = 2 if mark.marker == "█" and narrowest < _WIDE_BAR else 1
        # Of the bars that share a column, the longest on each side of the base shows.
        longest = {}
        for left, right, top in sorted(bars, key=lambda bar: abs(bar[2] - base)):
            columns = _cells_between(left * split, right * split, canvas.x.cells * split)
            columns = columns[:-1] if narrowest * split > 1.99 else columns
            for column in columns or [math.floor((left + right) / 2 * split)]:
                longest[column, top >= base] = ((column + 0.5) / split, top)
        tops = list(longest.values())
        if split == 2:
            blocks = _half_cell_bars(tops, base)
            canvas.draw_points(mark, list(blocks), marker=list(blocks.values()))
            continue
        canvas.draw_points(mark, tops, fillx=base)
        if mark.marker == "█":
            ends = [(x, top) for x, top in tops if top >= base]
            eighths = [_EIGHTHS[max(0, round(top % 1 * 8) - 1)] for _, top in ends]
            canvas.draw_points(mark, ends, marker=eighths)


def _half_cell_bars(tops: Sequence[Point], base: float) -> dict[Point, str]:
    """Return the block for each cell of bars that are half a cell wide. plotext is slow to find them."""
    quadrants: dict[Point, int] = {}
    for x, top in tops:
        # A dot is filled if the bar covers its middle, or ends in its row. So no bar looks like a gap.
        end = max(top - 0.25, math.floor(top)) if top >= base else min(top + 0.25, base - 0.5)
        first, last = sorted((math.floor(2 * end), math.floor(2 * (base - 0.25))))
        for dot in range(first, last + 1):
            cell = (math.floor(x) + 0.5, dot // 2 + 0.5)
            quadrants[cell] = quadrants.get(cell, 0) | 1 << (int(2 * x) % 2 + dot % 2 * 2)
    return {cell: QUADRANTS[bits] for cell, bits in quadrants.items()}


_PAINTERS: dict[str, Callable[[_CellCanvas, Sequence[Mark]], None]] = {
    "points": _draw_points,
    "answer": _draw_points,
    "line": _draw_lines,
    "band": _draw_bands,
    "bars": _draw_bars,
}


def _swap_axes(points: Sequence[Point]) -> list[Point]:
    return [(y, x) for x, y in points]


def _clip_to_columns(path: Sequence[Point], columns: int) -> list[Point]:
    """Clip a path to the columns. Where it leaves them, it follows their border out of sight."""
    low, high = -2.0, columns + 2.0
    points = list(path[:1])
    for (x0, y0), (x1, y1) in pairwise(path):
        for border in (low, high) if x0 < x1 else (high, low):
            if min(x0, x1) < border < max(x0, x1):
                points.append((border, y0 + (y1 - y0) * (border - x0) / (x1 - x0)))
        points.append((x1, y1))
    return [(max(low, min(x, high)), y) for x, y in points]


def _column_crossings(path: Sequence[Point], columns: int) -> Iterator[tuple[int, float]]:
    """Yield each column whose middle the path crosses, with the height at which it does."""
    for (x0, y0), (x1, y1) in pairwise(path):
        for column in _cells_between(x0, x1, columns):
            yield column, y0 + (y1 - y0) * (column + 0.5 - x0) / (x1 - x0)


def _cells_between(a: float, b: float, cells: int) -> Sequence[int]:
    """Return the cells whose centre lies in [a, b), or in [b, a)."""
    low, high = sorted((a, b))
    return range(max(0, math.ceil(low - 0.5)), min(cells, math.ceil(high - 0.5)))
