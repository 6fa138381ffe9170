"""Build the pages and the JSON of a frequency analysis with one model."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import MODEL_LABELS
from rainbow_tui.engine.frequency.goodness import TEST_LABELS, TEST_LEVELS, FitTest, histogram
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.views.frequency import charts as fit_charts
from rainbow_tui.views.frequency.fitted_model import (
    estimates_table,
    fit_sentence,
    fitted_model_json,
    headline_clause,
    model_facts,
    model_title,
    overall_tone,
)
from rainbow_tui.views.frequency.histograms import chi_square_classes_chart, histogram_chart
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.blocks import Block, Cell, Chart, Column, Facts, Page, Table
from rainbow_tui.views.page.numbers import number, number_cell, p_phrase, p_value_cell, with_unit
from rainbow_tui.views.page.tables import TableRow, period_cell, table_of
from rainbow_tui.views.yearly.series import (
    notes_paragraphs,
    statistics_facts,
    value_title,
    with_title_and_notes,
)
from rainbow_tui.views.yearly.settings_line import settings_line

OTHER_PLOTS: dict[str, Callable[[FrequencyResult], Chart]] = {
    "Linear axes": partial(fit_charts.probability_chart, linear=True),
    "Frequency curve": fit_charts.frequency_chart,
    "Fitted and empirical CDF": fit_charts.fitted_and_empirical_cdf_chart,
    "Recorded and predicted by year": fit_charts.by_year_chart,
}


def _page_of_fit(title: str, verdict: str, analysis: FrequencyResult, *blocks: Block) -> Page:
    return Page(
        title, verdict, overall_tone(analysis), blocks, settings_line(analysis.sample), analysis.warnings
    )


def summary_page(analysis: FrequencyResult) -> Page:
    """Build the page of a fit's verdict and probability plot, to stand beside the choices of the model."""
    verdict = f"{fit_sentence(analysis)} {headline_clause(analysis)}."
    return _page_of_fit("Frequency analysis", verdict, analysis, fit_charts.probability_chart(analysis))


def chart_page(draw: Callable[[FrequencyResult], Chart], analysis: FrequencyResult) -> Page:
    """Build the page that shows one chart of a fitted model under its verdict."""
    chart = draw(analysis)
    return _page_of_fit(chart.title, fit_sentence(analysis), analysis, chart)


def chi_square_classes_page(analysis: FrequencyResult) -> Page:
    test = analysis.tests["chi_square"]
    if test.statistic is None:
        finding = "too few classes of five values for a χ² test"
    else:
        finding = f"χ² {number(test.statistic, 2)} on these classes, {p_phrase(test.best_p_value)}"
    chart = chi_square_classes_chart(analysis)
    return _page_of_fit(chart.title, f"{model_title(analysis)}: {finding}.", analysis, chart)


def estimates_table_page(analysis: FrequencyResult) -> Page:
    verdict = f"{headline_clause(analysis)}. {fit_sentence(analysis)}"
    return _page_of_fit("Probability table", verdict, analysis, estimates_table(analysis))


def ranked_table(analysis: FrequencyResult) -> Table:
    """Tabulate the observations from the largest down. Nil years come last, without a plotting position."""
    fit, sample, decimals = analysis.fit, analysis.sample, decimals_for(analysis.sample.values)
    ranked = sorted(zip(sample.years, sample.values, strict=True), key=lambda pair: -pair[1])
    positions: list[float | None] = [*fit.plotting_positions[::-1].tolist(), *[None] * fit.nil_count]
    wet_share = 1 - fit.nil_count / sample.n
    exceedance = Column("exceedance", "Exceedance\n(%)")
    rows = []
    for rank, ((year, value), position) in enumerate(zip(ranked, positions, strict=True), 1):
        row = {
            Column("rank", "Rank"): number_cell(rank, 0),
            Column("year", "Year"): number_cell(year, 0),
            Column("value", value_title(sample.series)): number_cell(value, decimals),
            exceedance: Cell("nil") if position is None else number_cell(100 * position * wet_share, 1),
        }
        if position is not None:
            row[Column("return_period", "Return period\n(years)")] = period_cell(1 / (position * wet_share))
            if fit.nil_count:
                row[Column("non_nil_exceedance", "Among\nnon-nil (%)")] = number_cell(100 * position, 1)
        rows.append(row)
    return table_of("ranked", "Ranked observations", rows)


def ranked_observations_page(analysis: FrequencyResult) -> Page:
    position = MODEL_LABELS["position"][analysis.model.position]
    verdict = f"The {analysis.sample.n} values from the largest down, with {position} plotting positions."
    return _page_of_fit("Ranked observations", verdict, analysis, ranked_table(analysis))


def _fit_test_row(name: str, test: FitTest) -> TableRow:
    label, statistic = Column("test", "Test", numeric=False), Column("statistic", "Statistic")
    if (p_value := test.best_p_value) is None:
        return {label: Cell(TEST_LABELS[name]), statistic: Cell("not possible")}
    degrees = f" ({test.degrees_of_freedom} df)" if test.degrees_of_freedom else ""
    row = {
        label: Cell(TEST_LABELS[name] + degrees),
        statistic: number_cell(test.statistic, 3),
        Column("textbook_p", "Textbook\np"): p_value_cell(test.p_value),
        Column("corrected_p", "Corrected\np"): p_value_cell(test.p_value_corrected),
    }
    for level in TEST_LEVELS:
        row[Column(f"at_{level}", f"At\n{level:.2f}")] = Cell("reject" if p_value <= level else "pass")
    return row


def goodness_of_fit_table(analysis: FrequencyResult) -> Table:
    if analysis.simulation:
        notes = ["Verdicts use the corrected p, which allows for the fitted parameters."]
    else:
        notes = ["Verdicts use the textbook p, which passes too many models fitted to the sample."]
    if analysis.tests["chi_square"].statistic is None:
        notes.append("χ² is not possible: classes of at least five values leave no degree of freedom.")
    rows = [_fit_test_row(name, test) for name, test in analysis.tests.items()]
    return table_of("fit_tests", "Goodness of fit", rows, *notes)


def _chi_square_classes_table(analysis: FrequencyResult) -> Table:
    decimals, rows = decimals_for(analysis.sample.values), []
    for each in histogram(analysis.fit):
        edges = analysis.fit.fitted.untransformed(np.array([each.lower, each.upper])).tolist()
        counts = number_cell(each.observed, 0), number_cell(each.expected, 1)
        rows.append((*(number_cell(edge, decimals) for edge in edges), *counts))
    columns = tuple(Column(id, id.capitalize()) for id in ("from", "to", "observed", "expected"))
    return Table("classes", "Classes of the χ² test", columns, tuple(rows))


def fit_indicator_facts(analysis: FrequencyResult) -> Facts:
    indicators = analysis.indicators
    items = (
        ("RMSE", with_unit(number(indicators.rmse), analysis.sample.series.unit)),
        ("Correlation (CC)", number(indicators.correlation, 3)),
        ("Model efficiency", f"{number(indicators.efficiency, 1)} %"),
        ("D-index", number(indicators.d_index, 3)),
        ("AIC", number(indicators.aic, 1)),
    )
    return Facts("Indicators", items)


def goodness_of_fit_page(analysis: FrequencyResult) -> Page:
    blocks = (
        goodness_of_fit_table(analysis),
        fit_indicator_facts(analysis),
        _chi_square_classes_table(analysis),
    )
    return _page_of_fit("Statistical tests", fit_sentence(analysis), analysis, *blocks)


def model_information_page(analysis: FrequencyResult) -> Page:
    sample = analysis.sample
    facts, notes = (model_facts(analysis), statistics_facts(sample)), notes_paragraphs(sample.series.notes)
    return _page_of_fit("Information", fit_sentence(analysis), analysis, *facts, *notes)


def whole_result_page(analysis: FrequencyResult) -> Page:
    charts = fit_charts.probability_chart, fit_charts.frequency_chart, histogram_chart
    parts = estimates_table, *charts, goodness_of_fit_table, fit_indicator_facts, model_facts
    blocks = *(make(analysis) for make in parts), statistics_facts(analysis.sample)
    page = replace(estimates_table_page(analysis), title="Frequency analysis", blocks=blocks)
    return with_title_and_notes(page, analysis.sample.series)


def fit_json(analysis: FrequencyResult) -> JsonData:
    return sample_and_request_json(analysis.sample, analysis.request) | fitted_model_json(analysis)
