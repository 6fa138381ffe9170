"""A chart in terminal cells. plotext draws the plot; the titles and the legend are lines around it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from rich.cells import cell_len

from rainbow_tui.views.output.chart_scale import Scale, fit_scale
from rainbow_tui.views.output.plotting import Mark, NewPlot, new_plotext_figure, plot_lines
from rainbow_tui.views.page.ascii import terminal_text
from rainbow_tui.views.page.blocks import Chart, Layer, Tick
from rainbow_tui.views.page.lines import Line, Span, clip, line_width, lines_text, pad, series_ink

MIN_WIDTH, MIN_HEIGHT = 20, 6
_LOW_HEIGHT = 16
"""A lower chart gives the line of its y label to the plot, if the label fits on another line."""

# The roles of layers are listed in the order of drawing, each with the markers that its styles take in turn.
_MARKERS: dict[str, Sequence[str]] = {
    "band": "░",
    "rule": "─╌═·~",
    "bars": "█▒░▓",
    "upright": "│╎║",
    "curve": ("hd",),
    "curves": "━═×+~·╌*",
    "points": "●○▲■◆×▼+",
}
_ASCII_MARKERS: dict[str, Sequence[str]] = {
    "band": ".",
    "rule": "-.=~_",
    "bars": "#=%:",
    "upright": "|!;",
    "curve": "*",
    "curves": "*+~=;,'\"",
    "points": "Ox^#@v%&",
}
_LEGEND_GLYPHS = {"hd": "▄", "braille": "⠤"}


def chart_to_text(chart: Chart, width: int, height: int, ascii_only: bool = False) -> str:
    return lines_text(chart_lines(chart, width, height, ascii_only=ascii_only), ascii_only)


def chart_lines(
    chart: Chart,
    width: int,
    height: int,
    *,
    ascii_only: bool = False,
    braille: bool = False,
    shaded: bool = False,
    lite: bool = False,
    titled: bool = True,
    new_plot: NewPlot = new_plotext_figure,
) -> list[Line]:
    """Draw a chart in at most `height` lines of `width` cells. With `shaded`, backgrounds may be tinted."""
    if width < MIN_WIDTH or height < MIN_HEIGHT:
        return [[Span(clip("No room for the chart", width), "muted")]] if height > 0 else []
    text = partial(terminal_text, ascii_only=ascii_only)
    shaded = shaded and not ascii_only
    roles = _drawing_roles(chart.layers)
    curved = not {"curve", "curves"}.isdisjoint(roles)
    markers = dict(_ASCII_MARKERS if ascii_only else _MARKERS)
    if braille and not ascii_only:
        markers["curve"] = ("braille",)
    if lite:
        markers["rule"] = _ASCII_MARKERS["rule"]  # It crosses the screen in a third of the bytes.
    if curved and not shaded and not ascii_only:
        markers["bars"] = "░▒▓"  # A curve of blocks would be lost in solid bars.
    marks = _assign_markers(chart.layers, roles, markers)

    title = text(chart.title) if titled else ""
    legend = _legend_entries(marks, shaded, text)
    head, foot = _caption_lines(title, text(chart.x.label), text(chart.y.label), legend, width, height)
    x, y = _fit_axis_scales(chart, width, height - len(head) - 2 - len(foot), text, " " if ascii_only else "")

    tinting = ("band", "bars" if curved else "") if shaded else ()
    ordered = [mark for role in markers for mark, each in zip(marks, roles, strict=True) if each == role]
    backdrop = [mark for mark in ordered if mark.layer.kind in tinting]
    front = [mark for mark in ordered if mark.layer.kind not in tinting]
    return [*head, *plot_lines(new_plot, x, y, front, backdrop), *foot]


def _drawing_roles(layers: Sequence[Layer]) -> list[str]:
    """Classify a chart's layers by the markers that suit them.

    Level and upright lines are thin. Blocks are finest for a curve, but several would look alike.
    """

    def drawing_role(layer: Layer) -> str:
        if layer.kind != "line":
            return layer.kind
        return "rule" if len(set(layer.y)) == 1 else "upright" if len(set(layer.x)) == 1 else "curve"

    several = len({layer.style for layer in layers if drawing_role(layer) == "curve"}) > 1
    return ["curves" if each == "curve" and several else each for each in map(drawing_role, layers)]


def _assign_markers(
    layers: Sequence[Layer], roles: Sequence[str], markers: dict[str, Sequence[str]]
) -> list[Mark]:
    marks, pairs = [], list(zip(layers, roles, strict=True))
    for layer, role in pairs:
        turn = len({each.style for each, other in pairs if other == role and each.style < layer.style})
        marker = markers[role][turn % len(markers[role])]
        ink = f"soft-{series_ink(layer.style)}" if marker == "█" else series_ink(layer.style)
        marks.append(Mark(layer, marker, "band" if role == "band" else ink))
    return marks


def _fit_axis_scales(
    chart: Chart, width: int, rows: int, text: Callable[[str], str], gap: str
) -> tuple[Scale, Scale]:
    x_axis, y_axis = (
        replace(axis, ticks=tuple(Tick(tick.position, text(tick.label)) for tick in axis.ticks))
        for axis in (chart.x, chart.y)
    )
    floor = [0.0] if any(layer.kind == "bars" for layer in chart.layers) else []
    y = fit_scale(y_axis, [v for layer in chart.layers for v in (*layer.y, *layer.y2)] + floor, rows, False)
    y = replace(y, ticks=tuple((cell, clip(label, width // 2 - 1) + gap) for cell, label in y.ticks))
    x_values = [v for layer in chart.layers for v in (*layer.x, *layer.x2)]
    return fit_scale(x_axis, x_values, width - y.label_width - 2, True), y


def _legend_entries(marks: Sequence[Mark], shaded: bool, text: Callable[[str], str]) -> list[Line]:
    entries: list[Line] = []
    for layer, marker, ink in marks:
        glyph = " " if shaded and layer.kind == "band" else _LEGEND_GLYPHS.get(marker, marker)
        entry = [Span(glyph * (1 if layer.kind == "points" else 2), ink), Span(" " + text(layer.label))]
        if layer.label and len(layer.x) and entry not in entries:
            entries.append(entry)
    return entries


def _caption_lines(
    title: str, x_label: str, y_label: str, legend: Sequence[Line], width: int, height: int
) -> tuple[list[Line], list[Line]]:
    """Return the lines of title, axis labels and legend that go above a plot, and those that go below."""
    head: list[Line] = [[Span(clip(title, width), "strong")]] if title else []
    foot = _label_and_legend_lines(x_label, legend, width)
    across = x_label[0].lower() + x_label[1:] if x_label[1:2].islower() else x_label
    both = _label_and_legend_lines(f"{y_label} by {across}", legend, width)
    if height < _LOW_HEIGHT and x_label and y_label and len(both) == len(foot) == 1:
        foot = both
    elif height < _LOW_HEIGHT and title and cell_len(title + y_label) + 2 <= width:
        head = [[*head[0], Span("  " + y_label, "muted")]]
    elif y_label:
        head.append([Span(clip(y_label, width), "muted")])
    return head, foot[: max(0, height - len(head) - 4)]


def _label_and_legend_lines(label: str, legend: Sequence[Line], width: int) -> list[Line]:
    """Lay out the x label, as near the middle as the legend on its right allows, or above the legend."""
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
