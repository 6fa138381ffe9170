"""Estimates as a table and as a sentence."""

import math

from rainbow_tui.engine.frequency.analysis import Analysis
from rainbow_tui.engine.frequency.estimates import (
    EXTRAPOLATION_FACTOR,
    Estimate,
    estimate_name,
)
from rainbow_tui.views.frequency.rounding import rounded_cells
from rainbow_tui.views.page.blocks import Cell, Column, Table
from rainbow_tui.views.page.numbers import (
    decimals_for,
    exact,
    number_cell,
    percent_text,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import period_cell, table_of

_DEPENDABLE = {75: "three years in four", 80: "four years in five", 90: "nine years in ten"}


def value_decimals(analysis: Analysis) -> int:
    return decimals_for(analysis.sample.values)


def value_cell(value: float | None, nil: float | None, decimals: int) -> Cell:
    if value is not None and nil is not None and value <= nil:
        return Cell("nil", value)
    if value is not None and math.isinf(value):
        return Cell("no limit")
    return number_cell(value, decimals)


def estimate_cells(estimate: Estimate, analysis: Analysis) -> tuple[Cell, ...]:
    """The value and its limits. A classical model keeps the digits of the data, as RAINBOW has them."""
    nil, decimals = analysis.sample.nil, value_decimals(analysis)
    if analysis.model.is_recommended:
        return rounded_cells(estimate, nil)
    return tuple(value_cell(each, nil, decimals) for each in (estimate.value, estimate.lower, estimate.upper))


def estimate_sentence(analysis: Analysis) -> str:
    estimate, sample, unit = analysis.headline, analysis.sample, analysis.sample.series.unit
    value, lower, upper = (cell.text for cell in estimate_cells(estimate, analysis))
    value = "without limit" if math.isinf(estimate.value) else with_unit(value, unit)
    if estimate.nil:
        value = f"nil, {with_unit(exact(estimate.value), unit)}{' or less' * bool(estimate.value)}"
    percent = estimate.exceedance_percent
    if estimate.return_period >= 5:
        subject = f"The {estimate_name(estimate)}"
    elif percent in _DEPENDABLE:
        subject = f"The value exceeded {_DEPENDABLE[int(percent)]}"
    else:
        subject = f"The value exceeded in {percent_text(percent)} % of years"
    interval = ""
    if estimate.lower is not None and estimate.upper != sample.nil:
        interval = f" ({analysis.request.confidence:g} % interval {lower} to {upper})"
    return f"{subject} is {value}{interval}."


def estimates_table(analysis: Analysis) -> Table:
    sample, estimates, decimals = analysis.sample, analysis.estimates, value_decimals(analysis)
    level = f"{analysis.request.confidence:g} %"

    def row(each: Estimate) -> dict[Column, Cell]:
        above, below = each.exceedance_percent, 100 - each.exceedance_percent
        note = "extrapolated" if each.extrapolated else ""
        value, lower, upper = estimate_cells(each, analysis)
        cells = {
            Column("Exceed.\n(%)", export="Exceedance (%)"): Cell(percent_text(above), above),
            Column("Return\n(years)", export="Return period (years)"): period_cell(100 / above),
            Column(titled("Value", sample.series.unit).replace(" ", "\n", 1)): value,
        }
        if any(other.extrapolated or other.nil for other in estimates):
            cells[Column("", numeric=False, export="Note")] = Cell(
                "*" if note else "", export="nil" if each.nil else note
            )
        if analysis.request.resamples:
            cells[Column(f"Lower\n{level}")] = lower
            cells[Column(f"Upper\n{level}")] = upper
        if analysis.request.resamples or any(other.standard_error for other in estimates):
            cells[Column("Std.\nerror", export="Standard error")] = number_cell(each.standard_error, decimals)
        if analysis.model.method == "osa":
            sign = "+" if analysis.request.tail == "high" else "-"
            cells[Column(f"Design\n({sign}SE)")] = number_cell(each.design_value, decimals)
        cells[Column("Non-exc.\n(%)", export="Non-exceedance (%)")] = Cell(percent_text(below), below)
        low_period = Column("Return\n(years)", export="Return period of non-exceedance (years)")
        cells[low_period] = period_cell(100 / below)
        return cells

    rows = [row(each) for each in estimates]
    notes = []
    if any(each.extrapolated for each in estimates):
        notes.append(
            f"* Extrapolated: rarer than once in {EXTRAPOLATION_FACTOR * sample.n} years, twice the record."
        )
    if sample.nil is not None and any(cell.text == "nil" for cells in rows for cell in cells.values()):
        notes.append(f"nil: {with_unit(exact(sample.nil), sample.series.unit)} or less.")
    return table_of("Estimates", rows, *notes)


def ranked_table(analysis: Analysis) -> Table:
    """Nil years follow the others, without a position."""
    fit, sample, decimals = analysis.fit, analysis.sample, value_decimals(analysis)
    ranked = sorted(zip(sample.years, sample.values, strict=True), key=lambda pair: -pair[1])
    positions: list[float | None] = [*fit.positions[::-1].tolist(), *[None] * fit.nil_count]
    wet = 1 - fit.nil_count / sample.n
    columns = [
        Column("Rank"),
        Column("Year"),
        Column(titled("Value", sample.series.unit)),
        Column("Exceedance\n(%)"),
        Column("Return period\n(years)"),
    ]
    rows = []
    for rank, ((year, value), position) in enumerate(zip(ranked, positions, strict=True), 1):
        cells = [Cell(str(rank), rank), Cell(str(year), year), number_cell(value, decimals)]
        if position is None:
            cells += [Cell("nil"), number_cell(None), number_cell(None)]
        else:
            period = 1 / (position * wet)
            cells += [number_cell(100 * position * wet, 1), period_cell(period)]
            cells += [number_cell(100 * position, 1)] * bool(fit.nil_count)
        rows.append(tuple(cells))
    columns += [Column("Among\nnon-nil (%)")] * bool(fit.nil_count)
    return Table("Ranked observations", tuple(columns), tuple(rows))
