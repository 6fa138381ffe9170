"""The limits and ticks of an axis. plotext would cut the range in equal parts, with labels like 1583.7."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.cells import cell_len

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.views.page.blocks import Axis, Tick
from rainbow_tui.views.page.numbers import number

_MAX_POSITION = 1e9
_ROUND = (1, 2, 2.5, 5)


@frozen()
class Scale:
    """A scale maps the values of a chart axis to terminal cells."""

    origin: float
    """This is the value at the centre of the first cell."""
    unit: float
    """This is the range of values that one cell spans."""
    cells: int
    ticks: tuple[tuple[int, str], ...]
    """Each tick is a cell and its label."""

    def cell_position(self, value: float) -> float:
        """Return a value's position in cells, where cell i runs from i to i + 1."""
        return max(-_MAX_POSITION, min(float((value - self.origin) / self.unit) + 0.5, _MAX_POSITION))

    def cell_of(self, value: float) -> int:
        """Return the cell that holds a value, or else the nearest one."""
        return max(0, min(math.floor(self.cell_position(value)), self.cells - 1))

    @property
    def label_width(self) -> int:
        return max((cell_len(label) for _, label in self.ticks), default=0)


def fit_scale(axis: Axis, values: Sequence[float], cells: int, horizontal: bool) -> Scale:
    """Choose the limits and ticks of a chart axis that is `cells` long. Rows are few, so none is spare."""
    low, high = axis.limits or (min(values, default=0.0), max(values, default=1.0))
    if high - low <= max(abs(low), abs(high), 1e-290) * 1e-12:
        margin = max(1.0, abs(low) * 1e-9) if axis.whole_numbers or abs(low) < 1e-290 else abs(low) / 10
        low, high = low - margin, high + margin
    if not axis.ticks and (scale := _evenly_ticked_scale(axis, low, high, cells, horizontal)):
        return scale
    # The highest value lies near the top of its row, or a curve's last dot would stand alone in that half.
    unit = (high - low) / max(1, cells - (1 if horizontal else 0.6))
    ends = (low, high) if horizontal else (low - 0.49 * unit, low + (cells - 0.51) * unit)
    candidates = (_regular_ticks(step, *ends) for step in _tick_intervals(axis, low, high))
    most = 4 if horizontal else max(min(5, cells // 2 + 1), min(cells // 3 + 2, 8))
    ticks = axis.ticks or next((each for each in candidates if len(each) <= most), ())
    placed = [
        (math.floor((tick.position - low) / unit + 0.5), tick.label)
        for tick in ticks
        if abs(tick.position - low) <= 2 * (high - low)
    ]
    return Scale(low, unit, cells, _drop_crowded_ticks(placed, cells, horizontal))


def with_top_tick(scale: Scale, highest: float) -> Scale:
    """Label a linear axis's top row with the roundest number just above its highest value, if it has none."""
    top = scale.cells - 1
    if any(cell == top for cell, _ in scale.ticks):
        return scale
    power = math.ceil(math.log10(scale.unit))
    steps = [digit * 10.0 ** (power - less) for less in range(3) for digit in (5, 1)]
    above = [tick for step in steps for tick in _regular_ticks(step, highest, highest + scale.unit / 2)]
    below = [(cell, label) for cell, label in scale.ticks if cell < top - 1]
    return replace(scale, ticks=(*below, *((top, tick.label) for tick in above[:1])))


def _evenly_ticked_scale(axis: Axis, low: float, high: float, cells: int, horizontal: bool) -> Scale | None:
    """Return the best scale with round ticks a whole number of cells apart, which makes each label exact."""
    best: tuple[float, Scale] | None = None
    fewest_ticks = 2 if horizontal else max(2, min(cells // 3, 4))
    wanted = 12 if horizontal else 2 + cells / 16
    # A less round step is worth taking if it fills the rows.
    for step in _tick_intervals(axis, low, high, _ROUND if horizontal else (*_ROUND, 3, 4, 8)):
        apart = int((cells - 1) * step / (high - low) + (1e-9 if horizontal else 0.5))
        labels = _regular_ticks(step, low, high)
        longest = max((len(tick.label) for tick in labels), default=0)
        least_apart = max(longest + 3, _min_tick_gap(longest, longest)) if horizontal else 1 + (cells > 8)
        if apart < least_apart:
            continue
        unit = step / apart
        first, last = round(low / unit), round(high / unit)
        # A value on the border of two cells might be drawn in either, and so fall off the axis.
        if max(abs(low / unit - first), abs(high / unit - last)) > 0.5 - 1e-6:
            continue
        slack = cells - 1 - (last - first)
        if slack < 0 or (slack and not horizontal):
            continue
        first = first - slack // 2 if first < 0 else max(0, first - slack // 2)
        # A limit that is itself a tick, such as 100 %, is the end of what makes sense.
        ends = [tick.position for tick in labels if axis.limits]
        start = low if low in ends else first * unit
        end = high if high in ends else (first + cells - 1) * unit
        ticks = tuple((round(t.position / unit) - first, t.label) for t in _regular_ticks(step, start, end))
        score = (
            slack / cells
            + 0.1 * abs(math.log(apart / wanted))
            + (0.08 if horizontal else 0.15) * max(0, 5 - len(ticks))
        )
        if float(f"{step:.1e}"[:3]) not in _ROUND:
            score += 0.08
        if len(ticks) >= fewest_ticks and (best is None or score < best[0]):
            best = (score, Scale(first * unit, unit, cells, _drop_crowded_ticks(ticks, cells, horizontal)))
    return best[1] if best else None


def _tick_intervals(axis: Axis, low: float, high: float, digits: Sequence[float] = _ROUND) -> Iterator[float]:
    power = math.floor(math.log10(high - low))
    for exponent in range(power - 1, power + 2):
        for digit in digits:
            step = digit * 10.0**exponent
            if not axis.whole_numbers or step.is_integer():
                yield step


def _regular_ticks(step: float, low: float, high: float) -> tuple[Tick, ...]:
    digits, exponent = f"{step:.1e}".split("e")
    decimals = max(0, (digits == "2.5") - int(exponent))
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return tuple(Tick(index * step, number(index * step, decimals)) for index in multiples)


def _drop_crowded_ticks(
    ticks: Sequence[tuple[int, str]], cells: int, horizontal: bool
) -> tuple[tuple[int, str], ...]:
    """Keep the ticks that are in range and leave room for the earlier, more important ones."""
    kept: list[tuple[int, str]] = []

    def labels_stay_apart(cell: int, size: int, other: int, other_size: int) -> bool:
        # The last label is moved in from the edge.
        apart = abs(min(cell, cells - size // 2) - min(other, cells - other_size // 2))
        return apart >= _min_tick_gap(size, other_size) if horizontal else cell != other

    for cell, label in ticks:
        fits = (labels_stay_apart(cell, cell_len(label), other, cell_len(text)) for other, text in kept)
        if 0 <= cell < cells and all(fits):
            kept.append((cell, label))
    return tuple(sorted(kept))


def _min_tick_gap(*sizes: int) -> int:
    """Return the cells needed between two labels' ticks. plotext shifts or drops closer ones at random."""
    return max(sizes) + min(sizes) // 2 + 1
