"""Build the pages and the JSON of a comparison of models."""

import math
from dataclasses import asdict, replace

import numpy as np

from rainbow_tui.analyses.compare.compute import RANKINGS, Comparison, ModelCandidate
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.choices import MODEL_LABELS, distribution_of, model_label
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.frequency.fit import upper_bound
from rainbow_tui.engine.frequency.goodness import FEWEST_TESTED
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.engine.numerics.lmoments import sample_lmoments
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.frequency.charts import overlay_chart
from rainbow_tui.views.frequency.fitted_model import fitted_model_json, headline_clause
from rainbow_tui.views.frequency.ratio_diagram import distribution_layer, sample_readings
from rainbow_tui.views.json_output import JsonData, notices_json, sample_and_request_json
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Layer,
    Page,
    Paragraph,
    Table,
    Tone,
)
from rainbow_tui.views.page.numbers import number, number_cell, p_value_cell, titled
from rainbow_tui.views.page.tables import FITS_COLUMN, TableRow, table_of
from rainbow_tui.views.yearly.series import with_title_and_notes
from rainbow_tui.views.yearly.settings_line import settings_line

_MOST_CURVES = 4
_VALUE_TITLES = {"common": "{} %\nvalue", "high": "{}-yr\nvalue", "low": "{}-yr\nlow"}
_LIMIT_TITLES = {"common": "{} %", "high": "{}-yr", "low": "{}-yr"}
_STATUS_NOTES = {
    "bound": "the model's range leaves out a value that was observed.",
    "apart": "the tests pass it, but its value lies outside the recommended interval.",
}


def recommendation_text(comparison: Comparison) -> str:
    """State the recommended answer, and how many classical models fit and agree with it."""
    best, acceptable = comparison.recommended, comparison.acceptable_analyses
    if best is None:
        return f"{len(comparison.sample.non_nil)} values are too few for a recommended answer."
    answer = f"{headline_clause(best, recommended=True)}."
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
    inside = sum(not each.outside_recommended for each in acceptable)
    return f"{answer} Classical models that fit: {len(acceptable)}, with {inside} inside that interval."


def _fit_status(candidate: ModelCandidate, comparison: Comparison) -> str:
    """Return the word that says whether a compared model fits, such as `yes`, `no` or `failed`."""
    analysis = candidate.analysis
    if analysis is None:
        return "failed"
    if analysis.rejected:
        return "no"
    if analysis is comparison.recommended:
        return "best"
    if analysis not in comparison.acceptable_analyses:
        return "bound"
    if analysis.outside_recommended:
        return "apart"
    return "yes" if analysis.simulation and len(analysis.fit.values) >= FEWEST_TESTED else "untested"


def _candidate_label(candidate: ModelCandidate, comparison: Comparison) -> str:
    """Name a compared model, with its estimator only where that tells two rows apart."""
    model = candidate.model
    families = [(each.model.distribution, each.model.transform) for each in comparison.candidates]
    if families.count((model.distribution, model.transform)) > 1:
        return f"{model_label(model, method=False)}, {model.method}"
    if model.transform == "sqrt":
        return f"{distribution_of(model).label} + sqrt"
    return model_label(model, method=False)


def _evidence_cells(analysis: FrequencyResult, comparison: Comparison) -> TableRow:
    """Return a model's values, tests and indicators as cells. A narrow screen keeps the one ranked by."""
    decimals, scores, by = decimals_for(comparison.sample.values), analysis.indicators, comparison.rank_by
    design, presenter = analysis.headline, EstimatePresenter.for_fit(analysis)
    p_cells = {name: p_value_cell(test.best_p_value) for name, test in analysis.tests.items()}
    (value, lower, upper), unit = presenter.cells(design), presenter.unit
    cells = {
        Column("value", estimate_name(design, _VALUE_TITLES), unit=unit): value,
        Column("anderson_darling", "AD\np"): p_cells["anderson_darling"],
        Column("kolmogorov_smirnov", "KS\np"): p_cells["kolmogorov_smirnov"],
        Column("aic", "AIC"): number_cell(scores.aic, 1),
        Column("rmse", "RMSE", optional=by != "rmse", unit=unit): number_cell(scores.rmse, decimals + 1),
        Column("d_index", "D-\nindex", optional=by != "d-index"): number_cell(scores.d_index, 2),
    }
    for other in analysis.estimates:
        if other.exceedance_percent != design.exceedance_percent:
            title = estimate_name(other, _VALUE_TITLES)
            column = Column(f"value_{other.exceedance_percent}", title, optional=True, unit=unit)
            cells[column] = presenter.cells(other)[0]
    if comparison.request.resamples:
        period = estimate_name(design, _LIMIT_TITLES)
        cells[Column("lower", f"{period}\nlower", optional=True, unit=unit)] = lower
        cells[Column("upper", f"{period}\nupper", optional=True, unit=unit)] = upper
    return cells | {
        Column("correlation", "CC", optional=by != "cc"): number_cell(scores.correlation, 3),
        Column("efficiency", "Effic.\n(%)", optional=by != "efficiency"): number_cell(scores.efficiency, 1),
        Column("chi_square", "χ²\np", optional=True): p_cells["chi_square"],
    }


def _upper_bounds_footnote(comparison: Comparison) -> str:
    named = [
        f"{_candidate_label(each, comparison)} {number(bound, digits=3)}"
        for each in comparison.candidates
        if each.analysis and math.isfinite(bound := upper_bound(each.analysis.fit))
    ]
    title = titled("Upper bounds", comparison.sample.series.unit)
    return f"{title}, which a model lets no value pass: {', '.join(named)}." if named else ""


def comparison_table(comparison: Comparison) -> Table:
    """Tabulate the compared models, with a row for each of `comparison.candidates` in their order."""
    rows, statuses, failures = [], set(), []
    for candidate in comparison.candidates:
        label, status = _candidate_label(candidate, comparison), _fit_status(candidate, comparison)
        statuses.add(status)
        name = Cell(f"+ {label}", export=label) if candidate.model in comparison.marked else Cell(label)
        row = {
            Column("model", "Model", numeric=False): name,
            FITS_COLUMN: Cell(status, export=candidate.failure),
        }
        if candidate.analysis:
            row |= _evidence_cells(candidate.analysis, comparison)
        else:
            failures.append(f"{label}: " + str(candidate.failure))
        method = Cell(MODEL_LABELS["method"].get(candidate.model.method or "", "Bayesian"))
        rows.append(row | {Column("estimator", "Estimator", numeric=False, optional=True): method})
    meanings = [f"{status}: {note}" for status, note in _STATUS_NOTES.items() if status in statuses]
    title = f"Models ranked by {RANKINGS[comparison.rank_by].label}"
    return table_of("comparison", title, rows, *meanings, *failures, _upper_bounds_footnote(comparison))


def lmoment_diagram(sample: Sample) -> Chart | Paragraph:
    values = np.array([value for _, value in sample.non_nil])
    if len(values) < 4:
        return Paragraph("The L-moment ratio diagram needs at least four values.")
    moments = sample_lmoments(values)
    skewness, kurtosis = moments.skewness.item(), moments.kurtosis.item()
    across = Axis("L-skewness", limits=(min(-0.1, skewness - 0.1), max(0.5, skewness + 0.1)))
    upward = Axis("L-kurtosis", limits=(min(0.0, kurtosis - 0.05), max(0.35, kurtosis + 0.05)))
    layers: list[Layer] = []
    for distribution in DISTRIBUTIONS.values():
        # Gamma lies on the curve of Pearson III; distributions of logarithms have no place of their own.
        if distribution.logarithmic or (distribution.starts_at_zero and distribution.variate.shape_limits):
            continue
        layer = distribution_layer(distribution.name, 0, across, upward)
        layers.append(replace(layer, style=1 + sum(each.kind == layer.kind for each in layers)))
    point = Layer("points", f"sample ({skewness:.2f}, {kurtosis:.2f})", [skewness], [kurtosis])
    layers.append(point.with_readings(sample_readings({"Sample": (skewness, kurtosis)})))
    return Chart("L-moment ratio diagram", across, upward, tuple(layers))


def _comparison_page(title: str, comparison: Comparison, *blocks: Block) -> Page:
    best = comparison.recommended
    tone: Tone = "bad" if best is None or best.rejected else "caution" if best.sample_warnings else "good"
    verdict = recommendation_text(comparison)
    return Page(title, verdict, tone, blocks, settings_line(comparison.sample), comparison.warnings)


def model_ranking_page(comparison: Comparison) -> Page:
    return _comparison_page("Compare", comparison, comparison_table(comparison))


def overlaid_curves_page(comparison: Comparison) -> Page:
    """Build the page that draws the frequency curves of the marked models, or else of the first few."""
    marked = [each for each in comparison.fitted if each.model in comparison.marked]
    charts = [overlay_chart(marked or comparison.fitted[:_MOST_CURVES])] if comparison.fitted else []
    return _comparison_page("Frequency curves", comparison, *charts)


def lmoment_diagram_page(comparison: Comparison) -> Page:
    return _comparison_page("L-moment ratio diagram", comparison, lmoment_diagram(comparison.sample))


def whole_result_page(comparison: Comparison) -> Page:
    # The marks are for the screen, and files get the plain names.
    comparison = replace(comparison, marked=frozenset())
    blocks = (
        comparison_table(comparison),
        *overlaid_curves_page(comparison).blocks,
        lmoment_diagram(comparison.sample),
    )
    return with_title_and_notes(_comparison_page("Compare", comparison, *blocks), comparison.sample.series)


def _compared_model_json(candidate: ModelCandidate, comparison: Comparison) -> JsonData:
    """Return the JSON of one compared model. One that failed has the same keys, with nothing in them."""
    analysis = candidate.analysis
    unfitted: JsonData = {
        "model": asdict(candidate.model),
        "parameters": {},
        "r_squared": None,
        "fits": False,
        "estimates": [],
        "tests": {},
        "indicators": {},
        "failed_resamples": 0,
    }
    return {
        **(fitted_model_json(analysis) if analysis else unfitted),
        **notices_json(analysis.model_warnings if analysis else ()),
        "recommended": analysis is not None and analysis is comparison.recommended,
        "failure": candidate.failure,
    }


def compare_json(comparison: Comparison) -> JsonData:
    return {
        **sample_and_request_json(comparison.sample, comparison.request),
        "rank_by": comparison.rank_by,
        "recommendation": recommendation_text(comparison),
        "models": [_compared_model_json(candidate, comparison) for candidate in comparison.candidates],
    }
