"""The pages and the JSON of the design values."""

from dataclasses import asdict, replace

import numpy as np

from rainbow_tui.analyses.design.compute import Design
from rainbow_tui.analyses.fit.pages import method_phrase, tone_of
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.frequency.charts import frequency_chart
from rainbow_tui.views.frequency.estimates import estimate_sentence, estimates_table
from rainbow_tui.views.frequency.rounding import rounded_cells
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Page, Table
from rainbow_tui.views.page.numbers import percent_text, period_text, readable, stacked
from rainbow_tui.views.page.tables import limit_columns
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance, value_title

_MOST_ROWS = 6


def basis(design: Design) -> str:
    """What the values rest on, in one sentence."""
    sample = design.analysis.sample
    kind = "means" if sample.series.statistic == "mean" else design.kind
    nil = f" ({sample.nil_count} nil)" * bool(sample.nil_count)
    return f"From {sample.n} yearly {kind}{nil}, by {method_phrase(design.analysis)}."


def _short_table(design: Design) -> Table:
    """Narrow enough to stand beside the curve. Of a long list, the headline and its neighbours."""
    analysis = design.analysis
    sample, request, estimates = analysis.sample, analysis.request, analysis.estimates
    start = max(min(estimates.index(analysis.headline) - 2, len(estimates) - _MOST_ROWS), 0)
    shown = estimates[start : start + _MOST_ROWS]

    def row(each: Estimate) -> tuple[Cell, ...]:
        mark = "*" * each.extrapolated
        if request.return_periods:
            asked = Cell(mark + period_text(each.return_period), each.return_period)
        else:
            asked = Cell(mark + percent_text(each.exceedance_percent), each.exceedance_percent)
        return asked, *rounded_cells(each, sample.nil)

    value = stacked(
        "Low" if request.tail == "low" and request.return_periods else "Value", sample.series.unit
    )
    columns = (
        Column("return_period", "Return\n(years)")
        if request.return_periods
        else Column("exceedance", "Exceed.\n(%)"),
        Column("value", value),
        *limit_columns(request.confidence),
    )
    notes = [f"* Past {EXTRAPOLATION_FACTOR * sample.n} years: extrapolated."] * any(
        each.extrapolated for each in shown
    )
    notes += [f"{len(shown)} of the {len(estimates)} asked for."] * (len(shown) < len(estimates))
    return Table("estimates", "Design values", columns, tuple(map(row, shown)), tuple(notes), captioned=False)


def _curve(analysis: FrequencyResult) -> Chart:
    """Against what was asked: return periods would squeeze the dry half of the years into a corner."""
    if analysis.request.return_periods or analysis.simulation is None:
        return frequency_chart(analysis)
    fit, confidence = analysis.fit, analysis.request.confidence
    percents = np.linspace(2, 98, 49)
    fitted = fit.law.value_at(percents / 100)
    lower, upper = analysis.simulation.value_limits(percents / 100, confidence)
    ranked = np.sort(analysis.sample.values)
    positions = 100 * POSITIONS[fit.model.position].exceedance(len(ranked))
    layers = (
        array_layer("points", "observed", positions, ranked),
        array_layer("line", "fitted", percents, fitted, 1),
        array_layer("band", f"{confidence:g} % interval", percents, lower, 1, y2=upper),
    )
    low, high = min(ranked[0], fitted[-1]).item(), max(ranked[-1], fitted[0]).item()
    margin = (high - low) * 0.02
    y = Axis(value_title(analysis.sample.series), limits=(low - margin, high + margin))
    return Chart("Frequency curve", Axis("Exceedance (%)", limits=(0, 100)), y, layers)


def _page(title: str, design: Design, *blocks: Block) -> Page:
    analysis = design.analysis
    verdict = f"{estimate_sentence(analysis)} {basis(design)}"
    return Page(title, verdict, tone_of(analysis), blocks, in_force(analysis.sample), design.warnings)


def design_page(design: Design) -> Page:
    """For one screen."""
    return _page("Design values", design, _short_table(design), _curve(design.analysis))


def whole_page(design: Design) -> Page:
    """For text, CSV and reports: every estimate, and where the values came from."""
    analysis, series = design.analysis, design.analysis.sample.series
    table = replace(estimates_table(analysis), title="Design values")
    return _page(
        readable(series.description) or "Design values", design, table, _curve(analysis), *provenance(series)
    )


def design_data(design: Design) -> JsonData:
    analysis = design.analysis
    return (
        sample_data(analysis.sample)
        | request_data(analysis.request)
        | {
            "kind": design.kind,
            "basis": basis(design),
            "estimates": [asdict(estimate) for estimate in analysis.estimates],
        }
    )
