"""The design values of a grid: a verdict, a map and a summary."""

from typing import Any

import numpy as np

from rainbow_tui.analyses.grid.compute import CellRequest, Flag
from rainbow_tui.analyses.grid.summary import GridResult, Tally
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, NOT_HOMOGENEOUS
from rainbow_tui.engine.checks.values import NEAR_ZERO, SLIPPED_DECIMAL
from rainbow_tui.engine.flood_inputs import span_text
from rainbow_tui.engine.frequency.analysis import POOR_FIT
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, is_extrapolated, rarity
from rainbow_tui.engine.frequency.record_length import SHORT_RECORD, beyond_reach
from rainbow_tui.engine.messages import joined, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.views.json_output import notices_data
from rainbow_tui.views.page.blocks import Cell, Column, Facts, Map, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import (
    capitalised,
    decimals_for,
    number,
    number_cell,
    percent_text,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import period_cell, table_of

_FLAGS = {
    Flag.NO_DATA: "no usable year, as in the sea",
    Flag.FIT_FAILED: "too few years, only equal values, or no solution",
    Flag.POOR_FIT: "the model is rejected, or rules out a value that has happened",
    Flag.NOT_HOMOGENEOUS: "a break or a trend; chance alone flags about 1 in 14",
    Flag.NOT_INDEPENDENT: "successive years depend on each other",
    Flag.SHORT_RECORD: f"under {SHORT_RECORD} years that are not nil",
    Flag.SLIPPED_DECIMAL: "a value is out of all scale, as if its decimal point had slipped",
    Flag.NEAR_ZERO: "values that are negligible beside the others count as nil",
}
# Over twice what chance gives.
_MANY = 1 / 6

_SHIFTING = NoticeType(
    NOT_HOMOGENEOUS,
    "grave",
    "Many cells have a break or a trend",
    "The record has a break or a trend in {count:,} of {total:,} cells. Their estimates mix different "
    "periods.",
)
_DEPENDENT = NoticeType(
    DEPENDENT_YEARS,
    "grave",
    "In many cells successive years are not independent",
    "Successive years are not independent in {count:,} of {total:,} cells, so their intervals claim too "
    "much.",
)
_POOR_FIT = NoticeType(
    POOR_FIT,
    "grave",
    "The model fits many cells poorly",
    "The model fits poorly in {count:,} of {total:,} cells. Without {distribution} they get the recommended "
    "answer.",
)
_SLIPS = NoticeType(
    SLIPPED_DECIMAL,
    "grave",
    "A decimal point may have slipped",
    "A decimal point may have slipped in {count:,} of {total:,} cells. The variable flag marks them.",
)
_NEAR_ZERO = NoticeType(
    NEAR_ZERO,
    "caution",
    "Values near zero count as nil",
    "In {count:,} of {total:,} cells some values are negligible beside the others, so they count as nil.",
)
_FAILED = NoticeType(
    "fit_failed",
    "caution",
    "Some cells have no result",
    "No fit was possible in {count:,} cell with data.",
    plural="No fit was possible in {count:,} cells with data.",
)
_SHORT = NoticeType(
    "short_record",
    "caution",
    "The record is short",
    "The record is short in {count:,} cell: under {fewest} values, where 30 are usually wanted.",
    plural="The record is short in {count:,} cells: under {fewest} values, where 30 are usually wanted.",
)
# For each flag, its notice and the share of the fitted cells that may have the flag without one.
_NOTICES = {
    Flag.SLIPPED_DECIMAL: (_SLIPS, 0),
    Flag.NOT_HOMOGENEOUS: (_SHIFTING, _MANY),
    Flag.NOT_INDEPENDENT: (_DEPENDENT, _MANY),
    Flag.POOR_FIT: (_POOR_FIT, _MANY),
    Flag.NEAR_ZERO: (_NEAR_ZERO, 0),
    Flag.FIT_FAILED: (_FAILED, 0),
    Flag.SHORT_RECORD: (_SHORT, 0),
}


def _cells(count: int) -> str:
    return f"{count:,} cell{'s' * (count != 1)}"


def grid_warnings(question: CellRequest, tally: Tally) -> list[Notice]:
    found = [
        notice(count=count, total=tally.fitted, fewest=SHORT_RECORD, distribution=remedy("distribution"))
        for flag, (notice, share) in _NOTICES.items()
        if (count := tally.flagged[flag]) > share * tally.fitted
    ]
    longest, percent = max(tally.years), question.probabilities[tally.headline][0]
    if is_extrapolated(percent, longest):
        found.append(beyond_reach(longest, [rarity(percent)]))
    return found


def grid_page(result: GridResult) -> Page:
    tally, question, unit = result.tally, result.question, result.unit
    lowest, highest = tally.lowest[tally.headline], tally.highest[tally.headline]
    mean, lower, upper = (tally.sums[:, tally.headline] / tally.fitted).tolist()
    verdict = (
        f"The {_headline(result)} runs from {number(lowest, digits=3)} to "
        f"{with_unit(number(highest, digits=3), unit)} over {_cells(tally.fitted)}. On average it is "
        f"{with_unit(number(mean, digits=3), unit)}"
    )
    if np.isfinite(lower + upper):
        limits = f"{number(lower, digits=3)} to {number(upper, digits=3)}"
        verdict += f", with a {question.request.confidence:g} % interval of {limits}"
    years = " to ".join(map(str, dict.fromkeys((min(tally.years), max(tally.years)))))
    flags = tuple(
        (f"{str(flag.name).lower()} ({flag.value})", f"{_cells(tally.flagged[flag])}: {meaning}")
        for flag, meaning in _FLAGS.items()
        if tally.flagged[flag]
    )
    return Page(
        f"Design values of {result.description}",
        f"{verdict}.",
        "caution" if result.warnings else "good",
        (
            grid_table(result),
            *[Facts("Flags", flags)] * bool(flags),
            Paragraph(joined(" ", result.notes)),
            # Last, so that it is still on a small screen when the command ends.
            *grid_maps(result),
        ),
        f"{span_text(*result.period)} · {years} years a cell · {model_label(question.model)}",
        result.warnings,
    )


def _headline(result: GridResult) -> str:
    return estimate_name(Estimate(*result.question.probabilities[result.tally.headline], 0.0))


def _summary(result: GridResult) -> list[dict[str, float]]:
    tally = result.tally
    columns = (tally.lowest, tally.sums[0] / tally.fitted, tally.highest)
    return [
        {"exceedance_percent": percent, "return_period": period, "lowest": low, "mean": mean, "highest": high}
        for (percent, period), low, mean, high in zip(
            result.question.probabilities, *(column.tolist() for column in columns), strict=True
        )
    ]


def grid_table(result: GridResult) -> Table:
    titles = {"lowest": "Lowest", "mean": "Mean", "highest": "Highest"}
    summary = _summary(result)
    decimals = decimals_for(row["mean"] for row in summary)

    def cells(row: dict[str, float]) -> dict[Column, Cell]:
        percent = row["exceedance_percent"]
        return {
            Column("exceedance", "Exceedance (%)"): Cell(percent_text(percent), percent),
            Column("return_period", "Return (years)"): period_cell(row["return_period"]),
        } | {
            Column(id, titled(title, result.unit)): number_cell(row[id], decimals)
            for id, title in titles.items()
        }

    return table_of("summary", "Over the cells", [cells(row) for row in summary])


def grid_maps(result: GridResult) -> list[Map]:
    """One, unless there is nothing to draw, as for one place or for stations without coordinates."""
    values, places = result.tally.drawn, result.places
    title = titled(capitalised(_headline(result)), result.unit)
    if values.size < 2 or np.isnan(values).all() or (values.ndim == 1 and not places):
        return []
    if values.ndim == 1:
        latitudes, longitudes = (np.broadcast_to(axis, values.shape) for axis in places)
        known = np.isfinite(values + latitudes + longitudes)
        return [Map(title, longitudes[known], latitudes[known], values[known])] * bool(known.any())
    if places and places[0].shape[1] == places[1].shape[0] == 1 and np.isfinite(sum(places)).all():
        y, x = places[0][:, 0], np.unwrap(places[1][0], period=360)
        return [Map(title, np.sort(x), np.sort(y), values[np.ix_(y.argsort(), x.argsort())])]
    if places and places[0][0, 0] > places[0][-1, 0]:
        values = values[::-1]
    y, x = (result.tally.stride * np.arange(length, dtype=float) for length in values.shape)
    return [Map(title, x, y, values, in_degrees=False)]


def grid_data(result: GridResult) -> dict[str, Any]:
    tally, question = result.tally, result.question
    return {
        "output": result.output,
        "command": result.command,
        "description": result.description,
        "unit": result.unit,
        "distribution": question.model.distribution,
        "tail": question.request.tail,
        "cells": tally.cells,
        "fitted": tally.fitted,
        "flags": {str(flag.name).lower(): tally.flagged[flag] for flag in Flag},
        "summary": _summary(result),
        **notices_data(result.warnings),
        "notes": result.notes,
    }
