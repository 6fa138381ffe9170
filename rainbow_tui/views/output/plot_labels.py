"""The labels inside a terminal chart: at the end of each curve, and beside the answer."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len

from rainbow_tui.views.output.chart_scale import Scale
from rainbow_tui.views.output.plotting import Cells, pad_wide_glyphs
from rainbow_tui.views.page.lines import Span

_ROWS_TO_TRY = (0, -1, 1, -2, 2)


class PlotLabel(NamedTuple):
    """A label stands to the right of a point of the chart."""

    x: float
    y: float
    text: str
    ink: str
    is_answer: bool
    mean_y: float
    """Of curves that end at one height, the one that is higher on the whole gets the upper label."""

    def columns(self, x: Scale) -> range:
        """Return the columns that the label takes, after a space, counted from the y axis."""
        start = x.cell_of(self.x) + 2
        return range(start, start + cell_len(self.text))


def columns_lacking(labels: Sequence[PlotLabel], x: Scale) -> int:
    """Return how far the labels reach past the right edge of a plot."""
    return max([0, *(label.columns(x).stop - x.cells - 1 for label in labels)])


def write_labels(cells: Cells, labels: Sequence[PlotLabel], x: Scale, y: Scale, width: int) -> None:
    """Write labels into a plot that may grow to `width`, each in a row where it covers the least."""
    for line in cells:
        line.extend([Span(" ")] * (width - len(line)))
    left, written = y.label_width + 1, set[tuple[int, int]]()
    for label, nearest in _rows_in_order(labels, x, y):
        text = pad_wide_glyphs(label.text)
        start = min(left + label.columns(x).start, width - len(text))
        columns = range(start, start + len(text))
        rows = [nearest + step for step in _ROWS_TO_TRY if 0 <= nearest + step < y.cells]
        covered = {
            row: (
                any((row, column) in written for column in (start - 1, *columns)),
                any(cells[row][column].text not in " ░." for column in (start - 1, *columns)),
            )
            for row in rows
        }
        row = min(rows, key=covered.__getitem__)
        for column, glyph in zip(columns, text, strict=True):
            is_on_band = "band" in cells[row][column].ink
            cells[row][column] = Span(glyph, f"{label.ink} band" if is_on_band else label.ink)
            written.add((row, column))


def _rows_in_order(labels: Sequence[PlotLabel], x: Scale, y: Scale) -> list[tuple[PlotLabel, int]]:
    """Give each label a row near its point. Those that share columns keep the order of their heights."""
    ordered = sorted(
        labels, key=lambda label: (-y.cell_of(label.y), not label.is_answer, -label.y, -label.mean_y)
    )
    rows = [y.cells - 1 - y.cell_of(label.y) for label in ordered]
    columns = [set(label.columns(x)) for label in ordered]
    pairs = [(above, below) for below in range(len(rows)) for above in range(below)]
    pairs = [(above, below) for above, below in pairs if columns[above] & columns[below]]
    for above, below in pairs:
        rows[below] = min(max(rows[below], rows[above] + 1), y.cells - 1)
    for above, below in reversed(pairs):
        rows[above] = max(min(rows[above], rows[below] - 1), 0)
    return list(zip(ordered, rows, strict=True))
