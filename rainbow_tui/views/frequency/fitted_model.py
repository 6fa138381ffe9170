"""Build what several analyses show of one fitted model: its estimates, its fit and its parameters."""

import math
from dataclasses import asdict, replace

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import MODEL_LABELS, model_label
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name
from rainbow_tui.engine.frequency.fit import upper_bound
from rainbow_tui.engine.frequency.goodness import FEWEST_TESTED, rejecting_tests
from rainbow_tui.engine.yearly.kinds import series_kind_of
from rainbow_tui.views.estimates import EstimatePresenter, extrapolation_mark, extrapolation_note
from rainbow_tui.views.json_output import JsonData
from rainbow_tui.views.page.blocks import Column, Facts, Table, Tone
from rainbow_tui.views.page.numbers import (
    capitalised,
    exact_text,
    number,
    number_cell,
    p_phrase,
    percent_text,
    with_unit,
)
from rainbow_tui.views.page.tables import (
    NOTE_COLUMN,
    TableRow,
    percent_cell,
    period_cell,
    probability_cells,
    table_of,
)

_DEPENDABLE = {75: "three years in four", 80: "four years in five", 90: "nine years in ten"}
_PARAMETER_LABELS = {
    "boxcox_weight": "Box-Cox weight",
    "mean_ln": "mean of ln",
    "sd_ln": "sd of ln",
    "mean_log10": "mean of log10",
    "sd_log10": "sd of log10",
}
_NON_EXCEEDANCE = Column("non_exceedance", "Non-exc.\n(%)", export="Non-exceedance (%)")
_LOW_PERIOD = Column(
    "low_return_period", "Low return\n(years)", export="Return period of non-exceedance (years)"
)
LOW_TAIL_COLUMNS = (_NON_EXCEEDANCE.id, _LOW_PERIOD.id)


def headline_clause(analysis: FrequencyResult, *, recommended: bool = False) -> str:
    """State a fitted model's leading estimate and its interval, without a full stop."""
    estimate, presenter = analysis.headline, EstimatePresenter.for_fit(analysis)
    or_less = " or less" if estimate.value else ""
    as_nil = f"nil, {with_unit(exact_text(estimate.value), presenter.unit)}{or_less}"
    answer = presenter.with_interval(estimate, as_nil if estimate.nil else "")
    percent = estimate.exceedance_percent
    if estimate.return_period >= 5:
        name = estimate_name(estimate)
    elif percent in _DEPENDABLE:
        name = f"value exceeded {_DEPENDABLE[int(percent)]}"
    else:
        name = f"value exceeded in {percent_text(percent)} % of years"
    return f"The recommended {name} is {answer}" if recommended else f"The {name} is {answer}"


def estimates_table(analysis: FrequencyResult) -> Table:
    """Tabulate a fitted model's estimates, with their probabilities, limits and standard errors."""
    sample, estimates, request = analysis.sample, analysis.estimates, analysis.request
    presenter = EstimatePresenter.for_fit(analysis)

    def estimate_row(each: Estimate) -> TableRow:
        above, below = each.exceedance_percent, 100 - each.exceedance_percent
        cells = probability_cells(above, 100 / above) | presenter.value_cell(each)
        if any(other.extrapolated or other.nil for other in estimates):
            cells |= extrapolation_mark(each)
        if each.nil:
            cells[NOTE_COLUMN] = replace(cells[NOTE_COLUMN], export="nil")
        if request.resamples:
            cells |= presenter.limit_cells(each)
        if request.resamples or any(other.standard_error for other in estimates):
            cells |= presenter.error_cell(each)
        if analysis.model.method == "osa":
            title = "Design\n(+SE)" if request.tail == "high" else "Design\n(-SE)"
            cells[Column("design_value", title)] = number_cell(each.design_value, presenter.data_decimals)
        return cells | {_NON_EXCEEDANCE: percent_cell(below), _LOW_PERIOD: period_cell(100 / below)}

    notes = [extrapolation_note(estimates, sample.n)]
    figures = [figure for each in estimates for figure in (each.value, each.lower, each.upper)]
    if sample.nil is not None and any(map(presenter.is_nil, figures)):
        notes.append(f"nil: {with_unit(exact_text(sample.nil), presenter.unit)} or less.")
    return table_of("estimates", "Estimates", [estimate_row(each) for each in estimates], *notes)


def model_title(analysis: FrequencyResult) -> str:
    model = analysis.model
    shift = f", constant {exact_text(model.constant)}" if model.constant else ""
    return capitalised(model_label(model)) + shift


def model_sentence(analysis: FrequencyResult) -> str:
    """Name the model in the line under a verdict."""
    if analysis.model.is_recommended:
        return "It is fitted by the recommended method, as in Design values."
    return f"The model is {model_title(analysis)}."


def fit_tone(analysis: FrequencyResult) -> Tone:
    if analysis.rejected:
        return "bad"
    if analysis.simulation is None:
        return "neutral"
    return "caution" if analysis.model_warnings or analysis.outside_recommended else "good"


def overall_tone(analysis: FrequencyResult) -> Tone:
    """Choose the tone of a fitted model's verdict, from its fit and the warnings about its sample."""
    tone = fit_tone(analysis)
    return "caution" if tone == "good" and analysis.sample_warnings else tone


def fit_sentence(analysis: FrequencyResult) -> str:
    """Name the fitted model in a sentence, with its R² and whether it fits."""
    if rejecting := rejecting_tests(analysis.tests):
        p_value = min(analysis.tests[name].best_p_value or 1 for name in rejecting)
        outcome = f"{'does not fit' if analysis.rejected else 'a doubtful fit'} ({p_phrase(p_value)})"
    elif len(analysis.fit.values) < FEWEST_TESTED:
        outcome = "too few values to tell whether it fits"
    elif analysis.simulation:
        outcome = "fits"
    else:
        outcome = "tests to follow" if analysis.needs_simulation else "not rejected by the textbook tests"
    return f"{model_title(analysis)}: R² {number(analysis.indicators.r_squared, 3)}, {outcome}."


def recommended_method_text(analysis: FrequencyResult) -> str:
    """Name the Bayesian model, or the average of two, that the recommended method came to."""
    weight = analysis.fit.parameters["boxcox_weight"]
    family = "GEV" if series_kind_of(analysis.sample.series) == "maxima" else "shifted log-normal"
    if 0.005 < weight < 0.995:
        return f"a Bayesian average of {family} ({100 - 100 * weight:.0f} %) and Box-Cox normal"
    return f"a Bayesian {'Box-Cox normal' if weight > 0.5 else family}"


def parameter_label(name: str) -> str:
    """Name a distribution's parameter for people. JSON and CSV keep the name that it has in the code."""
    return _PARAMETER_LABELS.get(name) or name.replace("_", " ")


def model_facts(analysis: FrequencyResult) -> Facts:
    """List what someone needs to repeat a fit: its model, parameters, plotting positions and intervals."""
    fit, model, request = analysis.fit, analysis.model, analysis.request
    parameters = ", ".join(
        f"{parameter_label(name)} {number(value, digits=5)}" for name, value in fit.parameters.items()
    )
    groups = f", groups of {model.group_size}" if model.method == "osa" else ""
    facts = {"Fitted": model_title(analysis) + groups}
    if model.is_recommended:
        facts |= {"Method": recommended_method_text(analysis), "Posterior medians": parameters}
        intervals = f"{request.confidence:g} % of the posterior, whatever the seed"
    else:
        scale = "" if model.transform == "none" else " (of the transformed values)"
        facts["Parameters"] = parameters + scale
        if note := fit.fitted.distribution.convention:
            facts["Convention"] = note
        intervals = f"{request.confidence:g} %, from {request.resamples} resamples with seed {request.seed}"
    if math.isfinite(bound := upper_bound(fit)):
        facts["Upper bound"] = with_unit(number(bound), analysis.sample.series.unit)
    facts["Plotting positions"] = MODEL_LABELS["position"][model.position]
    if fit.nil_count:
        share = number(100 * fit.nil_count / analysis.sample.n, 1)
        facts["Nil share"] = f"{share} %; the other {len(fit.values)} values are fitted"
    facts["Intervals"] = intervals if request.resamples else "not asked for"
    return Facts("Model", tuple(facts.items()))


def fitted_model_json(analysis: FrequencyResult) -> JsonData:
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
