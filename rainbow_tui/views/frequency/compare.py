"""The comparison of models."""

from collections.abc import Sequence

from rainbow_tui.engine.frequency.analysis import Analysis
from rainbow_tui.engine.frequency.choices import LABELS, model_label
from rainbow_tui.engine.frequency.compare import RANKINGS, Candidate, Comparison, aic_of
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, headline_estimate
from rainbow_tui.views.frequency.charts import overlay_chart
from rainbow_tui.views.frequency.estimates import value_cell
from rainbow_tui.views.frequency.lmoment_diagram import lmoment_chart
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table, Tone
from rainbow_tui.views.page.numbers import (
    NO_VALUE,
    decimals_for,
    number,
    number_cell,
    p_value_cell,
    with_unit,
)
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance

_OVERLAID = 4


def recommendation(comparison: Comparison) -> str:
    """One sentence with the model and the reason, and one on how much the choice matters."""
    best, close = comparison.recommended, comparison.closest
    if best is None:
        return (
            "No model fits: each is rejected at the 5 % level, rules out an observed value or fails. "
            "Check the record's homogeneity, its outliers and the nil value."
        )
    passes = "it passes the tests" if best.simulation else "it passes the lenient textbook tests"
    if len(close) == 1:
        reason = f"{passes}, and no other that does is within 2 of its AIC"
    elif aic_of(best) <= min(map(aic_of, close)):
        reason = f"{passes} with the lowest AIC, and no model near it is simpler"
    else:
        reason = f"{passes} and is the simplest of {len(close)} that the data cannot tell apart"
    sentence = f"Use {model_label(best.model)}: {reason}."
    if len(comparison.acceptable) == 1:
        return sentence
    values = [headline_estimate(each.estimates).value for each in comparison.acceptable]
    decimals, unit = decimals_for(comparison.sample.values), comparison.sample.series.unit
    spread = with_unit(f"{number(min(values), decimals)} to {number(max(values), decimals)}", unit)
    return (
        f"{sentence} Models that fit put the {estimate_name(headline_estimate(best.estimates))} at {spread}."
    )


def _status(candidate: Candidate, comparison: Comparison) -> str:
    analysis = candidate.analysis
    if analysis is None:
        return "failed"
    if analysis is comparison.recommended:
        return "best"
    if analysis.rejected:
        return "no"
    if analysis not in comparison.acceptable:
        return "bound"
    return "yes" if analysis.simulation else "untested"


def _label(candidate: Candidate, comparison: Comparison) -> str:
    """The estimator is named only where it tells two rows apart."""
    label = model_label(candidate.model, method=False)
    twins = [each for each in comparison.candidates if model_label(each.model, method=False) == label]
    return f"{label}, {candidate.model.method}" if len(twins) > 1 else label.replace("square root", "sqrt")


def _evidence(analysis: Analysis, comparison: Comparison) -> dict[Column, Cell]:
    """A narrow screen keeps the design value, the tests and the column ranked by."""
    nil, decimals, found = comparison.sample.nil, decimals_for(comparison.sample.values), analysis.indicators
    design = headline_estimate(analysis.estimates)

    def column(title: str, ranking: str = "") -> Column:
        return Column(title, optional=ranking != comparison.rank_by)

    def title(estimate: Estimate) -> str:
        return estimate_name(estimate).replace("-year ", "-yr\n").replace("% ", "%\n")

    cells = {
        Column(title(design)): value_cell(design.value, nil, decimals),
        Column("AD\np"): p_value_cell(analysis.tests["anderson_darling"].best_p_value),
        Column("KS\np"): p_value_cell(analysis.tests["kolmogorov_smirnov"].best_p_value),
        Column("AIC"): number_cell(found.aic, 1),
        column("RMSE", "rmse"): number_cell(found.rmse, decimals + 1),
        column("D-\nindex", "d-index"): number_cell(found.d_index, 2),
    }
    for other in analysis.estimates:
        cells.setdefault(
            Column(title(other), optional=other is not design), value_cell(other.value, nil, decimals)
        )
    if comparison.request.resamples:
        period = title(design).split("\n")[0]
        cells[column(f"{period}\nlower")] = value_cell(design.lower, nil, decimals)
        cells[column(f"{period}\nupper")] = value_cell(design.upper, nil, decimals)
    cells[column("CC", "cc")] = number_cell(found.correlation, 3)
    cells[column("Effic.\n(%)", "efficiency")] = number_cell(found.efficiency, 1)
    cells[column("χ²\np")] = p_value_cell(analysis.tests["chi_square"].best_p_value)
    return cells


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
            notes.append(f"{label}: {candidate.failure}")
        method = Cell(LABELS["method"][candidate.model.method or ""])
        rows.append((Cell(label), Cell(status, export=candidate.failure), *evidence, method))
    if any(row[1].text == "bound" for row in rows):
        notes.insert(0, "bound: the model's range leaves out a value that was observed.")
    columns = (
        Column("Model", numeric=False),
        Column("Fits", numeric=False),
        *evidence_columns,
        Column("Estimator", numeric=False, optional=True),
    )
    return Table(f"Models ranked by {RANKINGS[comparison.rank_by].label}", columns, tuple(rows), tuple(notes))


def _page(title: str, comparison: Comparison, *blocks: Block) -> Page:
    tone: Tone = "bad" if comparison.recommended is None else "good"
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
    return _page(sample.series.description or "Compare", comparison, *blocks)
