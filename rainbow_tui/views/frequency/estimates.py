"""Estimates as a table and as a sentence."""

import math

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate, estimate_name
from rainbow_tui.views.frequency.rounding import rounded_cells
from rainbow_tui.views.page.blocks import Cell, Column, Table
from rainbow_tui.views.page.numbers import (
    decimals_for,
    exact,
    number_cell,
    percent_text,
    stacked,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    NOTE_COLUMN,
    RETURN_PERIOD_COLUMN,
    limit_columns,
    period_cell,
    table_of,
)

_DEPENDABLE = {75: "three years in four", 80: "four years in five", 90: "nine years in ten"}


def value_decimals(analysis: FrequencyResult) -> int:
    return decimals_for(analysis.sample.values)


def is_nil(value: float | None, nil: float | None) -> bool:
    return value is not None and nil is not None and value <= nil


def value_cell(value: float | None, nil: float | None, decimals: int) -> Cell:
    if is_nil(value, nil):
        return Cell("nil", value)
    if value is not None and math.isinf(value):
        return Cell("no limit")
    return number_cell(value, decimals)


def estimate_cells(estimate: Estimate, analysis: FrequencyResult) -> tuple[Cell, ...]:
    """The value and its limits. A classical model keeps the digits of the data, as RAINBOW has them."""
    nil, decimals = analysis.sample.nil, value_decimals(analysis)
    if analysis.model.is_recommended:
        return rounded_cells(estimate, nil)
    return tuple(value_cell(each, nil, decimals) for each in (estimate.value, estimate.lower, estimate.upper))


def estimate_sentence(analysis: FrequencyResult) -> str:
    return f"{estimate_clause(analysis)}."


def estimate_clause(analysis: FrequencyResult, *, recommended: bool = False) -> str:
    """State the headline value and its interval, without a full stop."""
    estimate, sample, unit = analysis.headline, analysis.sample, analysis.sample.series.unit
    value, lower, upper = (cell.text for cell in estimate_cells(estimate, analysis))
    value = "without limit" if math.isinf(estimate.value) else with_unit(value, unit)
    if estimate.nil:
        value = f"nil, {with_unit(exact(estimate.value), unit)}{' or less' * bool(estimate.value)}"
    percent = estimate.exceedance_percent
    the = "The recommended" if recommended else "The"
    if estimate.return_period >= 5:
        subject = f"{the} {estimate_name(estimate)}"
    elif percent in _DEPENDABLE:
        subject = f"{the} value exceeded {_DEPENDABLE[int(percent)]}"
    else:
        subject = f"{the} value exceeded in {percent_text(percent)} % of years"
    interval = ""
    if estimate.lower is not None and estimate.upper != sample.nil:
        interval = f" ({analysis.request.confidence:g} % interval {lower} to {upper})"
    return f"{subject} is {value}{interval}"


def estimates_table(analysis: FrequencyResult) -> Table:
    sample, estimates, decimals = analysis.sample, analysis.estimates, value_decimals(analysis)
    lower_column, upper_column = limit_columns(analysis.request.confidence)

    def row(each: Estimate) -> dict[Column, Cell]:
        above, below = each.exceedance_percent, 100 - each.exceedance_percent
        note = "extrapolated" if each.extrapolated else ""
        value, lower, upper = estimate_cells(each, analysis)
        cells = {
            EXCEEDANCE_COLUMN: Cell(percent_text(above), above),
            RETURN_PERIOD_COLUMN: period_cell(100 / above),
            Column("value", stacked("Value", sample.series.unit)): value,
        }
        if any(other.extrapolated or other.nil for other in estimates):
            cells[NOTE_COLUMN] = Cell("*" if note else "", export="nil" if each.nil else note)
        if analysis.request.resamples:
            cells[lower_column] = lower
            cells[upper_column] = upper
        if analysis.request.resamples or any(other.standard_error for other in estimates):
            cells[Column("standard_error", "Std.\nerror", export="Standard error")] = number_cell(
                each.standard_error, decimals
            )
        if analysis.model.method == "osa":
            sign = "+" if analysis.request.tail == "high" else "-"
            cells[Column("design_value", f"Design\n({sign}SE)")] = number_cell(each.design_value, decimals)
        cells[Column("non_exceedance", "Non-exc.\n(%)", export="Non-exceedance (%)")] = Cell(
            percent_text(below), below
        )
        low_period = Column(
            "low_return_period", "Return\n(years)", export="Return period of non-exceedance (years)"
        )
        cells[low_period] = period_cell(100 / below)
        return cells

    rows = [row(each) for each in estimates]
    notes = []
    if any(each.extrapolated for each in estimates):
        notes.append(
            f"* Extrapolated: rarer than once in {EXTRAPOLATION_FACTOR * sample.n} years, twice the record."
        )
    figures = [figure for each in estimates for figure in (each.value, each.lower, each.upper)]
    if sample.nil is not None and any(is_nil(figure, sample.nil) for figure in figures):
        notes.append(f"nil: {with_unit(exact(sample.nil), sample.series.unit)} or less.")
    return table_of("estimates", "Estimates", rows, *notes)


def ranked_table(analysis: FrequencyResult) -> Table:
    """Nil years follow the others, without a position."""
    fit, sample, decimals = analysis.fit, analysis.sample, value_decimals(analysis)
    ranked = sorted(zip(sample.years, sample.values, strict=True), key=lambda pair: -pair[1])
    positions: list[float | None] = [*fit.positions[::-1].tolist(), *[None] * fit.nil_count]
    wet = 1 - fit.nil_count / sample.n
    exceedance = Column("exceedance", "Exceedance\n(%)")
    rows = []
    for rank, ((year, value), position) in enumerate(zip(ranked, positions, strict=True), 1):
        row = {
            Column("rank", "Rank"): Cell(str(rank), rank),
            Column("year", "Year"): Cell(str(year), year),
            Column("value", titled("Value", sample.series.unit)): number_cell(value, decimals),
        }
        if position is None:
            row[exceedance] = Cell("nil")
        else:
            row[exceedance] = number_cell(100 * position * wet, 1)
            row[Column("return_period", "Return period\n(years)")] = period_cell(1 / (position * wet))
            if fit.nil_count:
                row[Column("non_nil_exceedance", "Among\nnon-nil (%)")] = number_cell(100 * position, 1)
        rows.append(row)
    return table_of("ranked", "Ranked observations", rows)
