"""Assemble the report of a frequency analysis."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rainbow_tui.analyses.compare import pages as compare
from rainbow_tui.analyses.compare.compute import Comparison
from rainbow_tui.analyses.fit import pages as frequency
from rainbow_tui.analyses.homogeneity import pages as homogeneity
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate, headline_estimate
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.outliers import grubbs_beck
from rainbow_tui.engine.yearly.selection import Sample, selected_period
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.views.estimates import EstimatePresenter, interval_label
from rainbow_tui.views.frequency import charts as fit_charts
from rainbow_tui.views.frequency.fitted_model import (
    LOW_TAIL_COLUMNS,
    estimates_table,
    fit_sentence,
    fit_tone,
    headline_clause,
    model_facts,
    recommended_method_text,
)
from rainbow_tui.views.frequency.histograms import histogram_chart
from rainbow_tui.views.page.blocks import Block, Cell, Facts, Paragraph, Table
from rainbow_tui.views.page.numbers import capitalised, number, period_text, shown_description, with_unit
from rainbow_tui.views.page.tables import select_columns
from rainbow_tui.views.report.content import Headline, Report, ReportFinding, Section
from rainbow_tui.views.yearly.series import series_chart, statistics_facts
from rainbow_tui.views.yearly.settings_line import settings_line

_MOST_HEADLINES = 4
# These exceedances are in percent, and the most used come first.
_DESIGN_PERCENTS = (1, 99, 2, 98, 10, 90)
_DEPENDABLE_PERCENTS = (80, 50, 20, 90)
_ALSO_COMPARED = ("rmse", "lower", "upper")
_HOW_MODELS_ARE_CHOSEN = (
    "A record can seldom choose among distributions, so the recommended answer averages over "
    "two flexible families by Bayes' rule. The classical models below were fitted to the same values, as "
    "evidence. One fits if the tests (AD: Anderson-Darling, KS: Kolmogorov-Smirnov) do not reject it and it "
    "allows every observed value."
)


def frequency_report(
    analysis: FrequencyResult,
    comparison: Comparison,
    alternative: FrequencyResult | None,
    data: Sequence[Block],
    notices: Sequence[Notice],
) -> Report:
    """Assemble the report of a frequency analysis.

    `alternative` is the recommended model's answer to the same request, if that is another model.
    """
    sample = analysis.sample
    record, checks = _record_checks(analysis)
    fit = ReportFinding("Fit", fit_sentence(analysis), fit_tone(analysis))
    choice = _model_choice_finding(analysis, comparison, alternative)
    model = (
        replace(model_facts(analysis), title=""),
        fit_charts.probability_chart(analysis),
        frequency.goodness_of_fit_table(analysis),
        frequency.fit_indicator_facts(analysis),
        histogram_chart(analysis),
    )
    # The model used is drawn first, then the best of the others.
    overlaid = sorted(comparison.fitted, key=lambda each: each.model != analysis.model)[:4]
    choosing = (
        Paragraph(compare.recommendation_text(comparison)),
        Paragraph(_HOW_MODELS_ARE_CHOSEN),
        _printed_comparison_table(analysis, comparison),
        fit_charts.overlay_chart(overlaid),
        compare.lmoment_diagram(comparison.sample),
    )
    values = _printed_estimates_table(analysis), fit_charts.frequency_chart(analysis)
    years = _years_used_facts(sample), statistics_facts(sample), series_chart(sample)
    return Report(
        "Frequency analysis",
        shown_description(sample.series.description),
        settings_line(sample),
        (record, fit, choice),
        tuple(notices),
        (
            Section("Design values", values),
            Section("Data", (*data, *years)),
            Section("Checks on the record", checks),
            Section("The model and its fit", model),
            Section("Choice of model", choosing),
        ),
        tuple(_headline_figure(each, analysis) for each in _chief_estimates(analysis.estimates)),
        (Section("Observations", (frequency.ranked_table(analysis),)),),
    )


def classical_default_section(analysis: FrequencyResult) -> Section:
    """Build the report's appendix on the model that RAINBOW's own pages show while none is chosen."""
    text = f"For comparison only. {fit_sentence(analysis)}"
    return Section("The classical default", (Paragraph(text), _printed_estimates_table(analysis)))


def _printed_estimates_table(analysis: FrequencyResult) -> Table:
    """Tabulate the estimates for a sheet, with headings in full and the tail that was asked for first."""
    table = estimates_table(analysis)
    columns = (replace(each, title=each.title and (each.export or each.title)) for each in table.columns)
    table = replace(table, columns=tuple(columns))
    if analysis.request.tail == "high":
        return table
    of_lows, of_highs = LOW_TAIL_COLUMNS, ("exceedance", "return_period")
    others = [column.id for column in table.columns if column.id not in (*of_lows, *of_highs)]
    return select_columns(table, [*of_lows, *others])


def _chief_estimates(estimates: Sequence[Estimate]) -> list[Estimate]:
    """Pick the few estimates that head a report, in the order in which they were asked."""
    design = any(each.return_period >= 20 for each in estimates)
    preferred = _DESIGN_PERCENTS if design else _DEPENDABLE_PERCENTS

    def preference_rank(each: Estimate) -> tuple[bool, int]:
        matches = (i for i, percent in enumerate(preferred) if math.isclose(each.exceedance_percent, percent))
        return each is not headline_estimate(estimates), next(matches, len(preferred))

    chosen = sorted(dict.fromkeys(estimates), key=preference_rank)[:_MOST_HEADLINES]
    return sorted(chosen, key=estimates.index)


def _headline_figure(estimate: Estimate, analysis: FrequencyResult) -> Headline:
    """Present an estimate as one of the large figures at the top of a report."""
    presenter, request = EstimatePresenter.for_fit(analysis), analysis.request
    unit = "" if estimate.nil or math.isinf(estimate.value) else with_unit("", presenter.unit).strip()
    name = f"Exceeded in {estimate.exceedance_percent:g} % of years"
    if estimate.return_period in request.return_periods:
        name = f"{period_text(estimate.return_period)}-year {'low' if request.tail == 'low' else 'value'}"
    interval = f"{interval_label(request)} {presenter.limits_text(estimate)}"
    remarks = [] if estimate.lower is None else [interval]
    if estimate.extrapolated:
        remarks.append("extrapolated")
    return Headline(name, presenter.cells(estimate)[0].text, unit, tuple(remarks))


def _years_used_facts(sample: Sample) -> Facts:
    series = sample.series
    first, last = selected_period(series, sample.selection)
    left_out = {
        "Missing or incomplete": sample.missing_years,
        "Excluded": sample.excluded,
        "Outside the period": [year for year, _ in series.observed if not first <= year <= last],
    }
    items = [("Used", f"{sample.n} years between {sample.years[0]} and {sample.years[-1]}")]
    items += [(label, format_year_ranges(years, len(years)) or "none") for label, years in left_out.items()]
    return Facts("Years", tuple(items))


def _record_checks(analysis: FrequencyResult) -> tuple[ReportFinding, tuple[Block, ...]]:
    """Test a record for homogeneity and outliers, and return the report's finding with its evidence."""
    outliers = Paragraph(_outlier_sentence(analysis.sample))
    try:
        record = check_homogeneity(analysis.sample, analysis.request.seed)
    except FitError as error:
        return ReportFinding("Record", f"Not tested. {error}", "caution"), (Paragraph(str(error)), outliers)
    page = homogeneity.whole_result_page(record)
    # The second chart, of two periods, means something only beside a break.
    charts = page.charts if record.has_break else page.charts[:1]
    finding = ReportFinding("Record", page.verdict, page.tone)
    return finding, (Paragraph(page.verdict), outliers, *page.tables, *charts)


def _outlier_sentence(sample: Sample) -> str:
    test = grubbs_beck(sample)
    if test.refusal:
        return test.refusal
    limits = f"{number(test.lower_limit)} to {with_unit(number(test.upper_limit), sample.series.unit)}"
    if years := format_year_ranges([*test.low, *test.high]):
        return (
            f"Possible outliers, kept in the analysis: {years} (Grubbs-Beck test at 10 %: outside {limits})."
        )
    return f"The Grubbs-Beck test at 10 % finds no outlier: no value fitted lies outside {limits}."


def _model_choice_finding(
    analysis: FrequencyResult, comparison: Comparison, alternative: FrequencyResult | None
) -> ReportFinding:
    """Say whether a report's model is the recommended one, and if not, how their answers compare."""
    if comparison.recommended is None:
        return ReportFinding("Choice", compare.recommendation_text(comparison), "bad")
    if alternative is None:
        text = f"This report gives the recommended answer: {recommended_method_text(analysis)}."
        return ReportFinding("Choice", text, "good")
    text = (
        f"The model used ({model_label(analysis.model)}) is a classical one. "
        f"{headline_clause(alternative, recommended=True)}, against "
        f"{_headline_figure(analysis.headline, analysis).value} here"
    )
    if analysis.recommended is not None:
        text += f", which lies {'outside' if analysis.outside_recommended else 'inside'} that interval"
    in_doubt = analysis.outside_recommended or analysis.rejected
    return ReportFinding("Choice", f"{text}.", "caution" if in_doubt else "neutral")


def _printed_comparison_table(analysis: FrequencyResult, comparison: Comparison) -> Table:
    """Cut the comparison of models to the width of a sheet, and mark the model used."""
    table = compare.comparison_table(comparison)
    kept = [
        column.id
        for column in table.columns
        if column.id in _ALSO_COMPARED or not (column.optional and column.numeric)
    ]
    rows = tuple(
        (Cell(capitalised(name.text) + (" (used)" if candidate.model == analysis.model else "")), *others)
        for candidate, (name, *others) in zip(comparison.candidates, table.rows, strict=True)
    )
    return select_columns(replace(table, rows=rows), kept)
