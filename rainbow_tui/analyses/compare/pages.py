"""The comparison of models."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace

from rainbow_tui.analyses.compare.compute import RANKINGS, Candidate, Comparison
from rainbow_tui.analyses.compare.lmoment_diagram import lmoment_chart
from rainbow_tui.analyses.fit.pages import model_data
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import LABELS, distribution_of, model_label
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.frequency.fit import upper_bound
from rainbow_tui.engine.frequency.goodness import FEWEST_TESTED
from rainbow_tui.views.frequency.charts import overlay_chart
from rainbow_tui.views.frequency.estimates import estimate_cells, estimate_clause
from rainbow_tui.views.json_output import JsonData, notices_data, request_data, sample_data
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table, Tone
from rainbow_tui.views.page.numbers import decimals_for, number, number_cell, p_value_cell, readable, titled
from rainbow_tui.views.page.tables import table_of
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance

_OVERLAID = 4
_VALUE_TITLES = {"common": "{} %\nvalue", "high": "{}-yr\nvalue", "low": "{}-yr\nlow"}
_LIMIT_TITLES = {"common": "{} %", "high": "{}-yr", "low": "{}-yr"}


_STATUS_NOTES = {
    "bound": "the model's range leaves out a value that was observed.",
    "apart": "the tests pass it, but its value lies outside the recommended interval.",
}


def recommendation(comparison: Comparison) -> str:
    """The recommended answer, and what the classical models say to it."""
    best, acceptable = comparison.recommended, comparison.acceptable
    if best is None:
        return f"{len(comparison.sample.non_nil)} values are too few for a recommended answer."
    answer = f"{estimate_clause(best, recommended=True)}."
    if (count := len(best.fit.values)) < FEWEST_TESTED:
        return f"{answer} {count} values cannot choose among the classical models."
    if best.rejected and not acceptable:
        return (
            "No model fits: each is rejected at the 5 % level, rules out an observed value or fails. "
            f"Check the record's homogeneity, its outliers and the nil value. {answer}"
        )
    if not acceptable:
        return f"{answer} No classical model fits."
    if not best.simulation:
        return f"{answer} Classical models that pass the lenient textbook tests: {len(acceptable)}."
    inside = sum(not comparison.is_disputed(each) for each in acceptable)
    return f"{answer} Classical models that fit: {len(acceptable)}, with {inside} inside that interval."


def _status(candidate: Candidate, comparison: Comparison) -> str:
    analysis = candidate.analysis
    if analysis is None:
        return "failed"
    if analysis is comparison.recommended:
        return "no" if analysis.rejected else "best"
    if analysis.rejected:
        return "no"
    if analysis not in comparison.acceptable:
        return "bound"
    if comparison.is_disputed(analysis):
        return "apart"
    return "yes" if analysis.simulation and len(analysis.fit.values) >= FEWEST_TESTED else "untested"


def _label(candidate: Candidate, comparison: Comparison) -> str:
    """The estimator is named only where it tells two rows apart."""
    model = candidate.model
    families = [(each.model.distribution, each.model.transform) for each in comparison.candidates]
    if families.count((model.distribution, model.transform)) > 1:
        return f"{model_label(model, method=False)}, {model.method}"
    if model.transform == "sqrt":
        return f"{distribution_of(model).label} + sqrt"
    return model_label(model, method=False)


def _evidence(analysis: FrequencyResult, comparison: Comparison) -> dict[Column, Cell]:
    """A narrow screen keeps the design value, the tests and the column ranked by."""
    decimals, found = decimals_for(comparison.sample.values), analysis.indicators
    design = analysis.headline

    def indicator(id: str, title: str, ranking: str) -> Column:
        return Column(id, title, optional=ranking != comparison.rank_by)

    def p_value(test: str, title: str, optional: bool = False) -> dict[Column, Cell]:
        return {Column(test, title, optional=optional): p_value_cell(analysis.tests[test].best_p_value)}

    value, lower, upper = estimate_cells(design, analysis)
    cells = {
        Column("value", estimate_name(design, _VALUE_TITLES)): value,
        **p_value("anderson_darling", "AD\np"),
        **p_value("kolmogorov_smirnov", "KS\np"),
        Column("aic", "AIC"): number_cell(found.aic, 1),
        indicator("rmse", "RMSE", "rmse"): number_cell(found.rmse, decimals + 1),
        indicator("d_index", "D-\nindex", "d-index"): number_cell(found.d_index, 2),
    }
    for other in analysis.estimates:
        if other.exceedance_percent != design.exceedance_percent:
            title = estimate_name(other, _VALUE_TITLES)
            column = Column(f"value_{other.exceedance_percent}", title, optional=True)
            cells[column] = estimate_cells(other, analysis)[0]
    if comparison.request.resamples:
        period = estimate_name(design, _LIMIT_TITLES)
        cells[Column("lower", f"{period}\nlower", optional=True)] = lower
        cells[Column("upper", f"{period}\nupper", optional=True)] = upper
    cells[indicator("correlation", "CC", "cc")] = number_cell(found.correlation, 3)
    cells[indicator("efficiency", "Effic.\n(%)", "efficiency")] = number_cell(found.efficiency, 1)
    return cells | p_value("chi_square", "χ²\np", optional=True)


def _bound_notes(comparison: Comparison) -> list[str]:
    named = [
        f"{_label(each, comparison)} {number(bound, digits=3)}"
        for each in comparison.candidates
        if each.analysis and math.isfinite(bound := upper_bound(each.analysis.fit))
    ]
    title = titled("Upper bounds", comparison.sample.series.unit)
    return [f"{title}, which a model lets no value pass: {', '.join(named)}."] * bool(named)


def comparison_table(comparison: Comparison) -> Table:
    """A row for each of `comparison.candidates`, in their order."""
    rows, statuses, failures = [], set(), []
    for candidate in comparison.candidates:
        label, status = _label(candidate, comparison), _status(candidate, comparison)
        statuses.add(status)
        row = {
            Column("model", "Model", numeric=False): Cell(f"+ {label}", export=label)
            if candidate.model in comparison.marked
            else Cell(label),
            Column("fits", "Fits", numeric=False): Cell(status, export=candidate.failure),
        }
        if candidate.analysis:
            row |= _evidence(candidate.analysis, comparison)
        else:
            failures.append(f"{label}: " + str(candidate.failure))
        method = Cell(LABELS["method"].get(candidate.model.method or "", "Bayesian"))
        rows.append(row | {Column("estimator", "Estimator", numeric=False, optional=True): method})
    meanings = [f"{status}: {note}" for status, note in _STATUS_NOTES.items() if status in statuses]
    title = f"Models ranked by {RANKINGS[comparison.rank_by].label}"
    return table_of("comparison", title, rows, *meanings, *failures, *_bound_notes(comparison))


def _page(title: str, comparison: Comparison, *blocks: Block) -> Page:
    best = comparison.recommended
    tone: Tone = "bad" if best is None or best.rejected else "caution" if best.sample_warnings else "good"
    return Page(
        title, recommendation(comparison), tone, blocks, in_force(comparison.sample), comparison.warnings
    )


def compare_page(comparison: Comparison) -> Page:
    return _page("Compare", comparison, comparison_table(comparison))


def _overlay(comparison: Comparison, chosen: Sequence[FrequencyResult] = ()) -> list[Block]:
    analyses = (
        chosen
        or [each for each in comparison.fitted if each.model in comparison.marked]
        or comparison.fitted[:_OVERLAID]
    )
    return [overlay_chart(analyses)] if analyses else []


def overlay_page(comparison: Comparison, chosen: Sequence[FrequencyResult] = ()) -> Page:
    """The curves of the chosen models, or of the first few."""
    return _page("Frequency curves", comparison, *_overlay(comparison, chosen))


def lmoment_page(comparison: Comparison) -> Page:
    return _page("L-moment ratio diagram", comparison, lmoment_chart(comparison.sample))


def whole_page(comparison: Comparison) -> Page:
    # The marks are for the screen, and files get the plain names.
    comparison = replace(comparison, marked=frozenset())
    sample = comparison.sample
    blocks = (
        comparison_table(comparison),
        *_overlay(comparison),
        lmoment_chart(sample),
        *provenance(sample.series),
    )
    return _page(readable(sample.series.description) or "Compare", comparison, *blocks)


def compare_data(comparison: Comparison) -> JsonData:

    models = []
    for candidate in comparison.candidates:
        row: JsonData = {
            "model": asdict(candidate.model),
            "parameters": {},
            "r_squared": None,
            "fits": False,
            "estimates": [],
            "tests": {},
            "indicators": {},
            "failed_resamples": 0,
            **notices_data(()),
            "recommended": False,
            "failure": candidate.failure,
        }
        if analysis := candidate.analysis:
            row |= model_data(analysis)
            row |= notices_data(analysis.model_warnings) | {"recommended": analysis is comparison.recommended}
        models.append(row)
    return (
        sample_data(comparison.sample)
        | request_data(comparison.request)
        | {
            "rank_by": comparison.rank_by,
            "recommendation": recommendation(comparison),
            "models": models,
        }
    )
