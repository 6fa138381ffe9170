"""The comparison of models."""

import math
from collections.abc import Sequence

from rainbow_tui.engine.frequency.analysis import Analysis
from rainbow_tui.engine.frequency.choices import LABELS, model_label
from rainbow_tui.engine.frequency.compare import RANKINGS, Candidate, Comparison
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name
from rainbow_tui.engine.frequency.fit import upper_bound
from rainbow_tui.engine.frequency.goodness import FEWEST_TESTED
from rainbow_tui.views.frequency.charts import overlay_chart
from rainbow_tui.views.frequency.estimates import estimate_cells, estimate_sentence
from rainbow_tui.views.frequency.lmoment_diagram import lmoment_chart
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table, Tone
from rainbow_tui.views.page.numbers import (
    NO_VALUE,
    decimals_for,
    number,
    number_cell,
    p_value_cell,
    readable,
    titled,
)
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance

_OVERLAID = 4


_STATUS_NOTES = {
    "bound": "the model's range leaves out a value that was observed.",
    "apart": "the tests pass it, but its value lies outside the recommended interval.",
}


def recommendation(comparison: Comparison) -> str:
    """The recommended answer, and what the classical models say to it."""
    best, acceptable = comparison.recommended, comparison.acceptable
    if best is None:
        return f"{len(comparison.sample.non_nil)} values are too few for a recommended answer."
    answer = estimate_sentence(best).replace("The ", "The recommended ", 1)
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
    label = model_label(candidate.model, method=False)
    twins = [each for each in comparison.candidates if model_label(each.model, method=False) == label]
    return f"{label}, {candidate.model.method}" if len(twins) > 1 else label.replace("square root", "sqrt")


def _evidence(analysis: Analysis, comparison: Comparison) -> dict[Column, Cell]:
    """A narrow screen keeps the design value, the tests and the column ranked by."""
    decimals, found = decimals_for(comparison.sample.values), analysis.indicators
    design = analysis.headline

    def column(title: str, ranking: str = "") -> Column:
        return Column(title, optional=ranking != comparison.rank_by)

    def title(estimate: Estimate) -> str:
        return estimate_name(estimate).replace("-year ", "-yr\n").replace("% ", "%\n")

    value, lower, upper = estimate_cells(design, analysis)
    cells = {
        Column(title(design)): value,
        Column("AD\np"): p_value_cell(analysis.tests["anderson_darling"].best_p_value),
        Column("KS\np"): p_value_cell(analysis.tests["kolmogorov_smirnov"].best_p_value),
        Column("AIC"): number_cell(found.aic, 1),
        column("RMSE", "rmse"): number_cell(found.rmse, decimals + 1),
        column("D-\nindex", "d-index"): number_cell(found.d_index, 2),
    }
    for other in analysis.estimates:
        cells.setdefault(
            Column(title(other), optional=other is not design), estimate_cells(other, analysis)[0]
        )
    if comparison.request.resamples:
        period = title(design).split("\n")[0]
        cells[column(f"{period}\nlower")] = lower
        cells[column(f"{period}\nupper")] = upper
    cells[column("CC", "cc")] = number_cell(found.correlation, 3)
    cells[column("Effic.\n(%)", "efficiency")] = number_cell(found.efficiency, 1)
    cells[column("χ²\np")] = p_value_cell(analysis.tests["chi_square"].best_p_value)
    return cells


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
    fitted = comparison.fitted
    evidence_columns = list(_evidence(fitted[0], comparison)) if fitted else []
    rows, notes = [], []
    for candidate in comparison.candidates:
        label, status = _label(candidate, comparison), _status(candidate, comparison)
        if candidate.analysis:
            evidence = list(_evidence(candidate.analysis, comparison).values())
        else:
            evidence = [Cell(NO_VALUE)] * len(evidence_columns)
            notes.append(f"{label}: " + str(candidate.failure))
        method = Cell(LABELS["method"].get(candidate.model.method or "", "Bayesian"))
        rows.append((Cell(label), Cell(status, export=candidate.failure), *evidence, method))
    statuses = {row[1].text for row in rows}
    notes[:0] = [f"{status}: {note}" for status, note in _STATUS_NOTES.items() if status in statuses]
    notes += _bound_notes(comparison)
    columns = (
        Column("Model", numeric=False),
        Column("Fits", numeric=False),
        *evidence_columns,
        Column("Estimator", numeric=False, optional=True),
    )
    return Table(f"Models ranked by {RANKINGS[comparison.rank_by].label}", columns, tuple(rows), tuple(notes))


def _page(title: str, comparison: Comparison, *blocks: Block) -> Page:
    best = comparison.recommended
    tone: Tone = "bad" if best is None or best.rejected else "caution" if best.sample_warnings else "good"
    return Page(
        title, recommendation(comparison), tone, blocks, in_force(comparison.sample), comparison.warnings
    )


def compare_page(comparison: Comparison) -> Page:
    return _page("Compare", comparison, comparison_table(comparison))


def _overlay(comparison: Comparison, chosen: Sequence[Analysis] = ()) -> list[Block]:
    analyses = chosen or comparison.fitted[:_OVERLAID]
    return [overlay_chart(analyses)] if analyses else []


def overlay_page(comparison: Comparison, chosen: Sequence[Analysis] = ()) -> Page:
    """The curves of the chosen models, or of the first few."""
    return _page("Frequency curves", comparison, *_overlay(comparison, chosen))


def lmoment_page(comparison: Comparison) -> Page:
    return _page("L-moment ratio diagram", comparison, lmoment_chart(comparison.sample))


def whole_page(comparison: Comparison) -> Page:
    sample = comparison.sample
    blocks = (
        comparison_table(comparison),
        *_overlay(comparison),
        lmoment_chart(sample),
        *provenance(sample.series),
    )
    return _page(readable(sample.series.description) or "Compare", comparison, *blocks)
