"""The pages of a frequency analysis."""

import math
from collections.abc import Callable
from dataclasses import asdict
from functools import partial

import numpy as np

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import LABELS, model_label
from rainbow_tui.engine.frequency.fit import upper_bound
from rainbow_tui.engine.frequency.goodness import (
    FEWEST_TESTED,
    LEVELS,
    TEST_LABELS,
    FitTest,
    histogram,
    rejecting_tests,
)
from rainbow_tui.engine.yearly.kinds import kind_of
from rainbow_tui.views.frequency import charts as fit_charts
from rainbow_tui.views.frequency.estimates import (
    estimate_sentence,
    estimates_table,
    ranked_table,
    value_decimals,
)
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.blocks import Block, Cell, Chart, Column, Facts, Page, Table, Tone
from rainbow_tui.views.page.numbers import (
    NO_VALUE_CELL,
    capitalised,
    exact,
    number,
    number_cell,
    p_phrase,
    p_value_cell,
    readable,
    with_unit,
)
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance, statistics_facts

PLOTS: dict[str, tuple[str, Callable[[FrequencyResult], Chart]]] = {
    "paper": ("Probability paper", fit_charts.probability_chart),
    "linear": ("Linear axes", partial(fit_charts.probability_chart, linear=True)),
    "curve": ("Frequency curve", fit_charts.frequency_chart),
    "cdf": ("Fitted and empirical CDF", fit_charts.cdf_chart),
    "years": ("Recorded and predicted by year", fit_charts.by_year_chart),
}


def model_title(analysis: FrequencyResult) -> str:
    model = analysis.model
    shift = f", constant {exact(model.constant)}" if model.constant else ""
    return capitalised(model_label(model)) + shift


def fit_tone(analysis: FrequencyResult) -> Tone:
    if analysis.rejected:
        return "bad"
    if analysis.simulation is None:
        return "neutral"
    return "caution" if analysis.model_warnings or analysis.disputed else "good"


def tone_of(analysis: FrequencyResult) -> Tone:
    tone = fit_tone(analysis)
    return "caution" if tone == "good" and analysis.sample_warnings else tone


def fit_sentence(analysis: FrequencyResult) -> str:
    """The model, and whether it fits."""
    opening = f"{model_title(analysis)}: R² {number(analysis.indicators.r_squared, 3)}"
    if rejecting := rejecting_tests(analysis.tests):
        p_value = min(analysis.tests[name].best_p_value or 1 for name in rejecting)
        return (
            f"{opening}, {'does not fit' if analysis.rejected else 'a doubtful fit'} ({p_phrase(p_value)})."
        )
    if len(analysis.fit.values) < FEWEST_TESTED:
        return f"{opening}, too few values to tell whether it fits."
    if analysis.simulation:
        return f"{opening}, fits."
    return (
        f"{opening}, tests to follow."
        if analysis.pending
        else f"{opening}, not rejected by the textbook tests."
    )


def _page(title: str, verdict: str, analysis: FrequencyResult, *blocks: Block) -> Page:
    return Page(title, verdict, tone_of(analysis), blocks, in_force(analysis.sample), analysis.warnings)


def summary_page(analysis: FrequencyResult) -> Page:
    """No evidence: for beside the choices of the model."""
    return _page("Frequency analysis", f"{fit_sentence(analysis)} {estimate_sentence(analysis)}", analysis)


def plot_page(analysis: FrequencyResult, view: str = "paper") -> Page:
    """`view` is a key of PLOTS."""
    chart = PLOTS[view][1](analysis)
    return _page(chart.title, fit_sentence(analysis), analysis, chart)


def histogram_page(analysis: FrequencyResult) -> Page:
    return _page("Histogram", fit_sentence(analysis), analysis, fit_charts.histogram_chart(analysis))


def classes_page(analysis: FrequencyResult) -> Page:
    test = analysis.tests["chi_square"]
    if test.statistic is None:
        finding = "too few classes of five values for a χ² test"
    else:
        finding = f"χ² {number(test.statistic, 2)} on these classes, {p_phrase(test.best_p_value)}"
    chart = fit_charts.classes_chart(analysis)
    return _page(chart.title, f"{model_title(analysis)}: {finding}.", analysis, chart)


def table_page(analysis: FrequencyResult) -> Page:
    verdict = f"{estimate_sentence(analysis)} {fit_sentence(analysis)}"
    return _page("Probability table", verdict, analysis, estimates_table(analysis))


def ranked_page(analysis: FrequencyResult) -> Page:
    position = LABELS["position"][analysis.model.position]
    verdict = f"The {analysis.sample.n} values from the largest down, with {position} plotting positions."
    return _page("Ranked observations", verdict, analysis, ranked_table(analysis))


def _test_row(name: str, test: FitTest) -> tuple[Cell, ...]:
    p_value = test.best_p_value
    if p_value is None:
        return Cell(TEST_LABELS[name]), Cell("not possible"), *[NO_VALUE_CELL] * (2 + len(LEVELS))
    label = TEST_LABELS[name] + (f" ({test.degrees_of_freedom} df)" if test.degrees_of_freedom else "")
    return (
        Cell(label),
        number_cell(test.statistic, 3),
        p_value_cell(test.p_value),
        p_value_cell(test.p_value_corrected),
        *(Cell("reject" if p_value <= level else "pass") for level in LEVELS),
    )


def tests_table(analysis: FrequencyResult) -> Table:
    columns = (
        Column("test", "Test", numeric=False),
        Column("statistic", "Statistic"),
        Column("textbook_p", "Textbook\np"),
        Column("corrected_p", "Corrected\np"),
        *(Column(f"at_{level}", f"At\n{level:.2f}") for level in LEVELS),
    )
    if analysis.simulation:
        notes = ["Verdicts use the corrected p, which allows for the fitted parameters."]
    else:
        notes = ["Verdicts use the textbook p, which passes too many models fitted to the sample."]
    if analysis.tests["chi_square"].statistic is None:
        notes.append("χ² is not possible: classes of at least five values leave no degree of freedom.")
    rows = tuple(_test_row(name, test) for name, test in analysis.tests.items())
    return Table("fit_tests", "Goodness of fit", columns, rows, tuple(notes))


def classes_table(analysis: FrequencyResult) -> Table:
    decimals, rows = value_decimals(analysis), []
    for each in histogram(analysis.fit):
        edges = analysis.fit.law.untransformed(np.array([each.lower, each.upper])).tolist()
        counts = number_cell(each.observed, 0), number_cell(each.expected, 1)
        rows.append((*(number_cell(edge, decimals) for edge in edges), *counts))
    columns = (
        Column("from", "From"),
        Column("to", "To"),
        Column("observed", "Observed"),
        Column("expected", "Expected"),
    )
    return Table("classes", "Classes of the χ² test", columns, tuple(rows))


def indicator_facts(analysis: FrequencyResult) -> Facts:
    found = analysis.indicators
    items = (
        ("RMSE", with_unit(number(found.rmse), analysis.sample.series.unit)),
        ("Correlation (CC)", number(found.correlation, 3)),
        ("Model efficiency", f"{number(found.efficiency, 1)} %"),
        ("D-index", number(found.d_index, 3)),
        ("AIC", number(found.aic, 1)),
    )
    return Facts("Indicators", items)


def tests_page(analysis: FrequencyResult) -> Page:
    blocks: list[Block] = [tests_table(analysis), indicator_facts(analysis), classes_table(analysis)]
    return _page("Statistical tests", fit_sentence(analysis), analysis, *blocks)


def method_phrase(analysis: FrequencyResult) -> str:
    """What the recommended method came to for these values."""
    weight, maxima = analysis.fit.parameters["boxcox_weight"], kind_of(analysis.sample.series) == "maxima"
    bent = "GEV" if maxima else "shifted log-normal"
    if 0.005 < weight < 0.995:
        return f"a Bayesian average of {bent} ({100 - 100 * weight:.0f} %) and Box-Cox normal"
    return f"a Bayesian {'Box-Cox normal' if weight > 0.5 else bent}"


def model_facts(analysis: FrequencyResult) -> Facts:
    fit, model, request = analysis.fit, analysis.model, analysis.request
    parameters = ", ".join(
        f"{name.replace('_', ' ')} {number(value, digits=5)}" for name, value in fit.parameters.items()
    )
    items = [
        (
            "Fitted",
            model_title(analysis) + (f", groups of {model.group_size}" if model.method == "osa" else ""),
        ),
        ("Parameters", parameters + (" (of the transformed values)" if model.transform != "none" else "")),
    ]
    if model.is_recommended:
        items[1] = ("Posterior medians", parameters)
        items.insert(1, ("Method", method_phrase(analysis)))
    elif note := fit.law.distribution.convention:
        items.append(("Convention", note))
    if math.isfinite(bound := upper_bound(fit)):
        items.append(("Upper bound", with_unit(number(bound), analysis.sample.series.unit)))
    items.append(("Plotting positions", LABELS["position"][model.position]))
    if fit.nil_count:
        share = number(100 * fit.nil_count / analysis.sample.n, 1)
        items.append(("Nil share", f"{share} %; the other {len(fit.values)} values are fitted"))
    simulated = f"{request.confidence:g} %, from {request.resamples} resamples with seed {request.seed}"
    if model.is_recommended:
        simulated = f"{request.confidence:g} % of the posterior, whatever the seed"
    items.append(("Intervals", simulated if request.resamples else "not asked for"))
    return Facts("Model", tuple(items))


def information_page(analysis: FrequencyResult) -> Page:
    facts = model_facts(analysis), statistics_facts(analysis.sample)
    return _page("Information", fit_sentence(analysis), analysis, *facts, *provenance(analysis.sample.series))


def whole_page(analysis: FrequencyResult) -> Page:
    """All of a result that is not a list of the observations."""
    sample = analysis.sample
    return _page(
        readable(sample.series.description) or "Frequency analysis",
        f"{estimate_sentence(analysis)} {fit_sentence(analysis)}",
        analysis,
        estimates_table(analysis),
        fit_charts.probability_chart(analysis),
        fit_charts.frequency_chart(analysis),
        fit_charts.histogram_chart(analysis),
        tests_table(analysis),
        indicator_facts(analysis),
        model_facts(analysis),
        statistics_facts(sample),
        *provenance(sample.series),
    )


def model_data(analysis: FrequencyResult) -> JsonData:
    """The part of a fit that depends on the model."""
    indicators = asdict(analysis.indicators)
    return {
        "model": asdict(analysis.model),
        "parameters": analysis.fit.parameters,
        "r_squared": indicators.pop("r_squared"),
        "fits": not analysis.rejected,
        "estimates": [asdict(estimate) for estimate in analysis.estimates],
        "tests": {name: asdict(test) for name, test in analysis.tests.items()},
        "indicators": indicators,
        "failed_resamples": analysis.simulation.failed if analysis.simulation else 0,
    }


def fit_data(analysis: FrequencyResult) -> JsonData:
    shared = sample_data(analysis.sample) | request_data(analysis.request)
    return shared | model_data(analysis)
