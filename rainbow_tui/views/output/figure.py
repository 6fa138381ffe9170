"""A chart as an SVG or PNG figure. The same chart always gives the same bytes."""

import io
import logging
import math
import re
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rainbow_tui.views.output.map_figure import map_figure
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Map, Tick
from rainbow_tui.views.page.numbers import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("svg", "png")

_WIDTH, _HEIGHT, _LEGEND_ROW = 7.0, 2.85, 0.2  # inches
_PNG_DPI = 200
# After Okabe and Ito, whose colours stay apart for colour-blind readers.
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
# Labels that fit along each axis, in characters and in lines.
_ROOM_ACROSS, _ROOM_UP = 95, 17
_LABEL_UP = 38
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
_DRAWING = threading.Lock()
# Its remarks on fonts and cache folders would otherwise land on the terminal.
logging.getLogger("matplotlib").addHandler(logging.NullHandler())


@contextmanager
def _in_our_style() -> Iterator[None]:
    import matplotlib

    with _DRAWING, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # a glyph that the font lacks, a label too long to fit
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


def styled_figure(chart: Chart) -> "Figure":
    """For the caller to change, show or save."""
    with _in_our_style():
        figure = _figure(chart, titled=True)
        figure.draw_without_rendering()  # Ticks take their style when they are first drawn.
    return figure


def figure_bytes(chart: Chart | Map, file_format: str, *, titled: bool = True) -> bytes:
    """`file_format` is one of FORMATS."""
    output = io.BytesIO()
    metadata = (
        dict.fromkeys(("Date", "Creator", "Format", "Type")) if file_format == "svg" else {"Software": None}
    )
    with _in_our_style():
        figure = map_figure(chart, _text) if isinstance(chart, Map) else _figure(chart, titled)
        figure.savefig(output, format=file_format, dpi=_PNG_DPI, metadata=metadata)
    return output.getvalue()


def inline_svg(chart: Chart, name: str) -> str:
    """An element for an HTML page, without the title. Its ids start with `name`."""
    text = figure_bytes(chart, "svg", titled=False).decode()

    def rename(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|url\(#|href="#)', rf"\g<1>{name}-", tag[0])

    return re.sub(r"<[^>]*>", rename, text[text.index("<svg") :])


def _figure(chart: Chart, titled: bool) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(_WIDTH, _HEIGHT + titled), layout="constrained")
    axes = figure.add_subplot()
    legend = {}
    layers = [layer for layer in chart.layers if len(layer.x)]
    for layer in layers:
        # Dashes and markers go by rank, so that a chart's only line is solid whatever its colour.
        rank = len({each.style for each in layers if each.kind == layer.kind and each.style < layer.style})
        artist = _PAINTERS[layer.kind](axes, layer, _COLOURS[layer.style % len(_COLOURS)], rank)
        if layer.label:
            legend[artist] = _text(layer.label)
    _lay_out(axes, chart.x, across=True)
    _lay_out(axes, chart.y, across=False)
    if titled:
        axes.set_title(_text(chart.title), loc="left", fontweight="bold")
    if legend:
        columns = max(1, _ROOM_ACROSS // (max(map(len, legend.values())) + 7))
        labels = list(legend.values())
        figure.set_figheight(figure.get_figheight() + _LEGEND_ROW * math.ceil(len(labels) / columns))
        figure.legend(list(legend), labels, loc="outside lower center", ncols=columns, handlelength=3)
    return figure


def _text(text: str) -> str:
    """XML has no place for the last two code points of the plane."""
    return re.sub("[\ufffe\uffff]", "", printable(text))[:200]


def _points(axes: "Axes", layer: Layer, colour: str, rank: int) -> Any:
    size = 7 if len(layer.x) == 1 else 4 if len(layer.x) <= 150 else 2.5
    face = "white" if rank % 2 and len(layer.x) > 1 else colour
    marker = _MARKERS[rank % len(_MARKERS)]
    return axes.plot(layer.x, layer.y, marker, color=colour, ms=size, mfc=face, mew=0.9, zorder=4)[0]


def _line(axes: "Axes", layer: Layer, colour: str, rank: int) -> Any:
    dashes = _DASHES[rank % len(_DASHES)]
    return axes.plot(layer.x, layer.y, color=colour, linestyle=dashes, linewidth=1.4, zorder=3)[0]


def _band(axes: "Axes", layer: Layer, colour: str, rank: int) -> Any:
    x = [*layer.x, *reversed(layer.x2 if len(layer.x2) else layer.x)]
    y = [*layer.y, *reversed(layer.y2 if len(layer.y2) else layer.y)]
    return axes.fill(x, y, color=colour, alpha=0.16, linewidth=0, zorder=2)[0]


def _bars(axes: "Axes", layer: Layer, colour: str, rank: int) -> Any:
    widths = [right - left for left, right in zip(layer.x, layer.x2, strict=True)]
    hatch = ("", "///", "...", "xxx")[rank % 4]
    return axes.bar(
        layer.x, layer.y, widths, align="edge", fc=colour + "33", ec=colour, lw=0.7, hatch=hatch, zorder=2
    )


_PAINTERS: dict[str, Callable[["Axes", Layer, str, int], Any]] = {
    "points": _points,
    "line": _line,
    "band": _band,
    "bars": _bars,
}


def _lay_out(axes: "Axes", axis: Axis, across: bool) -> None:
    from matplotlib.ticker import MaxNLocator

    drawn, set_limits = (axes.xaxis, axes.set_xlim) if across else (axes.yaxis, axes.set_ylim)
    drawn.set_label_text(textwrap.fill(_text(axis.label), _ROOM_ACROSS if across else _LABEL_UP))
    low, high = set_limits(axis.limits or (axes.get_xlim() if across else axes.get_ylim()))
    if not axis.ticks:
        drawn.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=axis.whole_numbers))
        return
    kept: list[Tick] = []
    for tick in axis.ticks:
        room = (
            abs(tick.position - other.position) / (high - low)
            >= ((len(tick.label + other.label) / 2 + 1) / _ROOM_ACROSS if across else 1 / _ROOM_UP)
            for other in kept
        )
        if low <= tick.position <= high and all(room):
            kept.append(tick)
    kept.sort(key=lambda tick: tick.position)
    drawn.set_ticks([tick.position for tick in kept], [_text(tick.label) for tick in kept])
