"""Chart layers painted on a grid of terminal cells."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, repeat

from rainbow_tui.views.output.chart_scale import Scale
from rainbow_tui.views.page.blocks import Layer
from rainbow_tui.views.page.lines import Line, Span, series_ink

Point = tuple[float, float]

_BLANK = Span(" ")
_EIGHTHS = " ▁▂▃▄▅▆▇█"


@dataclass(frozen=True)
class Dots:
    """Characters that split a cell in two columns of dots."""

    glyphs: str
    bits: tuple[tuple[int, int], ...]
    """For each row of dots from the bottom, the bit of its left and right dot in an index of `glyphs`."""
    sample: str


@dataclass(frozen=True)
class Strokes:
    """Box-drawing characters, for a curve that has one value in each column."""

    level: str
    upright: str
    corners: str
    """Turning up, and level again; turning down, and level again."""

    @property
    def sample(self) -> str:
        return self.level * 2


Pen = str | Dots | Strokes

BLOCKS = Dots(" ▖▗▄▘▌▚▙▝▞▐▟▀▛▜█", ((1, 2), (4, 8)), "▄▄")
BRAILLE = Dots("".join(map(chr, range(0x2800, 0x2900))), ((64, 128), (4, 32), (2, 16), (1, 8)), "⠤⠤")


class Canvas:
    """Row 0 is the bottom. With `shaded`, bands and bars show behind what is drawn over them."""

    def __init__(self, x: Scale, y: Scale, shaded: bool, has_curve: bool) -> None:
        # A curve would cut notches in the part-filled cells at the top of a bar.
        self._smooth_tops = not has_curve
        self._x, self._y, self._shaded = x, y, shaded
        self._cells: dict[tuple[int, int], Span] = {}
        self._lines_through: dict[tuple[int, int], int] = {}
        self._behind: dict[tuple[int, int], str] = {}

    def row(self, row: int) -> Line:
        places = [(column, row) for column in range(self._x.cells)]
        cells = zip(map(self._cells.get, places, repeat(_BLANK)), map(self._behind.get, places), strict=True)
        return [
            Span("".join([cell[0].text for cell in run]), f"{ink} {behind}" if behind else ink)
            for (ink, behind), run in groupby(cells, key=lambda cell: (cell[0].ink, cell[1]))
        ]

    def points(self, layer: Layer, marker: str) -> None:
        for x, y in self._placed(layer.x, layer.y):
            self._cells[math.floor(x), math.floor(y)] = Span(marker, series_ink(layer.style))

    def line(self, layer: Layer, pen: Pen) -> None:
        points, ink = self._placed(layer.x, layer.y), series_ink(layer.style)
        if not isinstance(pen, Dots):
            marks = (
                dict.fromkeys(self._trace(points, 1, 1), pen)
                if isinstance(pen, str)
                else self._stroke(points, pen)
            )
            for cell, mark in marks.items():
                # Lines that run through the same cells take turns, so that neither is lost.
                sharing = self._lines_through[cell] = self._lines_through.get(cell, 0) + 1
                if sum(cell) // 2 % sharing == 0:
                    self._cells[cell] = Span(mark, ink)
            return
        rows, masks = len(pen.bits), dict[tuple[int, int], int]()
        for x, y in self._trace(points, 2, rows):
            masks[x // 2, y // rows] = masks.get((x // 2, y // rows), 0) | pen.bits[y % rows][x % 2]
        self._cells.update({cell: Span(pen.glyphs[mask], ink) for cell, mask in masks.items()})
        self._lines_through.update(dict.fromkeys(masks, 1))

    def band(self, layer: Layer, shade: str) -> None:
        edge = self._placed(layer.x, layer.y)
        other = self._placed(layer.x2 or layer.x, layer.y2 or layer.y)
        outline = [*edge, *reversed(other), *edge[:1]]
        # Scanned both ways, a band thinner than a cell still shows.
        across = _inside(outline, self._x.cells, self._y.cells)
        upward = _inside([(y, x) for x, y in outline], self._y.cells, self._x.cells)
        cells = [*across, *((column, row) for row, column in upward)]
        if self._shaded:
            self._behind.update(dict.fromkeys(cells, "band"))
        else:
            self._cells.update(dict.fromkeys(cells, Span(shade, "band")))

    def bars(self, layer: Layer, fill: str) -> None:
        ink, base = series_ink(layer.style), self._y.at(0)
        for left, right, value in zip(layer.x, layer.x2, layer.y, strict=True):
            columns = _centres_between(self._x.at(left), self._x.at(right), self._x.cells)
            columns = columns[:-1] if len(columns) > 2 else columns or [int(self._x.at((left + right) / 2))]
            top = self._y.at(value)
            glyphs = dict.fromkeys(_centres_between(min(base, top), max(base, top), self._y.cells), fill)
            if fill == "█" and value > 0 and self._smooth_tops:
                glyphs[int(top)] = _EIGHTHS[round(top % 1 * 8)]
            if value:
                glyphs[int(base)] = fill if int(base) != int(top) else glyphs.get(int(top), fill)
            for row, glyph in glyphs.items():
                for column in columns:
                    if self._shaded and glyph == "█":
                        self._cells.pop((column, row), None)
                        self._behind[column, row] = f"on-{ink}"
                    else:
                        self._cells[column, row] = Span(glyph, f"soft-{ink}")

    def _placed(self, xs: Sequence[float], ys: Sequence[float]) -> list[Point]:
        far = 1e9
        return [
            (max(-far, min(self._x.at(x), far)), max(-far, min(self._y.at(y), far)))
            for x, y in zip(xs, ys, strict=True)
        ]

    def _stroke(self, points: Sequence[Point], pen: Strokes) -> dict[tuple[int, int], str]:
        """Each column steps from the row of the one before it to its own."""
        rows = {math.floor(x): math.floor(y) for x, y in (*points[:1], *points[-1:])}
        for (x0, y0), (x1, y1) in pairwise(points):
            for x in _centres_between(x0, x1, self._x.cells):
                rows[x] = math.floor(y0 + (y1 - y0) * (x + 0.5 - x0) / (x1 - x0))
        marks: dict[tuple[int, int], str] = {}
        for column, row in rows.items():
            before = rows.get(column - 1, row)
            marks |= {(column, y): pen.upright for y in _centres_between(before, row, self._y.cells)}
            turns = pen.level * 2 if row == before else pen.corners[:2] if row > before else pen.corners[2:]
            marks[column, before], marks[column, row] = turns[0], turns[1]
        return marks

    def _trace(self, points: Sequence[Point], across: int, up: int) -> Iterator[tuple[int, int]]:
        """The dots on a path, one for each column or row that it crosses, so that it stays thin."""
        dots = [(x * across, y * up) for x, y in points]
        if len(cells := {(math.floor(x), math.floor(y)) for x, y in dots}) <= 2:
            yield from cells
        for (x0, y0), (x1, y1) in pairwise(dots):
            if abs(x1 - x0) >= abs(y1 - y0):
                for x in _centres_between(x0, x1, self._x.cells * across):
                    yield x, math.floor(y0 + (y1 - y0) * (x + 0.5 - x0) / (x1 - x0))
            else:
                for y in _centres_between(y0, y1, self._y.cells * up):
                    yield math.floor(x0 + (x1 - x0) * (y + 0.5 - y0) / (y1 - y0)), y


def _inside(outline: Sequence[Point], columns: int, rows: int) -> Iterator[tuple[int, int]]:
    """The cells that the middle line of each row passes through inside a closed outline."""
    crossings: dict[int, list[float]] = {}
    for (x0, y0), (x1, y1) in pairwise(outline):
        for row in _centres_between(y0, y1, rows):
            crossings.setdefault(row, []).append(x0 + (x1 - x0) * (row + 0.5 - y0) / (y1 - y0))
    for row, xs in crossings.items():
        xs.sort()
        for left, right in zip(xs[::2], xs[1::2], strict=False):
            for column in _centres_between(left, right, columns) or [math.floor((left + right) / 2)]:
                yield column, row


def _centres_between(a: float, b: float, cells: int) -> Sequence[int]:
    """The cells of the grid whose centre lies in [a, b), or in [b, a)."""
    low, high = sorted((a, b))
    return range(max(0, math.ceil(low - 0.5)), min(cells, math.ceil(high - 0.5)))
