"""The report of a frequency analysis."""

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
from rainbow_tui.engine.yearly.selection import Sample, period_of
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.views.frequency import charts as fit_charts
from rainbow_tui.views.frequency.estimates import (
    estimate_cells,
    estimate_clause,
    estimates_table,
    ranked_table,
)
from rainbow_tui.views.page.blocks import Block, Cell, Facts, Paragraph, Table
from rainbow_tui.views.page.numbers import capitalised, number, period_text, readable, with_unit
from rainbow_tui.views.page.tables import with_columns
from rainbow_tui.views.report.content import Headline, Report, ReportFinding, Section
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import series_chart, statistics_facts

_HEADLINES = 4
# Exceedances in percent, the most used first.
_DESIGN_PERCENTS = (1, 99, 2, 98, 10, 90)
_DEPENDABLE_PERCENTS = (80, 50, 20, 90)
_ALSO_COMPARED = ("rmse", "lower", "upper")
_CHOOSING = (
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
    """`alternative` is the recommended model's answer to the same request, if that is another model."""
    sample = analysis.sample
    record, checks = _record_checks(analysis)
    tone = frequency.fit_tone(analysis)
    fit = ReportFinding("Fit", frequency.fit_sentence(analysis), tone)
    choice = _choice(analysis, comparison, alternative)
    model = (
        replace(frequency.model_facts(analysis), title=""),
        fit_charts.probability_chart(analysis),
        frequency.tests_table(analysis),
        frequency.indicator_facts(analysis),
        fit_charts.histogram_chart(analysis),
    )
    why = (
        Paragraph(compare.recommendation(comparison)),
        Paragraph(_CHOOSING),
        _comparison_table(analysis, comparison),
        *compare.overlay_page(comparison, _overlaid(analysis, comparison)).blocks,
        *compare.lmoment_page(comparison).blocks,
    )
    return Report(
        "Frequency analysis",
        readable(sample.series.description),
        in_force(sample),
        (record, fit, choice),
        tuple(notices),
        (
            Section("Design values", (_estimates_table(analysis), fit_charts.frequency_chart(analysis))),
            Section("Data", (*data, _years(sample), statistics_facts(sample), series_chart(sample))),
            Section("Checks on the record", checks),
            Section("The model and its fit", model),
            Section("Choice of model", why),
        ),
        tuple(_headline(each, analysis) for each in _chief_estimates(analysis.estimates)),
        (Section("Observations", (ranked_table(analysis),)),),
    )


def classical_section(analysis: FrequencyResult) -> Section:
    """What RAINBOW's own pages show while no model is chosen."""
    said = f"For comparison only. {frequency.fit_sentence(analysis)}"
    return Section("The classical default", (Paragraph(said), _estimates_table(analysis)))


def _estimates_table(analysis: FrequencyResult) -> Table:
    """A sheet has room for the headings in full. The tail that was asked for comes first."""
    table = estimates_table(analysis)
    columns = (replace(each, title=each.title and (each.export or each.title)) for each in table.columns)
    table = replace(table, columns=tuple(columns))
    if analysis.request.tail == "high":
        return table
    of_lows, of_highs = ("non_exceedance", "low_return_period"), ("exceedance", "return_period")
    others = [column.id for column in table.columns if column.id not in (*of_lows, *of_highs)]
    return with_columns(table, [*of_lows, *others])


def _chief_estimates(estimates: Sequence[Estimate]) -> list[Estimate]:
    """In the order asked."""
    design = any(each.return_period >= 20 for each in estimates)
    usual = _DESIGN_PERCENTS if design else _DEPENDABLE_PERCENTS

    def rank(each: Estimate) -> tuple[bool, int]:
        matches = (i for i, percent in enumerate(usual) if math.isclose(each.exceedance_percent, percent))
        return each is not headline_estimate(estimates), next(matches, len(usual))

    chosen = sorted(dict.fromkeys(estimates), key=rank)[:_HEADLINES]
    return sorted(chosen, key=estimates.index)


def _headline(estimate: Estimate, analysis: FrequencyResult) -> Headline:
    sample = analysis.sample
    value, lower, upper = (cell.text for cell in estimate_cells(estimate, analysis))
    interval = f"{analysis.request.confidence:g} % interval {lower} to {upper}"
    unit = "" if estimate.nil or math.isinf(estimate.value) else with_unit("", sample.series.unit).strip()
    name = f"Exceeded in {estimate.exceedance_percent:g} % of years"
    if estimate.return_period in analysis.request.return_periods:
        kind = "low" if analysis.request.tail == "low" else "value"
        name = f"{period_text(estimate.return_period)}-year {kind}"
    shown = [interval] * (estimate.lower is not None) + ["extrapolated"] * estimate.extrapolated
    return Headline(name, value, unit, tuple(shown))


def _years(sample: Sample) -> Facts:
    series = sample.series
    first, last = period_of(series, sample.selection)
    left_out = {
        "Missing or incomplete": sample.missing_years,
        "Excluded": sample.excluded,
        "Outside the period": [year for year, _ in series.observed if not first <= year <= last],
    }
    items = [("Used", f"{sample.n} years between {sample.years[0]} and {sample.years[-1]}")]
    items += [(label, year_ranges(years, len(years)) or "none") for label, years in left_out.items()]
    return Facts("Years", tuple(items))


def _record_checks(analysis: FrequencyResult) -> tuple[ReportFinding, tuple[Block, ...]]:
    outliers = Paragraph(_outlier_sentence(analysis.sample))
    try:
        record = check_homogeneity(analysis.sample, analysis.request.seed)
    except FitError as error:
        return ReportFinding("Record", f"Not tested. {error}", "caution"), (Paragraph(str(error)), outliers)
    page = homogeneity.whole_page(record)
    charts = [homogeneity.deviations_chart(record), *[homogeneity.periods_chart(record)] * record.has_break]
    finding = ReportFinding("Record", page.verdict, page.tone)
    return finding, (Paragraph(page.verdict), outliers, homogeneity.tests_table(record), *charts)


def _outlier_sentence(sample: Sample) -> str:
    found = grubbs_beck(sample)
    if found.refusal:
        return found.refusal
    limits = with_unit(f"{number(found.lower_limit)} to {number(found.upper_limit)}", sample.series.unit)
    if years := year_ranges([*found.low, *found.high]):
        return (
            f"Possible outliers, kept in the analysis: {years} (Grubbs-Beck test at 10 %: outside {limits})."
        )
    return f"The Grubbs-Beck test at 10 % finds no outlier: no value fitted lies outside {limits}."


def _choice(
    analysis: FrequencyResult, comparison: Comparison, alternative: FrequencyResult | None
) -> ReportFinding:
    if comparison.recommended is None:
        return ReportFinding("Choice", compare.recommendation(comparison), "bad")
    if alternative is None:
        return ReportFinding(
            "Choice",
            f"This report gives the recommended answer: {frequency.method_phrase(analysis)}.",
            "good",
        )
    theirs = estimate_clause(alternative, recommended=True)
    ours = _headline(analysis.headline, analysis)
    where = (
        ""
        if analysis.recommended is None
        else f", which lies {'outside' if analysis.disputed else 'inside'} that interval"
    )
    return ReportFinding(
        "Choice",
        f"The model used ({model_label(analysis.model)}) is a classical one. {theirs}, against "
        f"{ours.value} here{where}.",
        "caution" if analysis.disputed or analysis.rejected else "neutral",
    )


def _overlaid(analysis: FrequencyResult, comparison: Comparison) -> list[FrequencyResult]:
    """The model used, then the best of the others."""
    return sorted(comparison.fitted, key=lambda each: each.model != analysis.model)[:4]


def _comparison_table(analysis: FrequencyResult, comparison: Comparison) -> Table:
    """Cut to the width of a sheet, with the model used marked."""
    table = compare.comparison_table(comparison)
    kept = [
        column.id
        for column in table.columns
        if column.id in _ALSO_COMPARED or not (column.optional and column.numeric)
    ]
    rows = tuple(
        (Cell(capitalised(row[0].text) + " (used)" * (candidate.model == analysis.model)), *row[1:])
        for candidate, row in zip(comparison.candidates, table.rows, strict=True)
    )
    return with_columns(replace(table, rows=rows), kept)
