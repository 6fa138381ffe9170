"""The pages and the JSON of IDF and DDF curves. A `measure` names an estimate of `IdfRow`, as `depth`."""

import math
from dataclasses import asdict, replace

import numpy as np

from rainbow_tui.analyses.idf.compute import CORRECTION_NAMES, IdfResult, IdfRow
from rainbow_tui.analyses.idf.formula import ShermanFormula
from rainbow_tui.analyses.idf.inference import inference_sentence
from rainbow_tui.engine.dated.periods import HOUR, duration_text
from rainbow_tui.views.estimates import (
    EstimatePresenter,
    extrapolation_note,
    index_of_nearest,
    limits_note,
    result_tone,
)
from rainbow_tui.views.frequency.fitted_model import model_sentence, parameter_label
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.axes import answer_layer, curve_layer, mapped_axis
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Facts,
    Page,
    Paragraph,
    Reading,
    Table,
    Tick,
)
from rainbow_tui.views.page.numbers import capitalised, number, number_cell, period_text, stacked, titled
from rainbow_tui.views.page.tables import (
    FITS_COLUMN,
    NOTE_COLUMN,
    RETURN_PERIOD_COLUMN,
    TableRow,
    fits_cell,
    period_cell,
    table_of,
)
from rainbow_tui.views.yearly.series import notes_paragraphs
from rainbow_tui.views.yearly.settings_line import record_settings_line

_MOST_CURVES = 8


def intensity_unit(depth_unit: str) -> str:
    return f"{depth_unit}/h" if depth_unit else "per hour"


def _measure_presenter(idf: IdfResult, measure: str) -> EstimatePresenter:
    """Make the presenter of the depths or the intensities, with a row of estimates for each duration."""
    rows = [[getattr(row, measure) for row in curve.rows] for curve in idf.curves]
    unit = intensity_unit(idf.unit) if measure == "intensity" else idf.unit
    return EstimatePresenter(idf.curves[0].analysis.request, unit, rows)


def _duration_cell(minutes: int, inferred: bool = False) -> TableRow:
    column = Column("duration", "Duration", export="Duration (minutes)")
    text = duration_text(minutes)
    return {column: Cell(f"~{text}" if inferred else text, minutes)}


def _leading_row(idf: IdfResult) -> tuple[int, int]:
    """Return the indices of the duration and the return period nearest to the 100-year rain in an hour."""
    duration = index_of_nearest([curve.minutes for curve in idf.curves], HOUR)
    return duration, index_of_nearest([row.return_period for row in idf.curves[duration].rows], 100)


def _idf_verdict(idf: IdfResult) -> str:
    """State the leading depth, and how far to trust it."""
    duration_index, period_index = _leading_row(idf)
    curve = idf.curves[duration_index]
    row = curve.rows[period_index]
    presenter = _measure_presenter(idf, "depth")
    period, duration = period_text(row.return_period), duration_text(curve.minutes)
    sentences = [f"The {period}-year rain in {duration} is {presenter.with_interval(row.depth)}."]
    if row.inferred and idf.shape:
        sentences.append(inference_sentence(idf.shape, idf.maxima.shortest))
    else:
        fitting = f"{sum(not each.analysis.rejected for each in idf.fitted)} of {len(idf.fitted)}"
        outcome = "fits" if curve.analysis.simulation else "is not rejected for"
        sentences.append(f"The model {outcome} {fitting} durations.")
    if row.recommended:
        recommended = _measure_presenter(idf, "recommended").with_interval(row.recommended)
        sentences.append(
            f"The recommended value is {recommended}, since Gumbel's rare depths tend to be too low."
        )
    return " ".join(sentences)


def _measure_table(idf: IdfResult, measure: str) -> Table:
    """Tabulate the depths or the intensities, with durations down and return periods across."""
    presenter, rows = _measure_presenter(idf, measure), []
    for curve in idf.curves:
        rows.append(_duration_cell(curve.minutes, curve.inferred))
        for row in curve.rows:
            column = Column(
                f"return_period_{row.return_period}",
                f"{period_text(row.return_period)}-yr",
                unit=presenter.unit,
            )
            text = presenter.cells(estimate := getattr(row, measure))[0].text
            rows[-1][column] = Cell(f"^{text}" if row.raised else text, estimate.value)
    return table_of(measure, titled(capitalised(measure), presenter.unit), rows, *_footnotes(idf))


def _footnotes(idf: IdfResult) -> list[str]:
    """Explain the marks of inferred durations and of raised depths, where there are any."""
    notes = []
    if idf.shape:
        notes.append(f"~ Durations under {duration_text(idf.maxima.shortest)} are inferred, not measured.")
    if any(row.raised for row in idf.rows):
        notes.append("^ Raised to the depth of the shorter duration.")
    return notes


def idf_intervals_table(idf: IdfResult) -> Table:
    """Tabulate the depth and intensity, with their limits, in a row for each duration and return period."""
    presenters = {measure: _measure_presenter(idf, measure) for measure in ("depth", "intensity")}
    recommended = _measure_presenter(idf, "recommended")

    def depth_and_intensity_cells(row: IdfRow) -> TableRow:
        cells = _duration_cell(row.duration_minutes, row.inferred)
        cells[RETURN_PERIOD_COLUMN] = period_cell(row.return_period)
        for measure, presenter in presenters.items():
            each = getattr(row, measure)
            named = presenter.named_cells(measure, capitalised(measure), each, f"{{}} {measure}")
            # An infinite figure stays a number here, so that these columns hold no words in a file.
            for column, figure in zip(named, (each.value, each.lower, each.upper), strict=False):
                cells[column] = replace(named[column], value=figure)
        marks = {"raised": "^"} if row.raised else {}
        if row.depth.extrapolated:
            marks["extrapolated"] = "*"
        if row.inferred:
            marks["inferred"] = ""
        cells[NOTE_COLUMN] = Cell("".join(marks.values()), export=", ".join(marks))
        if row.recommended:
            # It comes last, as the other columns were released in their places.
            column = Column(
                "recommended", stacked("Recom.", idf.unit), export=titled("Recommended depth", idf.unit)
            )
            cells[column] = recommended.cells(row.recommended)[0]
        return cells

    notes = (
        *_footnotes(idf),
        extrapolation_note(row.depth for row in idf.rows),
        limits_note(presenters["depth"].request),
    )
    return table_of("estimates", "Depths and intensities", map(depth_and_intensity_cells, idf.rows), *notes)


def _duration_fits_table(idf: IdfResult) -> Table:
    rows = []
    for curve in idf.fitted:
        analysis = curve.analysis
        row = _duration_cell(curve.minutes) | {Column("years", "Years"): number_cell(analysis.sample.n, 0)}
        row |= {
            Column(
                f"parameter_{name}",
                capitalised(parameter_label(name)).replace(" ", "\n", 1),
                export=capitalised(name),
            ): number_cell(value)
            for name, value in analysis.fit.parameters.items()
        }
        row[Column("r_squared", "R²")] = number_cell(analysis.indicators.r_squared, 3)
        row[FITS_COLUMN] = fits_cell(not analysis.rejected, bool(analysis.simulation))
        rows.append(row | {Column("correction", "Correction"): number_cell(curve.factor, 3)})
    note = "Parameters are of the maxima as read; depths and limits are multiplied by the correction."
    return table_of("fits", "The fit for each duration", rows, "" if idf.correction == "none" else note)


def _idf_formula_text(formula: ShermanFormula) -> str:
    period = f" × T^{formula.m:.4f}" if abs(formula.m) > 1e-9 else ""
    duration = f"(d + {number(formula.b)})" if formula.b else "d"
    return f"i = {number(formula.a, digits=5)}{period} / {duration}^{formula.c:.4f}"


def _idf_formula_facts(idf: IdfResult) -> Block:
    if (formula := idf.formula) is None:
        return Paragraph("There is no formula: it needs two durations or more, and depths above zero.")
    periods = sorted(row.return_period for row in idf.rows)
    years = " to ".join(dict.fromkeys(map(period_text, (periods[0], periods[-1]))))
    durations = f"{duration_text(idf.curves[0].minutes)} to {duration_text(idf.curves[-1].minutes)}"
    typical, largest = formula.rms_error_percent, formula.largest_error_percent
    unit = f"in {idf.unit}/h" if idf.unit else "per hour"
    items = (
        ("Formula", _idf_formula_text(formula)),
        ("Units", f"i {unit}, T in years, d in minutes"),
        ("Error", f"{typical:.1f} % typical (rms), {largest:.1f} % at most"),
        ("Holds for", f"{durations}, and {years} years"),
    )
    return Facts("Fitted IDF formula", items)


def _curves_chart(idf: IdfResult, measure: str) -> Chart:
    """Draw the IDF or DDF curves, one for each return period, on logarithmic axes."""
    presenter = _measure_presenter(idf, measure)

    def reading(row: IdfRow) -> Reading:
        estimate, duration = getattr(row, measure), duration_text(row.duration_minutes)
        place = f"{duration}{' (inferred)' if row.inferred else ''}, {period_text(row.return_period)}-yr"
        height = math.log10(estimate.value) if estimate.value > 0 else math.nan
        return Reading(math.log10(row.duration_minutes), height, presenter.reading_text(place, estimate))

    by_period = list(zip(*(curve.rows for curve in idf.curves), strict=True))
    duration_index, period_index = _leading_row(idf)
    layers = [
        curve_layer(f"{period_text(rows[0].return_period)}-yr", [*map(reading, rows)], style)
        for style, rows in enumerate(by_period)
        if style < _MOST_CURVES or style == period_index
    ]
    leading = by_period[period_index][duration_index]
    answer = answer_layer(
        *reading(leading)[:2], presenter.value_text(getattr(leading, measure)), period_index
    )
    ticks = [Tick(math.log10(curve.minutes), duration_text(curve.minutes)) for curve in idf.curves]
    first, last = ticks[0].position, ticks[-1].position
    margin = 0.01 * (last - first) or 0.1
    x = Axis("Duration", (*ticks[-1:], *ticks[:-1]), (first - margin, last + margin))
    shown = 10 ** np.array([height for layer in layers for height in layer.y] or [0.0])
    label = titled(capitalised(measure), presenter.unit)
    y = mapped_axis(label, np.log10, np.array([shown.min() * 0.98, shown.max() * 1.02]))
    return Chart(f"{measure[0].upper()}DF curves", x, y, (*layers, answer))


def idf_settings_line(idf: IdfResult) -> str:
    correction = (
        "no correction" if idf.correction == "none" else f"{CORRECTION_NAMES[idf.correction]} correction"
    )
    return record_settings_line(idf.fitted[0].analysis.sample, correction)


def idf_page(title: str, idf: IdfResult, *blocks: Block) -> Page:
    """Build a page of these blocks under the verdict, settings and warnings of the result."""
    line = idf_settings_line(idf)
    mostly_rejected = 2 * sum(curve.analysis.rejected for curve in idf.fitted) > len(idf.fitted)
    tone, method = result_tone(idf.warnings, mostly_rejected), model_sentence(idf.fitted[0].analysis)
    return Page(title, _idf_verdict(idf), tone, blocks, line, idf.warnings, method)


def idf_curves_page(idf: IdfResult, measure: str) -> Page:
    chart = _curves_chart(idf, measure)
    return idf_page(chart.title, idf, chart)


def intensity_and_depth_page(idf: IdfResult) -> Page:
    tables = _measure_table(idf, "intensity"), _measure_table(idf, "depth")
    return idf_page("Intensities and depths", idf, *tables)


def formula_and_fits_page(idf: IdfResult) -> Page:
    blocks = _idf_formula_facts(idf), _duration_fits_table(idf), *notes_paragraphs(idf.maxima.notes)
    return idf_page("Formula and fits", idf, *blocks)


def whole_result_page(idf: IdfResult) -> Page:
    charts = _curves_chart(idf, "intensity"), _curves_chart(idf, "depth")
    blocks = *intensity_and_depth_page(idf).blocks, *charts, idf_intervals_table(idf)
    return idf_page(idf.maxima.name or "IDF and DDF curves", idf, *blocks, *formula_and_fits_page(idf).blocks)


def _recommended_json(row: IdfRow) -> JsonData | None:
    depth = row.recommended
    return {"depth": depth.value, "lower": depth.lower, "upper": depth.upper} if depth else None


def inference_json(idf: IdfResult | None) -> JsonData | None:
    """Return the JSON that says how the durations under a gauge's step were inferred, if any were."""
    if idf is None or (shape := idf.shape) is None:
        return None
    return {
        "source": shape.source,
        "name": shape.name or None,
        "ratio": shape.ratio,
        "from_minutes": idf.maxima.shortest,
    }


def idf_json(idf: IdfResult) -> JsonData:
    first = idf.curves[0].analysis
    rows = [
        {"duration_minutes": row.duration_minutes, "return_period": row.return_period}
        | {"depth": row.depth.value, "lower": row.depth.lower, "upper": row.depth.upper}
        | {"extrapolated": row.depth.extrapolated, "raised": row.raised, "intensity": row.intensity.value}
        | {"intensity_lower": row.intensity.lower, "intensity_upper": row.intensity.upper}
        | {"inferred": row.inferred, "recommended": _recommended_json(row)}
        for row in idf.rows
    ]
    durations = [
        {
            "duration_minutes": curve.minutes,
            "n": curve.analysis.sample.n,
            "parameters": {} if curve.inferred else curve.analysis.fit.parameters,
            "fits": not curve.analysis.rejected,
            "correction_factor": curve.factor,
            "inferred": curve.inferred,
        }
        for curve in idf.curves
    ]
    return {
        **sample_and_request_json(first.sample, first.request),
        "description": idf.maxima.name,
        "notes": idf.maxima.notes,
        "model": asdict(first.model),
        "correction": idf.correction,
        "inference": inference_json(idf),
        "rows": rows,
        "durations": durations,
        "formula": asdict(idf.formula) if idf.formula else None,
    }
