"""Build the pages and the JSON of the design values."""

from dataclasses import asdict, replace

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION, extrapolation_warnings
from rainbow_tui.engine.yearly.kinds import series_kind_of
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.frequency.charts import exceedance_chart, frequency_chart
from rainbow_tui.views.frequency.fitted_model import (
    LOW_TAIL_COLUMNS,
    estimates_table,
    headline_clause,
    model_facts,
    overall_tone,
    recommended_method_text,
)
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.blocks import Block, Chart, Page, Table
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    RETURN_PERIOD_COLUMN,
    TableRow,
    probability_cells,
    table_of,
)
from rainbow_tui.views.yearly.series import notes_paragraphs, statistics_facts, with_title_and_notes
from rainbow_tui.views.yearly.settings_line import settings_line

_MOST_ROWS = 6


def _record_phrase(analysis: FrequencyResult) -> str:
    """Name the values that an answer rests on, as `33 yearly totals (2 nil)`."""
    sample = analysis.sample
    kind = "means" if sample.series.statistic == "mean" else series_kind_of(sample.series)
    nil = f" ({sample.nil_count} nil)" if sample.nil_count else ""
    return f"{sample.n} yearly {kind}{nil}"


def _trust_sentence(analysis: FrequencyResult) -> str:
    template = "It rests on {record}."
    if analysis.rejected:
        template = "It rests on {record}, which the curve fits badly."
    elif analysis.headline.extrapolated:
        template = "It rests on {record}, which are few for so rare a value."
    return template.format(record=_record_phrase(analysis))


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
    return frequency_chart(analysis) if analysis.request.return_periods else exceedance_chart(analysis)


def _design_page(title: str, analysis: FrequencyResult, *blocks: Block, method: str = "") -> Page:
    verdict = f"{headline_clause(analysis)}. {_trust_sentence(analysis)}"
    # Only the headline is warned of as an extrapolation, since the table marks the rest.
    warnings = [each for each in analysis.warnings if each.code != EXTRAPOLATION]
    warnings += extrapolation_warnings(analysis.sample, [analysis.headline])
    line = settings_line(analysis.sample)
    return Page(title, verdict, overall_tone(analysis), blocks, line, tuple(warnings), method)


def design_screen_page(analysis: FrequencyResult) -> Page:
    """Build the page that fits the design values and their curve on one screen."""
    blocks = _short_table(analysis), _design_curve_chart(analysis)
    method = f"The method is {recommended_method_text(analysis)}."
    return _design_page("Design values", analysis, *blocks, method=method)


def information_page(analysis: FrequencyResult) -> Page:
    """Build the page that says how the design values were made, and from what."""
    sample = analysis.sample
    facts, notes = (model_facts(analysis), statistics_facts(sample)), notes_paragraphs(sample.series.notes)
    return _design_page("Information", analysis, *facts, *notes)


def _whole_table(analysis: FrequencyResult) -> Table:
    """Tabulate every design value. Only files have the probabilities of the tail that was not asked about."""
    table = estimates_table(analysis)
    other_tail = LOW_TAIL_COLUMNS if analysis.request.tail == "high" else ("return_period",)
    columns = tuple(replace(column, for_files_only=column.id in other_tail) for column in table.columns)
    return replace(table, title="Design values", columns=columns)


def whole_result_page(analysis: FrequencyResult) -> Page:
    page, table = design_screen_page(analysis), _whole_table(analysis)
    return with_title_and_notes(replace(page, blocks=(table, *page.charts)), analysis.sample.series)


def design_json(analysis: FrequencyResult) -> JsonData:
    return {
        **sample_and_request_json(analysis.sample, analysis.request),
        "kind": series_kind_of(analysis.sample.series),
        "basis": f"From {_record_phrase(analysis)}, by {recommended_method_text(analysis)}.",
        "estimates": [asdict(estimate) for estimate in analysis.estimates],
    }
