"""Estimates in words and in cells, for tables that set two answers side by side."""

from collections.abc import Sequence

from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.settings import Request
from rainbow_tui.views.frequency.rounding import rounded_cells
from rainbow_tui.views.page.blocks import Cell, Column
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, percent_text, stacked, titled, with_unit
from rainbow_tui.views.page.tables import EXCEEDANCE_COLUMN, NOTE_COLUMN, RETURN_PERIOD_COLUMN, period_cell


def amount(estimate: Estimate, unit: str, nil: float | None = None) -> str:
    return "nil" if estimate.nil else with_unit(rounded_cells(estimate, nil)[0].text, unit)


def with_interval(estimate: Estimate, request: Request, unit: str, nil: float | None = None) -> str:
    _, lower, upper = rounded_cells(estimate, nil)
    interval = f" ({request.confidence:g} % interval {lower.text} to {upper.text})"
    return amount(estimate, unit, nil) + interval * (estimate.lower is not None)


def probability_cells(estimate: Estimate) -> dict[Column, Cell]:
    percent = estimate.exceedance_percent
    return {
        EXCEEDANCE_COLUMN: Cell(percent_text(percent), percent),
        RETURN_PERIOD_COLUMN: period_cell(estimate.return_period),
    }


def value_cells(
    id: str, name: str, unit: str, estimate: Estimate | None, request: Request, nil: float | None = None
) -> dict[Column, Cell]:
    level = f"{request.confidence:g} %"
    columns = [Column(id, stacked(name, unit), export=titled(name, unit))]
    for end in ("lower", "upper") if request.resamples else ():
        columns.append(Column(f"{id}_{end}", f"{end.capitalize()}\n{level}", export=f"{name} {end} {level}"))
    return dict(zip(columns, rounded_cells(estimate, nil) if estimate else [NO_VALUE_CELL] * 3, strict=False))


def mark_cells(estimate: Estimate, among: Sequence[Estimate]) -> dict[Column, Cell]:
    """No column where nothing is extrapolated."""
    mark = Cell("*", export="extrapolated") if estimate.extrapolated else Cell("")
    return {NOTE_COLUMN: mark} if any(each.extrapolated for each in among) else {}
