"""The limits and ticks of an axis. plotext would cut the range in equal parts, with labels like 1583.7."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from rainbow_tui.views.page.blocks import Axis, Tick
from rainbow_tui.views.page.numbers import number

_FAR = 1e9
_ROUND = (1, 2, 2.5, 5)


@dataclass(frozen=True)
class Scale:
    origin: float
    """The value at the centre of the first cell."""
    unit: float
    """The value that one cell spans."""
    cells: int
    ticks: tuple[tuple[int, str], ...]
    """(cell, label)"""

    def at(self, value: float) -> float:
        """A position in cells: cell i runs from i to i + 1."""
        return max(-_FAR, min(float((value - self.origin) / self.unit) + 0.5, _FAR))

    @property
    def label_width(self) -> int:
        return max((cell_len(label) for _, label in self.ticks), default=0)


def fit_scale(axis: Axis, values: Sequence[float], cells: int, horizontal: bool) -> Scale:
    low, high = axis.limits or (min(values, default=0.0), max(values, default=1.0))
    if high - low <= max(abs(low), abs(high), 1e-290) * 1e-12:
        margin = max(1.0, abs(low) * 1e-9) if axis.whole_numbers or abs(low) < 1e-290 else abs(low) / 10
        low, high = low - margin, high + margin
    if not axis.ticks and (scale := _even_scale(axis, low, high, cells, horizontal)):
        return scale
    unit = (high - low) / max(1, cells - 1)
    ticks = axis.ticks or next(
        (t for step in _steps(axis, low, high) if len(t := _ticks(step, low, high)) <= 4), ()
    )
    placed = [
        (math.floor((tick.position - low) / unit + 0.5), tick.label)
        for tick in ticks
        if abs(tick.position - low) <= 2 * (high - low)
    ]
    return Scale(low, unit, cells, _spaced(placed, cells, horizontal))


def _even_scale(axis: Axis, low: float, high: float, cells: int, horizontal: bool) -> Scale | None:
    """Round ticks a whole number of cells apart: each label is then exact, and they are evenly spread."""
    best: tuple[float, Scale] | None = None
    wanted = 12 if horizontal else 2 + cells / 16
    # Rows are few, so a less round step is worth taking if it fills more of them.
    for step in _steps(axis, low, high, _ROUND if horizontal else (*_ROUND, 3, 4, 8)):
        apart = int((cells - 1) * step / (high - low) + 1e-9)
        labels = _ticks(step, low, high)
        longest = max((len(tick.label) for tick in labels), default=0)
        if apart < (max(longest + 3, _room(longest, longest)) if horizontal else 1 + (cells > 12)):
            continue
        unit = step / apart
        first, last = round(low / unit), round(high / unit)
        slack = cells - 1 - (last - first)
        if slack < 0:
            continue
        first = first - slack // 2 if first < 0 else max(0, first - slack // 2)
        # A limit that is itself a tick, such as 100 %, is the end of what makes sense.
        ends = [tick.position for tick in labels if axis.limits]
        start = low if low in ends else first * unit
        end = high if high in ends else (first + cells - 1) * unit
        ticks = tuple((round(t.position / unit) - first, t.label) for t in _ticks(step, start, end))
        score = (
            slack / cells
            + 0.1 * abs(math.log(apart / wanted))
            + (0.08 if horizontal else 0.15) * max(0, 5 - len(ticks))
        )
        if float(f"{step:.1e}"[:3]) not in _ROUND:
            score += 0.08
        if len(ticks) > 1 and (best is None or score < best[0]):
            best = (score, Scale(first * unit, unit, cells, _spaced(ticks, cells, horizontal)))
    return best[1] if best else None


def _steps(axis: Axis, low: float, high: float, digits: Sequence[float] = _ROUND) -> Iterator[float]:
    power = math.floor(math.log10(high - low))
    for exponent in range(power - 1, power + 2):
        for digit in digits:
            step = digit * 10.0**exponent
            if not axis.whole_numbers or step.is_integer():
                yield step


def _ticks(step: float, low: float, high: float) -> tuple[Tick, ...]:
    digits, exponent = f"{step:.1e}".split("e")
    decimals = max(0, (digits == "2.5") - int(exponent))
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return tuple(Tick(index * step, number(index * step, decimals)) for index in multiples)


def _spaced(ticks: Sequence[tuple[int, str]], cells: int, horizontal: bool) -> tuple[tuple[int, str], ...]:
    """Those in range that leave the earlier, more important ones room."""
    kept: list[tuple[int, str]] = []

    def clear(cell: int, size: int, other: int, other_size: int) -> bool:
        # The last label is moved in from the edge.
        apart = abs(min(cell, cells - size // 2) - min(other, cells - other_size // 2))
        return apart >= _room(size, other_size) if horizontal else cell != other

    for cell, label in ticks:
        if 0 <= cell < cells and all(clear(cell, cell_len(label), c, cell_len(text)) for c, text in kept):
            kept.append((cell, label))
    return tuple(sorted(kept))


def _room(*sizes: int) -> int:
    """Between the ticks of two labels. plotext shifts or drops closer ones, and not the same in every run."""
    return max(sizes) + min(sizes) // 2 + 1
