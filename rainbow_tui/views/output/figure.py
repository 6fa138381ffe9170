"""Draw a chart or a map as an SVG or PNG figure. The same one always gives the same bytes."""

import io
import logging
import math
import re
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from rainbow_tui.views.output.map_scale import class_edges, map_extent
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Map, Tick
from rainbow_tui.views.page.numbers import strip_control_characters

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIGURE_FORMATS = ("svg", "png")

_WIDTH, _HEIGHT, _LEGEND_ROW = 7.0, 2.85, 0.2  # inches
_MAX_MAP_WIDTH, _MAX_MAP_HEIGHT = 5.6, 5.0  # inches
_MAP_CLASSES = 10
_NO_VALUE_COLOUR = "#e3e3e3"
_PNG_DPI = 200
# These follow Okabe and Ito, whose colours stay apart for colour-blind readers.
_COLOURS = ("#17324d", "#0072b2", "#d55e00", "#00875f", "#b4588c", "#b97d00", "#666666")
_MARKERS = "os^DvPX<>*"
_DASHES: tuple[Any, ...] = (
    "solid",
    (0, (5, 2)),
    (0, (1, 1.4)),
    (0, (6, 1.6, 1, 1.6)),
    (0, (10, 3)),
    (0, (5, 1.4, 1, 1.4, 1, 1.4)),
    (0, (2.5, 2.5)),
    (0, (10, 1.6, 3, 1.6)),
    (0, (1, 3.5)),
)
# So many characters of labels fit along the x axis, and so many lines along the y axis.
_ROOM_ACROSS, _ROOM_UP = 95, 17
_Y_LABEL_WIDTH = 38
_STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "text.parse_math": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "axes.edgecolor": "#55606b",
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.xmargin": 0.02,
    "grid.color": "#dfe3e8",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "rainbow",
}
# matplotlib's settings and font cache are global.
_DRAWING_LOCK = threading.Lock()
# Its remarks on fonts and cache folders would otherwise land on the terminal.
logging.getLogger("matplotlib").addHandler(logging.NullHandler())


@contextmanager
def _use_matplotlib_style() -> Iterator[None]:
    import matplotlib

    with _DRAWING_LOCK, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # The font may lack a glyph, or a label may not fit.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


def styled_figure(chart: Chart) -> "Figure":
    """Draw a chart as a matplotlib figure for the caller to change, show or save."""
    with _use_matplotlib_style():
        figure = _draw_chart(chart, titled=True)
        figure.draw_without_rendering()  # Ticks take their style when they are first drawn.
    return figure


def figure_bytes(chart: Chart | Map, file_format: str, *, titled: bool = True) -> bytes:
    """Draw a chart or map and return the content of its SVG or PNG file."""
    output = io.BytesIO()
    metadata = (
        dict.fromkeys(("Date", "Creator", "Format", "Type")) if file_format == "svg" else {"Software": None}
    )
    with _use_matplotlib_style():
        figure = _draw_map(chart) if isinstance(chart, Map) else _draw_chart(chart, titled)
        figure.savefig(output, format=file_format, dpi=_PNG_DPI, metadata=metadata)
    return output.getvalue()


def inline_svg(chart: Chart, name: str) -> str:
    """Return a chart as an SVG element for an HTML page, without its title. Its ids start with `name`."""
    text = figure_bytes(chart, "svg", titled=False).decode()

    def prefix_ids(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|url\(#|href="#)', rf"\g<1>{name}-", tag[0])

    return re.sub(r"<[^>]*>", prefix_ids, text[text.index("<svg") :])


def _draw_chart(chart: Chart, titled: bool) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(_WIDTH, _HEIGHT + titled), layout="constrained")
    axes = figure.add_subplot()
    legend = {}
    layers = [layer for layer in chart.layers if len(layer.x)]
    for layer in layers:
        # Dashes and markers go by rank, so that a chart's only line is solid whatever its colour.
        rank = len({each.style for each in layers if each.kind == layer.kind and each.style < layer.style})
        artist = _draw_layer(axes, layer, rank)
        if layer.label and layer.kind != "answer":
            legend[artist] = _clean_label(layer.label)
    _configure_axis(axes, chart.x, horizontal=True)
    _configure_axis(axes, chart.y, horizontal=False)
    for layer in layers:
        if layer.kind == "answer":
            _label_answer(axes, layer)
    if titled:
        axes.set_title(_clean_label(chart.title), loc="left", fontweight="bold")
    if legend:
        columns = max(1, _ROOM_ACROSS // (max(map(len, legend.values())) + 7))
        labels = list(legend.values())
        figure.set_figheight(figure.get_figheight() + _LEGEND_ROW * math.ceil(len(labels) / columns))
        figure.legend(list(legend), labels, loc="outside lower center", ncols=columns, handlelength=3)
    return figure


def _label_answer(axes: "Axes", layer: Layer) -> None:
    """Write the answer beside its mark, towards the middle, on a box that keeps it legible over curves."""
    is_on_left = layer.x[0] < sum(axes.get_xlim()) / 2
    axes.annotate(
        _clean_label(layer.label),
        (layer.x[0], layer.y[0]),
        xytext=(8 if is_on_left else -6, 4),
        textcoords="offset points",
        ha="left" if is_on_left else "right",
        bbox={"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.8},
        zorder=5,
    )


def _draw_map(chart: Map) -> "Figure":
    from matplotlib import colormaps
    from matplotlib.colors import BoundaryNorm, ListedColormap
    from matplotlib.figure import Figure

    x_edges, y_edges, aspect = map_extent(chart)
    height = min(_MAX_MAP_HEIGHT, _MAX_MAP_WIDTH / aspect)
    figure = Figure(figsize=(max(height * aspect, 2) + 1.4, height + 0.8), layout="compressed")
    axes = figure.add_subplot(facecolor=_NO_VALUE_COLOUR, box_aspect=1 / aspect)
    edges = class_edges(chart.values, _MAP_CLASSES)
    edges = edges if len(edges) > 1 else [edges[0], edges[0] + (abs(edges[0]) or 1) / 100]
    # The colours run from light to dark, so that the map reads in grey too.
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0.05, 1, len(edges) + 1)))
    shading: dict[str, Any] = {"cmap": colours, "norm": BoundaryNorm(edges, colours.N, extend="both")}
    cells: Any
    if chart.values.ndim == 1:
        cells = axes.scatter(chart.x, chart.y, 30, chart.values, edgecolors="#17324d", lw=0.4, **shading)
    else:
        cells = axes.pcolormesh(x_edges, y_edges, chart.values, rasterized=True, **shading)
        axes.grid(False)
    x_label, y_label = ("Longitude (°E)", "Latitude (°N)") if chart.in_degrees else ("Column", "Row")
    axes.set(xlim=x_edges[[0, -1]], ylim=y_edges[[0, -1]], xlabel=x_label, ylabel=y_label)
    axes.set_title(_clean_label(chart.title), loc="left", fontweight="bold")
    if np.isnan(chart.values).any():
        axes.set_xlabel(f"{x_label}\nGrey: no value")
    figure.colorbar(cells, ticks=edges, format="%g")
    return figure


def _clean_label(text: str) -> str:
    """Shorten a label and drop unprintable characters, and the two code points that XML forbids."""
    return re.sub("[\ufffe\uffff]", "", strip_control_characters(text))[:200]


def _draw_layer(axes: "Axes", layer: Layer, rank: int) -> Any:
    """Draw one layer of a chart, and return the artist that stands for it in the legend."""
    x, y, colour = layer.x, layer.y, _COLOURS[layer.style % len(_COLOURS)]
    match layer.kind:
        case "points":
            size = 7 if len(x) == 1 else 4 if len(x) <= 150 else 2.5
            face = "white" if rank % 2 and len(x) > 1 else colour
            marker = _MARKERS[rank % len(_MARKERS)]
            return axes.plot(x, y, marker, color=colour, ms=size, mfc=face, mew=0.9, zorder=4)[0]
        case "answer":
            return axes.plot(x, y, "D", color="black", ms=5, zorder=5)[0]
        case "line":
            dashes = _DASHES[rank % len(_DASHES)]
            return axes.plot(x, y, color=colour, linestyle=dashes, linewidth=1.4, zorder=3)[0]
        case "band":
            x = [*x, *reversed(layer.x2 if len(layer.x2) else x)]
            y = [*y, *reversed(layer.y2 if len(layer.y2) else y)]
            return axes.fill(x, y, color=colour, alpha=0.16, linewidth=0, zorder=2)[0]
        case "bars":
            widths = [right - left for left, right in zip(x, layer.x2, strict=True)]
            hatch, face = ("", "///", "...", "xxx")[rank % 4], colour + "33"
            return axes.bar(x, y, widths, align="edge", fc=face, ec=colour, lw=0.7, hatch=hatch, zorder=2)


def _configure_axis(axes: "Axes", axis: Axis, horizontal: bool) -> None:
    """Set the label, limits and ticks of a matplotlib axis, leaving out ticks that would collide."""
    from matplotlib.ticker import MaxNLocator

    figure_axis, set_limits = (axes.xaxis, axes.set_xlim) if horizontal else (axes.yaxis, axes.set_ylim)
    figure_axis.set_label_text(
        textwrap.fill(_clean_label(axis.label), _ROOM_ACROSS if horizontal else _Y_LABEL_WIDTH)
    )
    low, high = set_limits(axis.limits or (axes.get_xlim() if horizontal else axes.get_ylim()))
    if not axis.ticks:
        figure_axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=axis.whole_numbers))
        return
    kept: list[Tick] = []
    for tick in axis.ticks:
        room = (
            abs(tick.position - other.position) / (high - low)
            >= ((len(tick.label + other.label) / 2 + 1) / _ROOM_ACROSS if horizontal else 1 / _ROOM_UP)
            for other in kept
        )
        if low <= tick.position <= high and all(room):
            kept.append(tick)
    kept.sort(key=lambda tick: tick.position)
    figure_axis.set_ticks([tick.position for tick in kept], [_clean_label(tick.label) for tick in kept])
