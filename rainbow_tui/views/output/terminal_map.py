"""A map in terminal cells, in a few shades that need no colour. plotext draws it."""

import textwrap
from itertools import pairwise

import numpy as np

from rainbow_tui.views.output.chart_scale import fit_scale
from rainbow_tui.views.output.map_scale import class_edges, map_extent
from rainbow_tui.views.output.plotting import Mark, cells_to_lines, new_plotext_figure, plot_cells
from rainbow_tui.views.page.ascii import terminal_text
from rainbow_tui.views.page.blocks import Axis, Layer, Map
from rainbow_tui.views.page.lines import lines_text

_SHADES, _ASCII_SHADES = "·░▒▓█", ".:+%#"
# The labels and the frame take these columns. With the title and the legend, they take these rows.
_MARGIN_COLUMNS, _MARGIN_ROWS = 10, 5


def map_to_text(chart: Map, width: int, height: int, ascii_only: bool = False) -> str:
    x_edges, y_edges, aspect = map_extent(chart)
    # A character is twice as high as it is wide.
    columns = max(10, min(width - _MARGIN_COLUMNS, round(2 * (height - _MARGIN_ROWS) * aspect)))
    rows = max(4, min(height - _MARGIN_ROWS, round(columns / aspect / 2)))
    x, y = (
        fit_scale(Axis(""), edges[[0, -1]].tolist(), cells, across)
        for edges, cells, across in ((x_edges, columns, True), (y_edges, rows, False))
    )
    if chart.values.ndim == 1:
        xs, ys, values = chart.x, chart.y, chart.values
    else:
        xs, ys = np.meshgrid(*(scale.origin + scale.unit * np.arange(scale.cells) for scale in (x, y)))
        framed = np.pad(chart.values, 1, constant_values=np.nan)
        values = framed[y_edges.searchsorted(ys), x_edges.searchsorted(xs)]
    shades = _ASCII_SHADES if ascii_only else _SHADES
    edges = class_edges(chart.values, len(shades))
    shades = shades[-len(edges) - 1 :]
    classes = np.where(np.isnan(values), -1, np.searchsorted(edges, values, "right"))
    marks = [
        Mark(Layer("points", "", xs[classes == rank].tolist(), ys[classes == rank].tolist()), shade, "plain")
        for rank, shade in enumerate(shades)
    ]
    plot = lines_text(cells_to_lines(plot_cells(new_plotext_figure, x, y, marks)), ascii_only)
    ranges = [f"under~{edges[0]:g}", *(f"{a:g}~to~{b:g}" for a, b in pairwise(edges)), f"from~{edges[-1]:g}"]
    legend = "  ".join(f"{shade * 2}~{text}" for shade, text in zip(shades, ranges, strict=True))
    axes = "latitude and longitude" if chart.in_degrees else "row and column"
    title = terminal_text(f"{chart.title}, by {axes}", ascii_only)
    # A tilde has kept each entry of the legend on one line.
    legend = textwrap.fill(legend, max(width, 20), break_on_hyphens=False).replace("~", " ")
    return "\n".join([title, plot, legend])
