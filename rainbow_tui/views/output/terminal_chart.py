"""Charts in terminal cells: blocks, braille or ASCII.

plotext 5 would put the legend over the data, cannot shade between two curves, keeps its figure in global
state, and takes about four times as long for a probability plot, which is redrawn at every key.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from rainbow_tui.views.output.chart_canvas import BLOCKS, BRAILLE, Canvas, Pen, Strokes
from rainbow_tui.views.output.chart_scale import Scale, fit_scale
from rainbow_tui.views.page.ascii import to_ascii, to_ascii_cells
from rainbow_tui.views.page.blocks import Chart, Layer
from rainbow_tui.views.page.lines import Line, Span, clip, line_text, line_width, pad, series_ink
from rainbow_tui.views.page.numbers import printable

MIN_WIDTH, MIN_HEIGHT = 20, 6
_DRAWING_ORDER = ("band", "bars", "rule", "upright", "line", "points")


@dataclass(frozen=True)
class _Glyphs:
    pens: dict[str, Sequence[Pen]]
    """For each kind of layer, the markers that its styles take in turn."""
    frame: str
    """Vertical axis, its tick, the corner, horizontal axis, its tick."""


_PENS: dict[str, Sequence[Pen]] = {
    "points": "●○▲■◆×▼+",
    "line": (BLOCKS,),
    "curves": (
        Strokes("━", "┃", "┛┏┓┗"),
        Strokes("─", "│", "╯╭╮╰"),
        Strokes("╌", "╎", "╯╭╮╰"),
        Strokes("═", "║", "╝╔╗╚"),
        Strokes("╍", "╏", "┛┏┓┗"),
        *"·×~",
    ),
    "rule": "─╌═·~",
    "upright": "│╎║",
    "bars": "█▒░▓",
    "band": "░",
}
_UNICODE = _Glyphs(_PENS, "│┤└─┬")
_BRAILLE = _Glyphs({**_PENS, "line": (BRAILLE,)}, _UNICODE.frame)
_ASCII = _Glyphs(
    {
        "points": "Ox^#@v%&",
        "line": "*",
        "curves": "*+~=;,'\"",
        "rule": "-.=~_",
        "upright": "|!;",
        "bars": "#=%:",
        "band": ".",
    },
    "|++-+",
)


def chart_text(chart: Chart, width: int, height: int, ascii_only: bool = False) -> str:
    lines = chart_lines(chart, width, height, ascii_only=ascii_only)
    rows = [line_text(line).rstrip() for line in lines]
    return "\n".join(map(to_ascii_cells, rows) if ascii_only else rows)


def chart_lines(
    chart: Chart,
    width: int,
    height: int,
    *,
    ascii_only: bool = False,
    braille: bool = False,
    shaded: bool = False,
    titled: bool = True,
) -> list[Line]:
    """At most `height` lines of `width` cells. `shaded`: the output can colour a background."""
    glyphs = _ASCII if ascii_only else _BRAILLE if braille else _UNICODE
    shaded = shaded and not ascii_only

    def text(words: str) -> str:
        return to_ascii(printable(words)) if ascii_only else printable(words)

    if width < MIN_WIDTH or height < MIN_HEIGHT:
        return [[Span(clip("No room for the chart", width), "muted")]] if height > 0 else []
    pens = _pens(chart.layers, glyphs)
    head: list[Line] = [[Span(clip(text(chart.title), width), "strong")]] if titled and chart.title else []
    head += [[Span(clip(text(chart.y.label), width), "muted")]] * bool(chart.y.label)
    foot = _foot(text(chart.x.label), _legend(chart.layers, pens, shaded, text), width)
    foot = foot[: max(0, height - len(head) - 4)]
    rows = height - len(head) - 2 - len(foot)

    floor = [0.0] * any(layer.kind == "bars" for layer in chart.layers)
    y = fit_scale(chart.y, [v for layer in chart.layers for v in (*layer.y, *layer.y2)] + floor, rows, False)
    y_labels = {cell: text(label) + " " * ascii_only for cell, label in y.ticks}
    margin = min(max(map(cell_len, y_labels.values()), default=0), width // 2)
    x_values = [v for layer in chart.layers for v in (*layer.x, *layer.x2)]
    x = fit_scale(chart.x, x_values, width - margin - 2, True)

    canvas = Canvas(x, y, shaded, any(_kind(layer) == "line" for layer in chart.layers))
    for layer, pen in sorted(
        zip(chart.layers, pens, strict=True), key=lambda p: _DRAWING_ORDER.index(_kind(p[0]))
    ):
        if not isinstance(pen, str) or layer.kind == "line":
            canvas.line(layer, pen)
        else:
            {"points": canvas.points, "band": canvas.band, "bars": canvas.bars}[layer.kind](layer, pen)
    plot: list[Line] = [
        [
            Span(pad(y_labels.get(row, ""), margin, right=True), "muted"),
            Span(glyphs.frame[row in y_labels], "frame"),
            *canvas.row(row),
        ]
        for row in reversed(range(rows))
    ]
    return [*head, *plot, *_x_axis(x, margin, width, glyphs.frame, text), *foot]


def _kind(layer: Layer) -> str:
    """Level and upright lines are drawn thin, to stay behind the data."""
    if layer.kind == "line" and len(set(layer.y)) == 1:
        return "rule"
    if layer.kind == "line" and len(set(layer.x)) == 1:
        return "upright"
    return layer.kind


def _pens(layers: Sequence[Layer], glyphs: _Glyphs) -> list[Pen]:
    kinds = [_kind(layer) for layer in layers]
    styles = sorted({(kind, layer.style) for kind, layer in zip(kinds, layers, strict=True)})
    # Blocks are the finest, but hide each other and cannot be told apart without colour.
    several = sum(kind == "line" for kind, _ in styles) > 1
    pens = []
    for kind, layer in zip(kinds, layers, strict=True):
        turn = [style for other, style in styles if other == kind].index(layer.style)
        choice = glyphs.pens["curves" if kind == "line" and several else kind]
        pens.append(choice[turn % len(choice)])
    return pens


def _legend(
    layers: Sequence[Layer], pens: Sequence[Pen], shaded: bool, text: Callable[[str], str]
) -> list[Line]:
    entries: list[Line] = []
    for layer, pen in zip(layers, pens, strict=True):
        glyph = pen * (1 if layer.kind == "points" else 2) if isinstance(pen, str) else pen.sample
        if layer.kind == "band":
            sample = Span("  " if shaded else glyph, "band")
        else:
            sample = Span(glyph, "soft-" * (layer.kind == "bars") + series_ink(layer.style))
        entry = [sample, Span(" " + text(layer.label))]
        if layer.label and len(layer.x) and entry not in entries:
            entries.append(entry)
    return entries


def _foot(label: str, legend: Sequence[Line], width: int) -> list[Line]:
    """The axis label, as near the middle as the legend on its right allows, or above the legend."""
    rows: list[Line] = []
    for sample, name in legend:
        if rows and line_width([*rows[-1], sample, name]) + 2 <= width:
            rows[-1] = [*rows[-1], Span("  "), sample, name]
        else:
            rows.append([sample, Span(clip(name.text, width - len(sample.text)))])
    label = clip(label, width)
    middle = (width - cell_len(label)) // 2
    room = width - line_width(rows[0]) if len(rows) == 1 else 0
    if room >= cell_len(label) + 4:
        indent = min(middle, room - cell_len(label) - 4)
        return [[Span(pad(" " * indent + label, room), "muted"), *rows[0]]]
    return [[Span(" " * middle + label, "muted")], *rows] if label else rows


def _x_axis(x: Scale, margin: int, width: int, frame: str, text: Callable[[str], str]) -> list[Line]:
    rule, labels = [frame[3]] * x.cells, ""
    for cell, label in x.ticks:
        label = text(label)
        start = max(0, min(margin + 1 + cell - (cell_len(label) - 1) // 2, width - cell_len(label)))
        if (start > cell_len(labels) or not labels) and cell_len(label) <= width:
            rule[cell] = frame[4]
            labels += " " * (start - cell_len(labels)) + label
    return [[Span(" " * margin + frame[2] + "".join(rule), "frame")], [Span(labels, "muted")]]
