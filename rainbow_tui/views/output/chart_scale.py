"""An axis laid on a row or column of terminal cells, with ticks that are round and never collide."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rainbow_tui.views.page.blocks import Axis, Tick
from rainbow_tui.views.page.numbers import number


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
        return (value - self.origin) / self.unit + 0.5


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
    placed = [(round((tick.position - low) / unit), tick.label) for tick in ticks]
    return Scale(low, unit, cells, _spaced(placed, cells, horizontal))


def _even_scale(axis: Axis, low: float, high: float, cells: int, horizontal: bool) -> Scale | None:
    """Round ticks a whole number of cells apart: each label is then exact, and they are evenly spread."""
    best: tuple[float, Scale] | None = None
    wanted = 12 if horizontal else 2 + cells / 16
    for step in _steps(axis, low, high):
        apart = int((cells - 1) * step / (high - low) + 1e-9)
        labels = _ticks(step, low, high)
        if apart < (max((len(tick.label) for tick in labels), default=0) + 3 if horizontal else 2):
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
        score = slack / cells + 0.1 * abs(math.log(apart / wanted)) + 0.08 * max(0, 5 - len(ticks))
        if len(ticks) > 1 and (best is None or score < best[0]):
            best = (score, Scale(first * unit, unit, cells, _spaced(ticks, cells, horizontal)))
    return best[1] if best else None


def _steps(axis: Axis, low: float, high: float) -> Iterator[float]:
    power = math.floor(math.log10(high - low))
    for exponent in range(power - 1, power + 2):
        for digit in (1, 2, 2.5, 5):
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
    for cell, label in ticks:
        room = (
            abs(cell - c) >= ((len(label) + len(other) + 1) // 2 + 1 if horizontal else 1)
            for c, other in kept
        )
        if 0 <= cell < cells and all(room):
            kept.append((cell, label))
    return tuple(sorted(kept))
