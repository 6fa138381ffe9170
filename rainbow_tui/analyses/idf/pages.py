"""IDF and DDF curves."""

from dataclasses import asdict

import numpy as np

from rainbow_tui.analyses.idf.compute import Idf, Row
from rainbow_tui.analyses.idf.formula import Formula
from rainbow_tui.engine.dated.periods import HOUR, duration_text
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.views.frequency.application_pages import (
    as_one_page,
    fit_cell,
    nearest,
    tone_for,
    years_in_force,
)
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.axes import array_layer, mapped_axis
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Facts,
    Page,
    Paragraph,
    Table,
    Tick,
)
from rainbow_tui.views.page.numbers import (
    capitalised,
    decimals_for,
    number,
    number_cell,
    period_text,
    stacked,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import NOTE_COLUMN, RETURN_PERIOD_COLUMN, period_cell, table_of
from rainbow_tui.views.yearly.series import notes_paragraphs

_MOST_CURVES = 8
_RAISED = "^ Raised to the depth of the shorter duration."


def _unit(idf: Idf, measure: str) -> str:
    """`measure` is depth or intensity, here and below."""
    return idf.unit if measure == "depth" else f"{idf.unit}/h" if idf.unit else "per hour"


def _cell(value: float | None, beside: float) -> Cell:
    return number_cell(value, decimals_for([beside]))


def _duration_cell(minutes: int) -> dict[Column, Cell]:
    column = Column("duration", "Duration", export="Duration (minutes)")
    return {column: Cell(duration_text(minutes), minutes)}


def verdict(idf: Idf) -> str:
    curve = idf.curves[nearest([curve.minutes for curve in idf.curves], HOUR)]
    row = curve.rows[nearest([row.return_period for row in curve.rows], 100)]
    interval = ""
    if row.lower is not None:
        lower, upper = (_cell(limit, row.depth).text for limit in (row.lower, row.upper))
        interval = f" ({curve.analysis.request.confidence:g} % interval {lower} to {upper})"
    fitting = sum(not curve.analysis.rejected for curve in idf.curves)
    outcome = "fits" if curve.analysis.simulation else "is not rejected for"
    return (
        f"The {period_text(row.return_period)}-year rain in {duration_text(curve.minutes)} is "
        f"{with_unit(_cell(row.depth, row.depth).text, idf.unit)}{interval}. "
        f"{capitalised(model_label(curve.analysis.model))}: {outcome} {fitting} of "
        f"{len(idf.curves)} durations."
    )


def grid_table(idf: Idf, measure: str) -> Table:
    def cell(row: Row) -> Cell:
        value = getattr(row, measure)
        return Cell("^" * row.raised + _cell(value, value).text, value)

    rows = [
        _duration_cell(curve.minutes)
        | {
            Column(f"return_period_{row.return_period}", f"{period_text(row.return_period)}-yr"): cell(row)
            for row in curve.rows
        }
        for curve in idf.curves
    ]
    title = titled(capitalised(measure), _unit(idf, measure))
    return table_of(measure, title, rows, _RAISED if any(row.raised for row in idf.rows) else "")


def rows_table(idf: Idf) -> Table:
    request = idf.curves[0].analysis.request

    def cells(row: Row) -> dict[Column, Cell]:
        found = _duration_cell(row.duration_minutes)
        found[RETURN_PERIOD_COLUMN] = period_cell(row.return_period)
        depths = row.depth, row.lower, row.upper
        for measure, (value, *limits) in (("depth", depths), ("intensity", map(row.per_hour, depths))):
            title = stacked(capitalised(measure), _unit(idf, measure))
            found[Column(measure, title)] = _cell(value, value or 0)
            for end, limit in zip(("lower", "upper"), limits if request.resamples else (), strict=False):
                name, level = capitalised(end), f"{request.confidence:g} %"
                column = Column(f"{measure}_{end}", f"{name}\n{level}", export=f"{name} {measure} {level}")
                found[column] = _cell(limit, value or 0)
        words = ["raised"] * row.raised + ["extrapolated"] * row.extrapolated
        marks = "^" * row.raised + "*" * row.extrapolated
        return found | {NOTE_COLUMN: Cell(marks, export=", ".join(words))}

    return table_of(
        "estimates",
        "Depths and intensities",
        [cells(row) for row in idf.rows],
        _RAISED * any(row.raised for row in idf.rows),
        "* Extrapolated: rarer than once in twice the record." * any(row.extrapolated for row in idf.rows),
    )


def fits_table(idf: Idf) -> Table:
    rows = []
    for curve in idf.curves:
        analysis = curve.analysis
        row = _duration_cell(curve.minutes) | {Column("years", "Years"): number_cell(analysis.sample.n, 0)}
        row |= {
            Column(f"parameter_{name}", capitalised(name)): number_cell(value)
            for name, value in analysis.fit.parameters.items()
        }
        row[Column("r_squared", "R²")] = number_cell(analysis.indicators.r_squared, 3)
        row[Column("fits", "Fits", numeric=False)] = fit_cell(
            not analysis.rejected, bool(analysis.simulation)
        )
        rows.append(row | {Column("correction", "Correction"): number_cell(curve.factor, 3)})
    note = "Parameters are of the maxima as read; depths and limits are multiplied by the correction."
    return table_of("fits", "The fit for each duration", rows, "" if idf.correction == "none" else note)


def formula_text(formula: Formula) -> str:
    period = f" × T^{formula.m:.4f}" if abs(formula.m) > 1e-9 else ""
    duration = f"(d + {number(formula.b)})" if formula.b else "d"
    return f"i = {number(formula.a, digits=5)}{period} / {duration}^{formula.c:.4f}"


def formula_block(idf: Idf) -> Block:
    if (formula := idf.formula) is None:
        return Paragraph("There is no formula: it needs two durations or more, and depths above zero.")
    periods = sorted(row.return_period for row in idf.rows)
    span = " to ".join(dict.fromkeys(map(period_text, (periods[0], periods[-1]))))
    items = (
        ("Formula", formula_text(formula)),
        ("Units", f"i {'in ' * bool(idf.unit)}{_unit(idf, 'intensity')}, T in years, d in minutes"),
        (
            "Error",
            f"{formula.rms_error_percent:.1f} % typical (rms), {formula.largest_error_percent:.1f} % at most",
        ),
        (
            "Holds for",
            f"{duration_text(idf.curves[0].minutes)} to {duration_text(idf.curves[-1].minutes)}, and "
            f"{span} years",
        ),
    )
    return Facts("Fitted IDF formula", items)


def curves_chart(idf: Idf, measure: str) -> Chart:
    """On logarithmic axes."""
    minutes = np.array([curve.minutes for curve in idf.curves])
    values = np.array([[getattr(row, measure) for row in curve.rows] for curve in idf.curves])[
        :, :_MOST_CURVES
    ]
    values[~(np.isfinite(values) & (values > 0))] = np.nan
    across = np.log10(minutes)
    layers = tuple(
        array_layer(
            "line" if len(minutes) > 1 else "points",
            f"{period_text(row.return_period)}-yr",
            across,
            np.log10(column),
            style,
        )
        for style, (row, column) in enumerate(zip(idf.curves[0].rows, values.T, strict=False))
    )
    ticks = [
        Tick(place, duration_text(each))
        for place, each in zip(across.tolist(), minutes.tolist(), strict=True)
    ]
    margin = 0.03 * np.ptp(across) or 0.1
    x = Axis("Duration", (*ticks[-1:], *ticks[:-1]), (across[0] - margin, across[-1] + margin))
    shown = np.nan_to_num(values, nan=np.nanmax(values) if np.isfinite(values).any() else 1)
    label = titled(capitalised(measure), _unit(idf, measure))
    y = mapped_axis(label, np.log10, np.array([shown.min() * 0.98, shown.max() * 1.02]))
    return Chart(f"{measure[0].upper()}DF curves", x, y, layers)


def _page(title: str, idf: Idf, *blocks: Block) -> Page:
    correction = "no correction" if idf.correction == "none" else f"{capitalised(idf.correction)} correction"
    line = years_in_force(idf.curves[0].analysis.sample, correction)
    mostly_rejected = 2 * sum(curve.analysis.rejected for curve in idf.curves) > len(idf.curves)
    return Page(title, verdict(idf), tone_for(idf.warnings, mostly_rejected), blocks, line, idf.warnings)


def curves_page(idf: Idf, measure: str) -> Page:
    chart = curves_chart(idf, measure)
    return _page(chart.title, idf, chart)


def grids_page(idf: Idf) -> Page:
    return _page("Intensities and depths", idf, grid_table(idf, "intensity"), grid_table(idf, "depth"))


def rows_page(idf: Idf) -> Page:
    return _page("Intervals", idf, rows_table(idf))


def fits_page(idf: Idf) -> Page:
    return _page(
        "Formula and fits", idf, formula_block(idf), fits_table(idf), *notes_paragraphs(idf.maxima.notes)
    )


def whole_page(idf: Idf) -> Page:
    charts = [curves_page(idf, measure) for measure in ("intensity", "depth")]
    head = _page(idf.maxima.name or "IDF and DDF curves", idf)
    return as_one_page([head, grids_page(idf), *charts, rows_page(idf), fits_page(idf)])


def idf_data(idf: Idf) -> JsonData:
    first = idf.curves[0].analysis
    rows = [
        asdict(row)
        | {
            "intensity": row.intensity,
            "intensity_lower": row.per_hour(row.lower),
            "intensity_upper": row.per_hour(row.upper),
        }
        for row in idf.rows
    ]
    durations = [
        {
            "duration_minutes": curve.minutes,
            "n": curve.analysis.sample.n,
            "parameters": curve.analysis.fit.parameters,
            "fits": not curve.analysis.rejected,
            "correction_factor": curve.factor,
        }
        for curve in idf.curves
    ]
    return (
        sample_data(first.sample)
        | request_data(first.request)
        | {
            "description": idf.maxima.name,
            "notes": idf.maxima.notes,
            "model": asdict(first.model),
            "correction": idf.correction,
            "rows": rows,
            "durations": durations,
            "formula": asdict(idf.formula) if idf.formula else None,
        }
    )
