"""Peaks over a threshold: return levels, and the plots that guide the choice of threshold."""

import math
from dataclasses import asdict, replace

import numpy as np

from rainbow_tui.analyses.peaks.compute import Peaks
from rainbow_tui.engine.dated.periods import duration_label, duration_text, step_label
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frequency.goodness import DECIDING_TESTS, TEST_LABELS, is_rejected
from rainbow_tui.engine.frequency.indicators import indicators
from rainbow_tui.engine.messages import Message, remedy
from rainbow_tui.views.frequency.application_pages import as_one_page, nearest, tone_for, years_in_force
from rainbow_tui.views.frequency.estimates import value_cell
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.axes import array_layer, return_period_axis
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
    Table,
)
from rainbow_tui.views.page.numbers import (
    capitalised,
    decimals_for,
    exact,
    number,
    number_cell,
    p_value_text,
    percent_text,
    period_text,
    stacked,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import (
    NOTE_COLUMN,
    RETURN_PERIOD_COLUMN,
    limit_columns,
    period_cell,
    table_of,
)
from rainbow_tui.views.yearly.series import notes_paragraphs

_CURVE_POINTS = 41
_DIAGNOSTICS = {"mean_excess": "Mean excess", "shape": "Shape ξ", "modified_scale": "Modified scale"}
_DIAGNOSTIC_TITLES = {
    "mean_excess": "Mean excess by threshold",
    "shape": "Shape by threshold",
    "modified_scale": "Modified scale by threshold",
}


def _unit(peaks: Peaks) -> str:
    return peaks.record.unit


def _cell(peaks: Peaks, value: float | None) -> Cell:
    known = None if value is None or math.isnan(value) else value
    return value_cell(known, None, decimals_for(peaks.model.fit.values.tolist()))


def verdict(peaks: Peaks) -> str:
    each = peaks.estimates[nearest([each.return_period for each in peaks.estimates], 100)]
    level = "under the threshold"
    if not math.isnan(each.value):
        level = with_unit(_cell(peaks, each.value).text, _unit(peaks))
    if each.lower is not None:
        lower, upper = (_cell(peaks, limit).text for limit in (each.lower, each.upper))
        level += f" ({peaks.request.confidence:g} % interval {lower} to {upper})"
    outcome = (
        "does not fit" if is_rejected(peaks.tests) else "fits" if peaks.model.simulation else "is untested"
    )
    suggested = ", the suggested threshold" * (peaks.search.threshold is None)
    return (
        f"The {period_text(each.return_period)}-year level is {level}, from {len(peaks.positions)} "
        f"peaks above {with_unit(exact(peaks.threshold), _unit(peaks))}{suggested}. The model {outcome}."
    )


def _suggestion(peaks: Peaks) -> str:
    if peaks.suggested is None:
        return "No threshold can be suggested."
    return f"Suggested threshold: {with_unit(exact(peaks.suggested), _unit(peaks))}."


def _declustering(peaks: Peaks) -> str:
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


def levels_table(peaks: Peaks) -> Table:
    lower, upper = limit_columns(peaks.request.confidence)

    def row(each: Estimate) -> dict[Column, Cell]:
        cells = {
            RETURN_PERIOD_COLUMN: period_cell(each.return_period),
            Column("value", stacked("Level", _unit(peaks))): _cell(peaks, each.value),
            NOTE_COLUMN: Cell("*" * each.extrapolated, export="extrapolated" * each.extrapolated),
        }
        if peaks.request.resamples:
            cells[lower] = _cell(peaks, each.lower)
            cells[upper] = _cell(peaks, each.upper)
            cells[Column("standard_error", "Std.\nerror", export="Standard error")] = _cell(
                peaks, each.standard_error
            )
        chance = Cell(percent_text(each.exceedance_percent), each.exceedance_percent)
        return cells | {Column("exceedance", "Chance in\na year (%)"): chance}

    return table_of(
        "estimates",
        "Return levels",
        [row(each) for each in peaks.estimates],
        "* Extrapolated: rarer than once in twice the time observed."
        * any(each.extrapolated for each in peaks.estimates),
    )


def model_facts(peaks: Peaks) -> Facts:
    model, parameters = peaks.model, peaks.model.fit.parameters
    tests = ", ".join(
        f"{TEST_LABELS[name]} {p_value_text(peaks.tests[name].best_p_value)}" for name in DECIDING_TESTS
    )
    items = (
        ("Fitted", capitalised(model_label(model.fit.model))),
        (
            "Parameters",
            f"scale {number(parameters['scale'])}, ξ {number(parameters['shape'])} (above 0: heavy tail)",
        ),
        ("Rate", f"{number(model.rate)} peaks a year, over {model.years:.1f} years observed"),
        ("Corrected p" if model.simulation else "Textbook p", tests),
    )
    return Facts("Model", items)


def peaks_table(peaks: Peaks) -> Table:
    rows = [
        {
            Column("time", "Time", numeric=False): Cell(time),
            Column("peak", titled("Peak", _unit(peaks))): _cell(peaks, value),
        }
        for time, value in _events(peaks)
    ]
    return table_of("peaks", "Peaks", rows)


def _events(peaks: Peaks) -> list[tuple[str, float]]:
    times = map(peaks.record.time_text, peaks.positions.tolist())
    return list(zip(times, peaks.model.fit.values.tolist(), strict=True))


def levels_chart(peaks: Peaks) -> Chart:
    model, count = peaks.model, len(peaks.positions)
    observed = (count + 1) / np.arange(count, 0, -1) / model.rate
    longest = max(100, 2 * model.years, *(each.return_period for each in peaks.estimates))
    periods = np.geomspace(max(1, 1.001 / model.rate), longest, _CURVE_POINTS)
    logs, levels, ranked = np.log10(periods), model.levels(periods), model.fit.ranked
    layers = [
        array_layer("points", "peaks", np.log10(observed[observed >= 1]), ranked[observed >= 1]),
        array_layer("line", "fitted", logs, levels, 1),
    ]
    low, high = min(levels[0], *layers[0].y), max(levels[-1], ranked[-1])
    if model.simulation:
        lower, upper = model.level_limits(periods, peaks.request.confidence)
        high += (high - low) / 3
        label = f"{peaks.request.confidence:g} % interval"
        layers.append(array_layer("band", label, logs, lower, 1, y2=np.minimum(upper, 2 * high - low)))
    y = Axis(titled("Level", _unit(peaks)), limits=(low - 0.02 * (high - low), high + 0.02 * (high - low)))
    return Chart("Return level plot", return_period_axis(longest), y, tuple(layers))


def diagnostic_chart(peaks: Peaks, name: str) -> Chart | None:
    """`name` is a key of _DIAGNOSTICS. None if fewer than two thresholds give it."""
    x, y, margin = (
        np.array([getattr(trial, field) for trial in peaks.trials])
        for field in ("threshold", name, f"{name}_margin")
    )
    if np.isfinite(y).sum() < 2:
        return None
    # The widest intervals, of the fewest peaks, would flatten the rest.
    reach = 1.5 * float(np.median(margin[np.isfinite(margin)])) if np.isfinite(margin).any() else 0
    limits = float(np.nanmin(y)) - reach, float(np.nanmax(y)) + reach
    # A band drawn across a threshold that has no interval would invent one.
    margin[np.cumsum(np.isnan(margin)) > 0] = np.nan
    layers = (
        array_layer("band", f"{peaks.request.confidence:g} % interval", x, y - margin, 1, y2=y + margin),
        array_layer("points", _DIAGNOSTICS[name].lower(), x, y),
        Layer("line", "in use", [peaks.threshold] * 2, limits, 2),
    )
    label = titled(_DIAGNOSTICS[name], "" if name == "shape" else _unit(peaks))
    title = _DIAGNOSTIC_TITLES[name]
    return Chart(title, Axis(titled("Threshold", _unit(peaks))), Axis(label, limits=limits), layers)


def trials_table(peaks: Peaks) -> Table:
    rows = [
        {
            Column("threshold", titled("Threshold", _unit(peaks))): Cell(
                exact(trial.threshold), trial.threshold
            ),
            Column("peaks", "Peaks"): number_cell(trial.peaks, 0),
        }
        | {Column(name, label): number_cell(getattr(trial, name), 3) for name, label in _DIAGNOSTICS.items()}
        for trial in peaks.trials
    ]
    return table_of("thresholds", "Other thresholds", rows)


def _page(title: str, peaks: Peaks, *blocks: Block) -> Page:
    search, derivation = peaks.search, peaks.search.derivation
    parts = [derivation.period_label] * (not derivation.is_whole_year)
    parts += [f"{duration_label(derivation.duration)} windows"] if derivation.duration else []
    parts.append(
        f"declustered, {duration_text(search.separation)} apart" if search.separation else "not declustered"
    )
    line = years_in_force(peaks.maxima, *parts, nil=False)
    tone = tone_for(peaks.warnings, is_rejected(peaks.tests))
    return Page(title, verdict(peaks), tone, blocks, line, peaks.warnings)


def _diagnostic_page(title: str, peaks: Peaks, advice: str, *names: str) -> Page:
    charts: list[Block] = [chart for name in names if (chart := diagnostic_chart(peaks, name))]
    page = _page(title, peaks, *charts or [Paragraph("Too few thresholds leave enough peaks for a plot.")])
    return replace(page, verdict=f"{_suggestion(peaks)} {advice}", tone="neutral")


def excess_page(peaks: Peaks) -> Page:
    advice = "Choose one above which the points follow a straight line."
    return _diagnostic_page("Mean excess", peaks, advice, "mean_excess")


def stability_page(peaks: Peaks) -> Page:
    advice = "Choose one above which shape and modified scale stay level."
    return _diagnostic_page("Parameter stability", peaks, advice, "shape", "modified_scale")


def plot_page(peaks: Peaks) -> Page:
    return _page("Return level plot", peaks, levels_chart(peaks))


def table_page(peaks: Peaks) -> Page:
    return _page(
        "Return levels",
        peaks,
        levels_table(peaks),
        model_facts(peaks),
        *notes_paragraphs([_declustering(peaks)]),
    )


def events_page(peaks: Peaks) -> Page:
    return _page("Peaks", peaks, peaks_table(peaks))


def whole_page(peaks: Peaks) -> Page:
    head = _page(peaks.record.name or "Peaks over a threshold", peaks)
    notes = Paragraph(
        Message(_suggestion(peaks), *(" " + note for note in peaks.record.notes)), peaks.record.notes
    )
    tail = _page("", peaks, *[trials_table(peaks)] if peaks.trials else [], notes)
    return as_one_page(
        [head, table_page(peaks), plot_page(peaks), excess_page(peaks), stability_page(peaks), tail]
    )


def peaks_data(peaks: Peaks) -> JsonData:
    model, shared = peaks.model, sample_data(peaks.maxima)
    return (
        {key: shared[key] for key in ("unit", "selection")}
        | request_data(peaks.request)
        | {
            "description": peaks.record.name,
            "notes": (*peaks.record.notes, _declustering(peaks)),
            "n": len(peaks.positions),
            "exceedances": peaks.exceedances,
            "threshold": peaks.threshold,
            "suggested_threshold": peaks.suggested,
            "separation_minutes": peaks.search.separation,
            "years_observed": model.years,
            "peaks_per_year": model.rate,
            "model": asdict(model.fit.model),
            "parameters": model.fit.parameters,
            "r_squared": indicators(model.fit).r_squared,
            "fits": not is_rejected(peaks.tests),
            "estimates": [asdict(each) for each in peaks.estimates],
            "tests": {name: asdict(test) for name, test in peaks.tests.items()},
            "failed_resamples": model.simulation.failed if model.simulation else 0,
            "peaks": [{"time": time, "value": value} for time, value in _events(peaks)],
            "thresholds": [asdict(trial) for trial in peaks.trials],
        }
    )
