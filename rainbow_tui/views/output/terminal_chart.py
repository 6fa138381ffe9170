"""A chart in terminal cells. plotext draws the plot; the titles and the legend are lines around it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean

from rich.cells import cell_len

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.views.output.chart_captions import caption_lines
from rainbow_tui.views.output.chart_scale import Scale, fit_scale, with_top_tick
from rainbow_tui.views.output.plot_labels import PlotLabel, columns_lacking, write_labels
from rainbow_tui.views.output.plotting import Mark, NewPlot, cells_to_lines, new_plotext_figure, plot_cells
from rainbow_tui.views.page.ascii import terminal_text
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick
from rainbow_tui.views.page.geometry import cut_at_limits, is_curve, runs_off, visible_points
from rainbow_tui.views.page.lines import Line, Span, clip, lines_text, series_ink

MIN_WIDTH, MIN_HEIGHT = 20, 6

# The roles of layers are listed in the order of drawing, each with the markers that its styles take in turn.
_MARKERS: dict[str, Sequence[str]] = {
    "band": "░",
    "rule": "─╌═·~",
    "bars": "█▒░▓",
    "upright": "│╎║",
    "curve": ("hd",),
    "points": "●○▲■×▼+",
    "answer": "◆",
}
_ASCII_MARKERS: dict[str, Sequence[str]] = {
    "band": ".",
    "rule": "-.=~_",
    "bars": "#=%:",
    "upright": "|!;",
    "curve": "*+~=;,'\"",
    "points": "Ox^#v%&",
    "answer": "@",
}
_LEGEND_GLYPHS = {"hd": "▄", "braille": "⠤"}
_NO_SCALE = Scale(0, 1, 1, ())
_Clean = Callable[[str], str]


@frozen()
class ChartStyle:
    """What a terminal can show of a chart."""

    ascii_only: bool = False
    braille: bool = False
    shaded: bool = False
    """If so, backgrounds may be tinted."""
    lite: bool = False
    new_plot: NewPlot = new_plotext_figure


@frozen()
class DrawnChart:
    """A chart as lines of text, with the scales that say where a value lies in them."""

    lines: Sequence[Line]
    x: Scale
    y: Scale
    axis_row: int
    """The x axis is on this line."""
    axis_column: int
    """The y axis is in this column."""

    def cell_of(self, x: float, y: float) -> tuple[int, int]:
        """Return the line and the column of a point, or of the nearest cell of the plot."""
        return self.axis_row - 1 - self.y.cell_of(y), self.axis_column + 1 + self.x.cell_of(x)


def chart_to_text(chart: Chart, width: int, height: int, ascii_only: bool = False) -> str:
    return lines_text(draw_chart(chart, width, height, ChartStyle(ascii_only)).lines, ascii_only)


def draw_chart(chart: Chart, width: int, height: int, style: ChartStyle) -> DrawnChart:
    """Draw a chart in at most `height` lines of `width` cells."""
    if width < MIN_WIDTH or height < MIN_HEIGHT:
        excuse = [[Span(clip("No room for the chart", width), "muted")]] if height > 0 else []
        return DrawnChart(excuse, _NO_SCALE, _NO_SCALE, 1, 0)
    text = partial(terminal_text, ascii_only=style.ascii_only)
    shaded, curved = style.shaded and not style.ascii_only, any(map(is_curve, chart.layers))
    marks = _assign_markers(
        [cut_at_limits(chart, layer) for layer in chart.layers], _markers_for(style, curved)
    )
    labels = {
        index: label for index, mark in enumerate(marks) if (label := _plot_label(chart, mark, width, text))
    }
    legend = _legend_entries(
        chart, [mark for index, mark in enumerate(marks) if index not in labels], shaded, text
    )
    head, foot = caption_lines(
        text(chart.title), text(chart.x.label), text(chart.y.label), legend, width, height
    )
    y = _fit_rows(chart, width, height - len(head) - 2 - len(foot), text, " " if style.ascii_only else "")
    x = _fit_columns(chart, width - y.label_width - 2, [*labels.values()], text)

    tinting = ("band", "bars" if curved else "") if shaded else ()
    ordered = sorted(marks, key=lambda mark: list(_MARKERS).index(_drawing_role(mark.layer)))
    backdrop = [mark for mark in ordered if mark.layer.kind in tinting]
    cells = plot_cells(
        style.new_plot, x, y, [mark for mark in ordered if mark.layer.kind not in tinting], backdrop
    )
    if labels:
        write_labels(cells, [*labels.values()], x, y, width)
    return DrawnChart([*head, *cells_to_lines(cells), *foot], x, y, len(head) + y.cells, y.label_width)


def _markers_for(style: ChartStyle, curved: bool) -> dict[str, Sequence[str]]:
    if style.ascii_only:
        return _ASCII_MARKERS
    markers = dict(_MARKERS)
    if style.braille:
        markers["curve"] = ("braille",)
    if style.lite:
        markers["rule"] = _ASCII_MARKERS["rule"]  # It crosses the screen in a third of the bytes.
    if curved and not style.shaded:
        markers["bars"] = "░▒▓"  # A curve of blocks would be lost in solid bars.
    return markers


def _drawing_role(layer: Layer) -> str:
    """Classify a layer by the markers that suit it. Level and upright lines are thinner than curves."""
    if layer.kind != "line":
        return layer.kind
    return "curve" if is_curve(layer) else "rule" if len(set(layer.y)) == 1 else "upright"


def _assign_markers(layers: Sequence[Layer], markers: dict[str, Sequence[str]]) -> list[Mark]:
    marks, pairs = [], [(layer, _drawing_role(layer)) for layer in layers]
    for layer, role in pairs:
        turn = len({each.style for each, other in pairs if other == role and each.style < layer.style})
        marker = markers[role][turn % len(markers[role])]
        ink = f"soft-{series_ink(layer.style)}" if marker == "█" else series_ink(layer.style)
        marks.append(Mark(layer, marker, {"band": "band", "answer": "strong"}.get(role, ink)))
    return marks


def _plot_label(chart: Chart, mark: Mark, width: int, text: _Clean) -> PlotLabel | None:
    """Label a curve at its right end, or the answer, unless that would take too much from the plot."""
    label = text(mark.layer.label)
    if not (is_curve(mark.layer) or mark.layer.kind == "answer") or not 0 < cell_len(label) <= width // 3:
        return None
    points = visible_points(chart, mark.layer)
    if not points:
        return None
    return PlotLabel(*max(points), label, mark.ink, mark.layer.kind == "answer", fmean(y for _, y in points))


def _with_clean_ticks(axis: Axis, text: _Clean) -> Axis:
    return replace(axis, ticks=tuple(Tick(tick.position, text(tick.label)) for tick in axis.ticks))


def _fit_rows(chart: Chart, width: int, rows: int, text: _Clean, gap: str) -> Scale:
    """Fit the y axis to what can be seen of the layers, so that its first and last rows hold something."""
    axis = _with_clean_ticks(chart.y, text)
    heights = [y for layer in chart.layers for _, y in visible_points(chart, layer)]
    if len(set(heights)) > 1:
        axis = replace(axis, limits=None)
    y = fit_scale(axis, heights, rows, False)
    # A band's top is easily taken for the last tick under it.
    if heights and not axis.ticks and any(layer.kind == "band" and len(layer.y2) for layer in chart.layers):
        y = with_top_tick(y, max(heights))
    return replace(y, ticks=tuple((cell, clip(label, width // 2 - 1) + gap) for cell, label in y.ticks))


def _fit_columns(chart: Chart, columns: int, labels: Sequence[PlotLabel], text: _Clean) -> Scale:
    """Fit the x axis to the columns, less those that the labels need at its right."""
    axis = _with_clean_ticks(chart.x, text)
    values = [x for layer in chart.layers for x in (*layer.x, *layer.x2)]
    x = fit_scale(axis, values, columns, True)
    while (lacking := columns_lacking(labels, x) - (columns - x.cells)) > 0 and x.cells - lacking > 2:
        x = fit_scale(axis, values, x.cells - lacking, True)
    return x


def _legend_entries(chart: Chart, marks: Sequence[Mark], shaded: bool, text: _Clean) -> list[Line]:
    entries: list[Line] = []
    for layer, marker, ink in marks:
        glyph = " " if shaded and layer.kind == "band" else _LEGEND_GLYPHS.get(marker, marker)
        label = f"{layer.label} (cut off)" if layer.kind == "band" and runs_off(chart, layer) else layer.label
        entry = [Span(glyph * (1 if layer.kind in ("points", "answer") else 2), ink), Span(" " + text(label))]
        if layer.label and visible_points(chart, layer) and entry not in entries:
            entries.append(entry)
    return entries
