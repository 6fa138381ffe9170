"""The lines around a terminal chart: its title, the labels of its axes, and its legend."""

from collections.abc import Sequence

from rich.cells import cell_len

from rainbow_tui.views.page.lines import Line, Span, clip, line_width, pad

_LOW_HEIGHT = 20
"""A lower chart puts its captions on as few lines as it can, and gives the rest to the plot."""


def caption_lines(
    title: str, x_label: str, y_label: str, legend: Sequence[Line], width: int, height: int
) -> tuple[list[Line], list[Line]]:
    """Return the lines of title, axis labels and legend that go above a plot, and those that go below."""
    head: list[Line] = [[Span(clip(title, width), "strong")]] if title else []
    above: list[Line] = [[Span(clip(y_label, width), "muted")]] if y_label else []
    foot = _label_and_legend_lines(x_label, legend, width)
    layouts = [([*head, *above], foot)]
    if height < _LOW_HEIGHT and x_label and y_label:
        across = x_label[0].lower() + x_label[1:] if x_label[1:2].islower() else x_label
        if cell_len(both := f"{y_label} by {across}") <= width:
            layouts.append((head, _label_and_legend_lines(both, legend, width)))
        beside = _label_and_legend_lines(y_label, legend, width, centred=False)
        layouts.append(([*head, *beside], _label_and_legend_lines(x_label, (), width)))
        if title and cell_len(title + y_label) + 2 <= width:
            layouts.append(([[*head[0], Span("  " + y_label, "muted")]], foot))
    head, foot = min(layouts, key=lambda layout: len(layout[0]) + len(layout[1]))
    return head[:2], foot[: max(0, height - len(head) - 4)]


def _label_and_legend_lines(
    label: str, legend: Sequence[Line], width: int, centred: bool = True
) -> list[Line]:
    """Lay out an axis's label with the legend on its right, or else above the legend."""
    rows: list[Line] = []
    for sample, name in legend:
        if rows and line_width([*rows[-1], sample, name]) + 2 <= width:
            rows[-1] = [*rows[-1], Span("  "), sample, name]
        else:
            rows.append([sample, Span(clip(name.text, width - len(sample.text)))])
    label = clip(label, width)
    middle = (width - cell_len(label)) // 2 if centred else 0
    room = width - line_width(rows[0]) if len(rows) == 1 else 0
    if room >= cell_len(label) + 3:
        indent = min(middle, room - cell_len(label) - 3)
        return [[Span(pad(" " * indent + label, room), "muted"), *rows[0]]]
    rows = [[Span(" " * ((width - line_width(row)) // 2)), *row] for row in rows]
    return [[Span(" " * middle + label, "muted")], *rows] if label else rows
