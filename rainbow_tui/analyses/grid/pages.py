"""The page, the warnings and the JSON of the design values of a grid."""

import numpy as np

from rainbow_tui.analyses.grid.compute import CellFlag, CellRequest
from rainbow_tui.analyses.grid.summary import GridResult, GridTally
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, NOT_HOMOGENEOUS
from rainbow_tui.engine.checks.values import NEAR_ZERO, SLIPPED_DECIMAL
from rainbow_tui.engine.flood_inputs import format_year_span
from rainbow_tui.engine.frequency.analysis import POOR_FIT
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, is_extrapolated, return_period_of
from rainbow_tui.engine.frequency.record_length import SHORT_RECORD, extrapolation_notice
from rainbow_tui.engine.messages import count_with_noun, join_messages, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.views.estimates import EstimatePresenter, interval_label
from rainbow_tui.views.json_output import JsonData, notices_json
from rainbow_tui.views.page.blocks import Block, Column, Facts, Map, Page, Paragraph, Table, Tone
from rainbow_tui.views.page.numbers import capitalised, decimals_for, titled
from rainbow_tui.views.page.tables import percent_cell, period_cell

_SUMMARIES = ("lowest", "mean", "highest")
_FLAG_MEANINGS = {
    CellFlag.NO_DATA: "no usable year, as in the sea",
    CellFlag.FIT_FAILED: "too few years, only equal values, or no solution",
    CellFlag.POOR_FIT: "the model is rejected, or rules out a value that has happened",
    CellFlag.NOT_HOMOGENEOUS: "a break or a trend; chance alone flags about 1 in 14",
    CellFlag.NOT_INDEPENDENT: "successive years depend on each other",
    CellFlag.SHORT_RECORD: f"under {SHORT_RECORD} years that are not nil",
    CellFlag.SLIPPED_DECIMAL: "a value is out of all scale, as if its decimal point had slipped",
    CellFlag.NEAR_ZERO: "values that are negligible beside the others count as nil",
}
# Tests set these flags by chance too, so they get a notice only above a share that is over twice that.
_SHARE_WITHOUT_NOTICE = dict.fromkeys(
    (CellFlag.NOT_HOMOGENEOUS, CellFlag.NOT_INDEPENDENT, CellFlag.POOR_FIT), 1 / 6
)

_FLAG_NOTICES = {
    CellFlag.SLIPPED_DECIMAL: NoticeType(
        SLIPPED_DECIMAL,
        "grave",
        "A decimal point may have slipped",
        "A decimal point may have slipped in {count:,} of {total:,} cells. The variable flag marks them.",
    ),
    CellFlag.NOT_HOMOGENEOUS: NoticeType(
        NOT_HOMOGENEOUS,
        "grave",
        "Many cells have a break or a trend",
        "The record has a break or a trend in {count:,} of {total:,} cells. Their estimates mix different "
        "periods.",
    ),
    CellFlag.NOT_INDEPENDENT: NoticeType(
        DEPENDENT_YEARS,
        "grave",
        "In many cells successive years are not independent",
        "Successive years are not independent in {count:,} of {total:,} cells, so their intervals claim "
        "too much.",
    ),
    CellFlag.POOR_FIT: NoticeType(
        POOR_FIT,
        "grave",
        "The model fits many cells poorly",
        "The model fits poorly in {count:,} of {total:,} cells. Without {distribution} they get the "
        "recommended answer.",
    ),
    CellFlag.NEAR_ZERO: NoticeType(
        NEAR_ZERO,
        "caution",
        "Values near zero count as nil",
        "In {count:,} of {total:,} cells some values are negligible beside the others, so they count as nil.",
    ),
    CellFlag.FIT_FAILED: NoticeType(
        "fit_failed",
        "caution",
        "Some cells have no result",
        "No fit was possible in {count:,} cell with data.",
        plural="No fit was possible in {count:,} cells with data.",
    ),
    CellFlag.SHORT_RECORD: NoticeType(
        "short_record",
        "caution",
        "The record is short",
        "The record is short in {count:,} cell: under {fewest} values, where 30 are usually wanted.",
        plural="The record is short in {count:,} cells: under {fewest} values, where 30 are usually wanted.",
    ),
}


def grid_warnings(question: CellRequest, tally: GridTally) -> list[Notice]:
    """Return the warnings about a grid: the faults that its cells were flagged for, and extrapolation."""
    warnings = [
        notice(count=count, total=tally.fitted, fewest=SHORT_RECORD, distribution=remedy("distribution"))
        for flag, notice in _FLAG_NOTICES.items()
        if (count := tally.flagged[flag]) > _SHARE_WITHOUT_NOTICE.get(flag, 0) * tally.fitted
    ]
    longest, percent = max(tally.years), question.probabilities[tally.headline][0]
    if is_extrapolated(percent, longest):
        warnings.append(extrapolation_notice(longest, [return_period_of(percent)]))
    return warnings


def grid_summary_page(result: GridResult) -> Page:
    """Build the page of a grid's design values: a verdict, a summary table, the flags and a map."""
    tally, summary = result.tally, _summary_estimates(result)
    decimals = decimals_for(mean.value for _, mean, _ in summary)
    presenter = EstimatePresenter(result.cell_request.request, result.unit, summary, data_decimals=decimals)
    lowest, mean, highest = summary[tally.headline]
    verdict = (
        f"The {estimate_name(mean)} runs from {presenter.cells(lowest)[0].text} to "
        f"{presenter.value_text(highest)} over {count_with_noun(tally.fitted, 'cell')}. On average it is "
        f"{presenter.value_text(mean)}"
    )
    if mean.lower is not None:
        verdict += f", with a {interval_label(presenter.request)} of {presenter.limits_text(mean)}"
    flags = tuple(
        (f"{str(flag.name).lower()} ({flag.value})", f"{count_with_noun(count, 'cell')}: {meaning}")
        for flag, meaning in _FLAG_MEANINGS.items()
        if (count := tally.flagged[flag])
    )
    blocks: list[Block] = [_summary_table(presenter), *([Facts("Flags", flags)] if flags else [])]
    # The map comes last, so that it is still on a small screen when the command ends.
    blocks += [Paragraph(join_messages(" ", result.notes)), *_headline_maps(result, estimate_name(mean))]
    years = " to ".join(map(str, dict.fromkeys((min(tally.years), max(tally.years)))))
    model = model_label(result.cell_request.model)
    line = f"{format_year_span(*result.period)} · {years} years a cell · {model}"
    tone: Tone = "caution" if result.warnings else "good"
    title = f"Design values of {result.description}"
    return Page(title, f"{verdict}.", tone, tuple(blocks), line, result.warnings)


def _summary_estimates(result: GridResult) -> list[list[Estimate]]:
    """Return the lowest, mean and highest value over the cells, for each probability.

    All three carry the mean limits, so that they are rounded alike.
    """
    tally, rows = result.tally, []
    for index, probability in enumerate(result.cell_request.probabilities):
        mean, lower, upper = (tally.sums[:, index] / tally.fitted).tolist()
        if not np.isfinite(lower + upper):
            lower = upper = None
        values = float(tally.lowest[index]), mean, float(tally.highest[index])
        rows.append([Estimate(*probability, value, lower=lower, upper=upper) for value in values])
    return rows


def _summary_table(presenter: EstimatePresenter) -> Table:
    """Tabulate the lowest, mean and highest value over the cells of a grid, for each probability."""
    titles = {"exceedance": "Exceedance (%)", "return_period": "Return (years)"}
    titles |= {id: titled(id.capitalize(), presenter.unit) for id in _SUMMARIES}
    rows = []
    for row in presenter.rows:
        values = (presenter.cells(each)[0] for each in row)
        rows.append((percent_cell(row[0].exceedance_percent), period_cell(row[0].return_period), *values))
    return Table("summary", "Over the cells", tuple(Column(*each) for each in titles.items()), tuple(rows))


def _headline_maps(result: GridResult, name: str) -> list[Map]:
    """Map the leading value, unless there is only one place or the stations have no coordinates."""
    values, places = result.tally.drawn, result.coordinates
    title = titled(capitalised(name), result.unit)
    if values.size < 2 or np.isnan(values).all() or (values.ndim == 1 and not places):
        return []
    if values.ndim == 1:
        latitudes, longitudes = (np.broadcast_to(axis, values.shape) for axis in places)
        known = np.isfinite(values + latitudes + longitudes)
        return [Map(title, longitudes[known], latitudes[known], values[known])] if known.any() else []
    if places and places[0].shape[1] == places[1].shape[0] == 1 and np.isfinite(sum(places)).all():
        y, x = places[0][:, 0], np.unwrap(places[1][0], period=360)
        return [Map(title, np.sort(x), np.sort(y), values[np.ix_(y.argsort(), x.argsort())])]
    if places and places[0][0, 0] > places[0][-1, 0]:
        values = values[::-1]
    y, x = (result.tally.stride * np.arange(length, dtype=float) for length in values.shape)
    return [Map(title, x, y, values, in_degrees=False)]


def grid_json(result: GridResult) -> JsonData:
    tally, question = result.tally, result.cell_request
    return {
        "output": result.output,
        "command": result.command,
        "description": result.description,
        "unit": result.unit,
        "distribution": question.model.distribution,
        "tail": question.request.tail,
        "cells": tally.cells,
        "fitted": tally.fitted,
        "flags": {str(flag.name).lower(): tally.flagged[flag] for flag in CellFlag},
        "summary": [
            {"exceedance_percent": row[0].exceedance_percent, "return_period": row[0].return_period}
            | {name: each.value for name, each in zip(_SUMMARIES, row, strict=True)}
            for row in _summary_estimates(result)
        ],
        **notices_json(result.warnings),
        "notes": result.notes,
    }
