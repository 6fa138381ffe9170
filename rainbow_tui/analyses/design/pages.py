"""Build the pages and the JSON of the design values."""

from dataclasses import asdict, replace

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION, extrapolation_warnings
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.engine.yearly.kinds import series_kind_of
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.frequency.charts import frequency_chart, interval_band
from rainbow_tui.views.frequency.fitted_model import (
    estimates_table,
    headline_clause,
    overall_tone,
    recommended_method_text,
)
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.axes import array_layer, padded_axis
from rainbow_tui.views.page.blocks import Axis, Chart, Page, Table
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    RETURN_PERIOD_COLUMN,
    TableRow,
    probability_cells,
    table_of,
)
from rainbow_tui.views.yearly.series import value_title, with_title_and_notes
from rainbow_tui.views.yearly.settings_line import settings_line

_MOST_ROWS = 6


def _record_and_method_sentence(analysis: FrequencyResult) -> str:
    sample = analysis.sample
    kind = "means" if sample.series.statistic == "mean" else series_kind_of(sample.series)
    nil = f" ({sample.nil_count} nil)" if sample.nil_count else ""
    return f"From {sample.n} yearly {kind}{nil}, by {recommended_method_text(analysis)}."


def _short_table(analysis: FrequencyResult) -> Table:
    """Tabulate the leading design value and its neighbours, narrowly enough to stand beside the curve."""
    request, estimates, presenter = analysis.request, analysis.estimates, EstimatePresenter.for_fit(analysis)
    start = max(min(estimates.index(analysis.headline) - 2, len(estimates) - _MOST_ROWS), 0)
    shown = estimates[start : start + _MOST_ROWS]
    title = "Low" if request.tail == "low" and request.return_periods else "Value"
    column = RETURN_PERIOD_COLUMN if request.return_periods else EXCEEDANCE_COLUMN

    def design_value_row(each: Estimate) -> TableRow:
        asked = probability_cells(each.exceedance_percent, each.return_period)[column]
        starred = replace(asked, text=f"*{asked.text}") if each.extrapolated else asked
        # A copy for a spreadsheet is headed as the screen is.
        cells = {replace(column, export=None): starred}
        return cells | presenter.value_cell(each, title) | presenter.limit_cells(each)

    notes = []
    if any(each.extrapolated for each in shown):
        notes.append(f"* Past {EXTRAPOLATION_FACTOR * analysis.sample.n} years: extrapolated.")
    if len(shown) < len(estimates):
        notes.append(f"{len(shown)} of the {len(estimates)} asked for.")
    table = table_of("estimates", "Design values", map(design_value_row, shown), *notes)
    return replace(table, captioned=False)


def _design_curve_chart(analysis: FrequencyResult) -> Chart:
    """Chart the values against what was asked: return periods would squeeze the dry years into a corner."""
    if analysis.request.return_periods or analysis.simulation is None:
        return frequency_chart(analysis)
    fit, confidence = analysis.fit, analysis.request.confidence
    percents = np.linspace(2, 98, 49)
    fitted = fit.fitted.value_at(percents / 100)
    lower, upper = analysis.simulation.value_limits(percents / 100, confidence)
    ranked = np.sort(analysis.sample.values)
    positions = 100 * POSITIONS[fit.model.position].exceedance(len(ranked))
    layers = (
        array_layer("points", "observed", positions, ranked),
        array_layer("line", "fitted", percents, fitted, 1),
        interval_band(analysis.request, percents, lower, upper),
    )
    low, high = min(ranked[0], fitted[-1]).item(), max(ranked[-1], fitted[0]).item()
    y = padded_axis(value_title(analysis.sample.series), low, high)
    return Chart("Frequency curve", Axis("Exceedance (%)", limits=(0, 100)), y, layers)


def design_screen_page(analysis: FrequencyResult) -> Page:
    """Build the page that fits the design values and their curve on one screen."""
    verdict = f"{headline_clause(analysis)}. {_record_and_method_sentence(analysis)}"
    blocks = _short_table(analysis), _design_curve_chart(analysis)
    # Only the headline is warned of as an extrapolation, since the table marks the rest.
    warnings = [each for each in analysis.warnings if each.code != EXTRAPOLATION]
    warnings += extrapolation_warnings(analysis.sample, [analysis.headline])
    line = settings_line(analysis.sample)
    return Page("Design values", verdict, overall_tone(analysis), blocks, line, tuple(warnings))


def whole_result_page(analysis: FrequencyResult) -> Page:
    page, table = design_screen_page(analysis), replace(estimates_table(analysis), title="Design values")
    return with_title_and_notes(replace(page, blocks=(table, *page.charts)), analysis.sample.series)


def design_json(analysis: FrequencyResult) -> JsonData:
    return {
        **sample_and_request_json(analysis.sample, analysis.request),
        "kind": series_kind_of(analysis.sample.series),
        "basis": _record_and_method_sentence(analysis),
        "estimates": [asdict(estimate) for estimate in analysis.estimates],
    }
