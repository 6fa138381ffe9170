"""An estimate in the digits that its interval supports."""

import math
from collections.abc import Callable

from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.views.page.blocks import Cell
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, number


def rounded_cells(estimate: Estimate, nil: float | None) -> tuple[Cell, Cell, Cell]:
    """The value and its limits, in steps of a tenth to a hundredth of the interval. Limits round outwards."""
    figures = (estimate.value, estimate.lower, estimate.upper)
    finite = [each for each in figures if each is not None and math.isfinite(each)]
    width = max(finite, default=0) - min(finite, default=0)

    def cell(value: float | None, to_whole: Callable[[float], int]) -> Cell:
        if value is None or not math.isfinite(value):
            return NO_VALUE_CELL if value is None else Cell("no limit")
        if nil is not None and value <= nil:
            return Cell("nil", value)
        if not width or not value:
            return Cell(number(value, digits=3), value)
        place = math.floor(math.log10(width)) - 1
        if min(finite) >= 0:
            # However wide the interval, a small quantity keeps two digits of its own.
            place = min(place, math.floor(math.log10(value)) - 1)
        return Cell(number(to_whole(value / 10.0**place) * 10.0**place, max(-place, 0)), value)

    return cell(figures[0], round), cell(figures[1], math.floor), cell(figures[2], math.ceil)
