"""The pages and the JSON of peaks over a threshold, with the plots that guide the choice of threshold."""

import math
from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np

from rainbow_tui.analyses.peaks.compute import PeaksResult, return_level_estimates
from rainbow_tui.engine.dated.periods import duration_label, duration_text, step_label
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frequency.goodness import DECIDING_TESTS, TEST_LABELS, is_rejected
from rainbow_tui.engine.frequency.indicators import fit_indicators
from rainbow_tui.engine.messages import decimals_for, join_messages, remedy
from rainbow_tui.views.estimates import (
    EstimatePresenter,
    extrapolation_mark,
    extrapolation_note,
    index_of_nearest,
    result_tone,
)
from rainbow_tui.views.frequency.charts import interval_band
from rainbow_tui.views.frequency.readings import READ_PERIODS
from rainbow_tui.views.json_output import JsonData, request_json, sample_json
from rainbow_tui.views.page.axes import answer_layer, array_layer, return_period_axis, value_axis
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Facts,
    Layer,
    Page,
    Paragraph,
    Reading,
    Table,
)
from rainbow_tui.views.page.numbers import (
    capitalised,
    exact_text,
    number,
    number_cell,
    observed_text,
    p_value_text,
    period_text,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import RETURN_PERIOD_COLUMN, percent_cell, period_cell, table_of
from rainbow_tui.views.yearly.series import notes_paragraphs
from rainbow_tui.views.yearly.settings_line import record_settings_line

_CURVE_POINTS = 41
_DIAGNOSTICS = {"mean_excess": "Mean excess", "shape": "Shape ξ", "modified_scale": "Modified scale"}


def _return_level_presenter(peaks: PeaksResult) -> EstimatePresenter:
    decimals = decimals_for(peaks.model.fit.values.tolist())
    return EstimatePresenter(peaks.request, peaks.record.unit, [peaks.estimates], data_decimals=decimals)


def _leading_level(peaks: PeaksResult) -> Estimate:
    return peaks.estimates[index_of_nearest([each.return_period for each in peaks.estimates], 100)]


def _peaks_verdict(peaks: PeaksResult) -> str:
    """State the return level nearest to 100 years, the threshold, and whether the model fits the peaks."""
    each, presenter = _leading_level(peaks), _return_level_presenter(peaks)
    level = "under the threshold" if math.isnan(each.value) else presenter.with_interval(each)
    outcome = "fits" if peaks.model.simulation else "is untested"
    if is_rejected(peaks.tests):
        outcome = "does not fit"
    suggested = ", the suggested threshold" if peaks.search.threshold is None else ""
    return (
        f"The {period_text(each.return_period)}-year level is {level}, from {len(peaks.positions)} "
        f"peaks above {with_unit(exact_text(peaks.threshold), peaks.record.unit)}{suggested}. "
        f"The model {outcome}."
    )


def _suggested_threshold_text(peaks: PeaksResult) -> str:
    if peaks.suggested is None:
        return "No threshold can be suggested."
    return f"Suggested threshold: {with_unit(exact_text(peaks.suggested), peaks.record.unit)}."


def _declustering_note(peaks: PeaksResult) -> str:
    record, search = peaks.record, peaks.search
    duration = search.derivation.duration
    values = f"{duration_label(duration)} windows" if duration else f"{step_label(record.step)} values"
    above = f"{peaks.exceedances} {values} above the threshold"
    if not search.separation:
        return f"Not declustered: each of the {above} is a peak."
    return (
        f"Declustered: the {above} form {len(peaks.positions)} clusters, at least "
        f"{duration_text(search.separation)} apart, and the largest of each is a peak. Set that time with "
        + remedy("separation")
        + ("." if duration else ", or keep every value with " + remedy("separation", 0) + ".")
    )


def _return_levels_table(peaks: PeaksResult) -> Table:
    presenter, rows = _return_level_presenter(peaks), []
    for each in peaks.estimates:
        row = {RETURN_PERIOD_COLUMN: period_cell(each.return_period)}
        row |= presenter.value_cell(each, "Level") | extrapolation_mark(each)
        if peaks.request.resamples:
            row |= presenter.limit_cells(each) | presenter.error_cell(each)
        row[Column("exceedance", "Chance in\na year (%)")] = percent_cell(each.exceedance_percent)
        rows.append(row)
    note = extrapolation_note(peaks.estimates, record="the time observed")
    return table_of("estimates", "Return levels", rows, note)


def _pareto_fit_facts(peaks: PeaksResult) -> Facts:
    model = peaks.model
    scale, shape = (number(model.fit.parameters[name]) for name in ("scale", "shape"))
    tests = ", ".join(
        f"{TEST_LABELS[name]} {p_value_text(peaks.tests[name].best_p_value)}" for name in DECIDING_TESTS
    )
    items = (
        ("Fitted", capitalised(model_label(model.fit.model))),
        ("Parameters", f"scale {scale}, ξ {shape} (above 0: heavy tail)"),
        ("Rate", f"{number(model.peaks_per_year)} peaks a year, over {model.years:.1f} years observed"),
        ("Corrected p" if model.simulation else "Textbook p", tests),
    )
    return Facts("Model", items)


def _peak_times_and_values(peaks: PeaksResult) -> list[tuple[str, float]]:
    times = map(peaks.record.format_time_at, peaks.positions.tolist())
    return list(zip(times, peaks.model.fit.values.tolist(), strict=True))


def _level_readings(peaks: PeaksResult, longest: float) -> Iterator[Reading]:
    presenter, asked = _return_level_presenter(peaks), [each.return_period for each in peaks.estimates]
    more = tuple(float(years) for years in READ_PERIODS if years <= longest and years not in asked)
    request = replace(peaks.request, exceedance=(), return_periods=more)
    for each in (*peaks.estimates, *(return_level_estimates(peaks.model, request) if more else ())):
        text = presenter.reading_text(f"{period_text(each.return_period)}-year level", each)
        # The chart starts at one year.
        if each.return_period >= 1:
            yield Reading(math.log10(each.return_period), each.value, text)


def return_level_chart(peaks: PeaksResult) -> Chart:
    model, count, leading = peaks.model, len(peaks.positions), _leading_level(peaks)
    observed = (count + 1) / np.arange(count, 0, -1) / model.peaks_per_year
    longest = max(100, 2 * model.years, *(each.return_period for each in peaks.estimates))
    periods = np.geomspace(max(1, 1.001 / model.peaks_per_year), longest, _CURVE_POINTS)
    logs, levels, ranked = np.log10(periods), model.return_levels(periods), model.fit.sorted_values
    by_size = sorted(_peak_times_and_values(peaks), key=lambda pair: pair[1])
    readings = (
        Reading(math.log10(years), value, f"{time}: {observed_text(value, peaks.record.unit)}")
        for years, (time, value) in zip(observed, by_size, strict=True)
        if years >= 1
    )
    points = array_layer("points", "peaks", np.log10(observed[observed >= 1]), ranked[observed >= 1])
    layers = [
        points.with_readings(readings),
        array_layer("line", "fitted", logs, levels, 1).with_readings(_level_readings(peaks, longest)),
        answer_layer(
            math.log10(leading.return_period),
            leading.value,
            _return_level_presenter(peaks).value_text(leading),
        ),
    ]
    if model.simulation:
        layers.append(
            interval_band(peaks.request, logs, *model.level_limits(periods, peaks.request.confidence))
        )
    y = value_axis(titled("Level", peaks.record.unit), layers)
    return Chart("Return level plot", return_period_axis(longest), y, tuple(layers))


def _diagnostic_chart(peaks: PeaksResult, name: str) -> Chart | None:
    """Chart a key of _DIAGNOSTICS against the threshold, or return None if under two thresholds give it."""
    x, y, margin = (
        np.array([getattr(trial, field) for trial in peaks.trials])
        for field in ("threshold", name, f"{name}_margin")
    )
    if np.isfinite(y).sum() < 2:
        return None
    # A band drawn across a threshold that has no interval would invent one.
    margin[np.cumsum(np.isnan(margin)) > 0] = np.nan
    unit = "" if name == "shape" else peaks.record.unit
    presenter = EstimatePresenter(peaks.request, unit, ())

    def reading(threshold: float, value: float, margin: float) -> Reading:
        # The presenter rounds by the interval alone, so the probability is of no account.
        estimate = Estimate(50, 2, value)
        estimate = (
            estimate if math.isnan(margin) else replace(estimate, lower=value - margin, upper=value + margin)
        )
        place = f"Above {with_unit(exact_text(threshold), peaks.record.unit)}, {_DIAGNOSTICS[name].lower()}"
        return Reading(threshold, value, presenter.reading_text(place, estimate))

    known = np.isfinite(y)
    points = array_layer("points", _DIAGNOSTICS[name].lower(), x, y)
    layers = (
        interval_band(peaks.request, x, y - margin, y + margin),
        points.with_readings(map(reading, x[known], y[known], margin[known])),
    )
    axis = value_axis(titled(_DIAGNOSTICS[name], unit), layers)
    heights = [height for layer in layers for height in (*layer.y, *layer.y2)]
    in_use = Layer("line", "in use", [peaks.threshold] * 2, [min(heights), max(heights)], 2)
    title = f"{_DIAGNOSTICS[name].removesuffix(' ξ')} by threshold"
    return Chart(title, Axis(titled("Threshold", peaks.record.unit)), axis, (*layers, in_use))


def _threshold_trials_table(peaks: PeaksResult) -> Table:
    unit = peaks.record.unit
    threshold = Column("threshold", titled("Threshold", unit))
    diagnostics = [
        Column(name, label, unit="" if name == "shape" else unit) for name, label in _DIAGNOSTICS.items()
    ]
    rows = [
        {threshold: Cell(exact_text(trial.threshold), trial.threshold)}
        | {Column("peaks", "Peaks"): number_cell(trial.peaks, 0)}
        | {column: number_cell(getattr(trial, column.id), 3) for column in diagnostics}
        for trial in peaks.trials
    ]
    return table_of("thresholds", "Other thresholds", rows)


def peaks_page(title: str, peaks: PeaksResult, *blocks: Block) -> Page:
    """Build a page of these blocks under the verdict, settings and warnings of the result."""
    separation, derivation = peaks.search.separation, peaks.search.derivation
    season = "" if derivation.is_whole_year else derivation.period_label
    windows = f"{duration_label(derivation.duration)} windows" if derivation.duration else ""
    apart = f"declustered, {duration_text(separation)} apart" if separation else "not declustered"
    line = record_settings_line(peaks.maxima, season, windows, apart, show_nil=False)
    tone = result_tone(peaks.warnings, is_rejected(peaks.tests))
    return Page(title, _peaks_verdict(peaks), tone, blocks, line, peaks.warnings)


def _diagnostic_page(title: str, peaks: PeaksResult, advice: str, *names: str) -> Page:
    """Build a page of the charts that guide the choice of threshold, with advice on reading them."""
    charts: list[Block] = [chart for name in names if (chart := _diagnostic_chart(peaks, name))]
    blocks = charts or [Paragraph("Too few thresholds leave enough peaks for a plot.")]
    page = peaks_page(title, peaks, *blocks)
    return replace(page, verdict=f"{_suggested_threshold_text(peaks)} {advice}", tone="neutral")


def mean_excess_page(peaks: PeaksResult) -> Page:
    advice = "Choose one above which the points follow a straight line."
    return _diagnostic_page("Mean excess", peaks, advice, "mean_excess")


def parameter_stability_page(peaks: PeaksResult) -> Page:
    advice = "Choose one above which shape and modified scale stay level."
    return _diagnostic_page("Parameter stability", peaks, advice, "shape", "modified_scale")


def return_level_table_page(peaks: PeaksResult) -> Page:
    notes = notes_paragraphs([_declustering_note(peaks)])
    return peaks_page("Return levels", peaks, _return_levels_table(peaks), _pareto_fit_facts(peaks), *notes)


def peak_list_page(peaks: PeaksResult) -> Page:
    decimals = _return_level_presenter(peaks).data_decimals
    columns = Column("time", "Time", numeric=False), Column("peak", titled("Peak", peaks.record.unit))
    rows = tuple((Cell(time), number_cell(value, decimals)) for time, value in _peak_times_and_values(peaks))
    return peaks_page("Peaks", peaks, Table("peaks", "Peaks", columns, rows))


def whole_result_page(peaks: PeaksResult) -> Page:
    blocks = [*return_level_table_page(peaks).blocks, return_level_chart(peaks)]
    blocks += [*mean_excess_page(peaks).blocks, *parameter_stability_page(peaks).blocks]
    if peaks.trials:
        blocks.append(_threshold_trials_table(peaks))
    notes = peaks.record.notes
    blocks.append(Paragraph(join_messages(" ", [_suggested_threshold_text(peaks), *notes]), notes))
    return peaks_page(peaks.record.name or "Peaks over a threshold", peaks, *blocks)


def peaks_json(peaks: PeaksResult) -> JsonData:
    model, shared = peaks.model, sample_json(peaks.maxima)
    return {
        **{key: shared[key] for key in ("unit", "selection")},
        **request_json(peaks.request),
        "description": peaks.record.name,
        "notes": (*peaks.record.notes, _declustering_note(peaks)),
        "n": len(peaks.positions),
        "exceedances": peaks.exceedances,
        "threshold": peaks.threshold,
        "suggested_threshold": peaks.suggested,
        "separation_minutes": peaks.search.separation,
        "years_observed": model.years,
        "peaks_per_year": model.peaks_per_year,
        "model": asdict(model.fit.model),
        "parameters": model.fit.parameters,
        "r_squared": fit_indicators(model.fit).r_squared,
        "fits": not is_rejected(peaks.tests),
        "estimates": [asdict(each) for each in peaks.estimates],
        "tests": {name: asdict(test) for name, test in peaks.tests.items()},
        "failed_resamples": model.simulation.failed if model.simulation else 0,
        "peaks": [{"time": time, "value": value} for time, value in _peak_times_and_values(peaks)],
        "thresholds": [asdict(trial) for trial in peaks.trials],
    }
