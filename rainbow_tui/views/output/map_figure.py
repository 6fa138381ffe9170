"""A map as a matplotlib figure."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from rainbow_tui.views.output.map_scale import class_edges, extent
from rainbow_tui.views.page.blocks import Map

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CLASSES = 10
_WIDEST, _HIGHEST = 5.6, 5.0  # inches
_NO_VALUE = "#e3e3e3"


def map_figure(drawn: Map, clean: Callable[[str], str]) -> "Figure":
    from matplotlib import colormaps
    from matplotlib.colors import BoundaryNorm, ListedColormap
    from matplotlib.figure import Figure

    x_edges, y_edges, aspect = extent(drawn)
    height = min(_HIGHEST, _WIDEST / aspect)
    figure = Figure(figsize=(max(height * aspect, 2) + 1.4, height + 0.8), layout="compressed")
    axes = figure.add_subplot(facecolor=_NO_VALUE, box_aspect=1 / aspect)
    edges = class_edges(drawn.values, _CLASSES)
    edges = edges if len(edges) > 1 else [edges[0], edges[0] + (abs(edges[0]) or 1) / 100]
    # From light to dark, so that it reads in grey too.
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0.05, 1, len(edges) + 1)))
    shading: dict[str, Any] = {"cmap": colours, "norm": BoundaryNorm(edges, colours.N, extend="both")}
    cells: Any
    if drawn.values.ndim == 1:
        cells = axes.scatter(drawn.x, drawn.y, 30, drawn.values, edgecolors="#17324d", lw=0.4, **shading)
    else:
        cells = axes.pcolormesh(x_edges, y_edges, drawn.values, rasterized=True, **shading)
        axes.grid(False)
    x_label, y_label = ("Longitude (°E)", "Latitude (°N)") if drawn.in_degrees else ("Column", "Row")
    axes.set(xlim=x_edges[[0, -1]], ylim=y_edges[[0, -1]], xlabel=x_label, ylabel=y_label)
    axes.set_title(clean(drawn.title), loc="left", fontweight="bold")
    if np.isnan(drawn.values).any():
        axes.set_xlabel(f"{x_label}\nGrey: no value")
    figure.colorbar(cells, ticks=edges, format="%g")
    return figure
