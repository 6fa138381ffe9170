"""The pages and the JSON of a flood study."""

import math
from dataclasses import asdict, replace

from rainbow_tui.analyses.flood import sentences
from rainbow_tui.analyses.flood.charts import chronology_chart, flood_curve_chart
from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.analyses.flood.notices import flood_study_warnings
from rainbow_tui.engine.flood_inputs import WEIGHTINGS, AnnualPeak
from rainbow_tui.views.estimates import estimate_rows, extrapolation_note, result_tone
from rainbow_tui.views.json_output import JsonData
from rainbow_tui.views.page.blocks import Block, Cell, Column, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, number, number_cell, p_value_cell, titled
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    NOTE_COLUMN,
    RETURN_PERIOD_COLUMN,
    TableRow,
    period_cell,
    table_of,
)
from rainbow_tui.views.yearly.series import with_title_and_notes

_METHOD = "The method is that of Bulletin 17C: log-Pearson III, by expected moments."


def _flood_page(study: FloodStudy, title: str, verdict: str, *blocks: Block) -> Page:
    warnings = flood_study_warnings(study)
    return Page(title, verdict, result_tone(warnings), blocks, sentences.flood_settings_line(study), warnings)


def _percent_change_cell(percent: float | None) -> Cell:
    return NO_VALUE_CELL if percent is None else Cell(f"{percent:+.0f}" if round(percent) else "0", percent)


def _history_effect_tables(study: FloodStudy) -> list[Table]:
    """Tabulate the design floods with and without the history, if the gauged years alone allow a fit."""
    if study.gauged_only is None:
        return []
    presenter, width = sentences.flood_presenter(study), sentences.relative_width
    rows = [
        {
            RETURN_PERIOD_COLUMN: period_cell(new.return_period),
            Column("with_history", "With\nhistory", unit=presenter.unit): presenter.cells(new)[0],
            Column("gauge_alone", "Gauge\nalone", unit=presenter.unit): presenter.cells(old)[0],
            Column("change", "Change\n(%)"): _percent_change_cell(sentences.percent_change(new, old)),
            Column("width_with_history", "Interval with\nhistory (%)"): number_cell(width(new), 0),
            Column("width_gauge_alone", "Interval, gauge\nalone (%)"): number_cell(width(old), 0),
        }
        for new, old in zip(study.estimates, study.gauged_only.estimates, strict=True)
    ]
    note = "An interval's width is in percent of its value. Percentages are taken before rounding."
    return [table_of("history_effect", "What the history changes", rows, note)]


def _flood_history_facts(study: FloodStudy) -> list[Facts]:
    chronology, items = study.chronology, []
    floods = [peak for peak in chronology.peaks if peak.kind == "historical"]
    for entry, sentence in sentences.describe_history([*chronology.thresholds, *floods], study.series.unit):
        if isinstance(entry, AnnualPeak):
            items.append(("Flood", sentence))
        else:
            items.append(("Assumed" if chronology.is_assumed(entry) else "Threshold", sentence))
    return [Facts("History", tuple(items))] if items else []


def _log_pearson_facts(study: FloodStudy) -> Facts:
    curve, method = study.curve, study.curve.method
    mean, variance, skew = curve.moments.tolist()

    def skew_text(skew: float, mse: float | None) -> str:
        return number(skew, 3) + ("" if mse is None else f", mean square error {number(mse, digits=3)}")

    items = [
        ("Mean of log10", number(mean, 4)),
        ("Standard deviation", number(math.sqrt(variance), 4)),
        ("Skew used", f"{number(skew, 3)} ({method.skew})"),
        ("Station skew", skew_text(curve.station_skew, curve.station_skew_mse)),
    ]
    if method.regional_skew is not None:
        unused = " (not used)" if method.skew == "station" else ""
        items.append(("Regional skew", skew_text(method.regional_skew, method.regional_skew_mse) + unused))
    if method.skew == "weighted" and method.skew_weighting:
        items.append(("Weighting", f"{method.skew_weighting}: {WEIGHTINGS[method.skew_weighting]}"))
    return Facts("Log-Pearson III by expected moments", tuple(items))


def _skew_advice(study: FloodStudy) -> list[Paragraph]:
    """Advise the use of a regional skew, if the study has none."""
    text = "Bulletin 17C advises weighting the station skew with a regional one, where a study has given one."
    return [Paragraph(text)] if study.curve.method.regional_skew is None else []


def flood_curve_page(study: FloodStudy) -> Page:
    detail = sentences.history_effect_sentence(study) or sentences.record_sentence(study)
    verdict = f"{sentences.design_flood_sentence(study)} {detail}"
    page = _flood_page(study, "Flood frequency curve", verdict, flood_curve_chart(study))
    return replace(page, method=_METHOD)


def design_floods_page(study: FloodStudy) -> Page:
    presenter = sentences.flood_presenter(study)
    cells = (presenter.value_cell(each) | presenter.limit_cells(each) for each in study.estimates)
    rows = estimate_rows(study.estimates, cells)
    table = table_of("estimates", "Design floods", rows, extrapolation_note(study.estimates, study.n))
    verdict = f"{sentences.design_flood_sentence(study)} {sentences.record_sentence(study)}"
    return replace(_flood_page(study, "Design floods", verdict, table), method=_METHOD)


def chronology_page(study: FloodStudy) -> Page:
    """Build the page that charts the peaks by year, kept brief to stand under the editor of the history."""
    page = _flood_page(study, "Chronology", sentences.design_flood_sentence(study), chronology_chart(study))
    return replace(page, settings_line="")


def history_effect_page(study: FloodStudy) -> Page:
    verdict = sentences.history_effect_sentence(study) or (
        "The gauged years alone allow no fit to compare with."
        if study.gauged_years < study.n
        else "There is no history, so the estimates rest on the gauge alone."
    )
    verdict = f"{sentences.design_flood_sentence(study)} {verdict}"
    return _flood_page(study, "What the history changes", verdict, *_history_effect_tables(study))


def moments_and_outliers_page(study: FloodStudy) -> Page:
    verdict, facts = sentences.low_outlier_sentence(study), _log_pearson_facts(study)
    return _flood_page(study, "The fit", verdict, facts, *_skew_advice(study), *_low_outlier_tables(study))


def _low_outlier_tables(study: FloodStudy) -> list[Table]:
    low = study.low_outliers
    rows = [
        {
            Column("rank", "Rank"): number_cell(rank, 0),
            Column("flow", titled("Flow", study.series.unit)): Cell(sentences.flow_text(value), value),
            Column("p_value", "p"): p_value_cell(p),
            NOTE_COLUMN: Cell("low outlier" if value < low.threshold else ""),
        }
        for rank, (value, p) in enumerate(low.p_values, 1)
    ]
    note = "Censored: up to the last p under 0.005, or as far as p stays under 0.10 from the start."
    return [table_of("low_outliers", "The smaller half, tested", rows, note)] if rows else []


def ranked_peaks_page(study: FloodStudy) -> Page:
    def peak_row(peak: AnnualPeak) -> TableRow:
        position = study.positions.get(peak.year)
        kind = "gauged" if peak.kind == "systematic" else "historical"
        if peak.high < study.low_outliers.threshold:
            kind += ", low outlier"
        flow = Cell(peak.flow_text.replace(",", ""), peak.low if peak.is_exact else None)
        return {
            Column("year", "Year"): number_cell(peak.year, 0),
            Column("flow", titled("Flow", study.series.unit)): flow,
            EXCEEDANCE_COLUMN: number_cell(position and 100 * position, 2),
            RETURN_PERIOD_COLUMN: period_cell(1 / position) if position else NO_VALUE_CELL,
            Column("kind", "Kind", numeric=False): Cell(kind),
        }

    peaks = [peak for peak in study.chronology.peaks if peak.kind != "below-threshold"]
    peaks.sort(key=lambda peak: study.positions.get(peak.year, 1))
    verdict = f"{len(peaks)} peaks, largest first, at their Hirsch-Stedinger plotting positions."
    table = table_of("ranked", "Ranked peaks", [peak_row(peak) for peak in peaks])
    return _flood_page(study, table.title, verdict, table)


def whole_result_page(study: FloodStudy) -> Page:
    page = design_floods_page(study)
    blocks = (
        *page.blocks,
        flood_curve_chart(study),
        *_history_effect_tables(study),
        *_flood_history_facts(study),
        chronology_chart(study),
        _log_pearson_facts(study),
        Paragraph(sentences.low_outlier_sentence(study)),
        *_skew_advice(study),
    )
    verdict = f"{page.verdict} {sentences.history_effect_sentence(study)}".rstrip()
    page = replace(page, title="Floods", verdict=verdict, blocks=blocks)
    return with_title_and_notes(page, replace(study.series, notes=study.notes))


def appendix_pages(study: FloodStudy) -> list[Page]:
    """Build the pages of a flood study that are long lists: the ranked peaks, and the low outlier test."""
    verdict = sentences.low_outlier_sentence(study)
    pages = [_flood_page(study, "Low outliers", verdict, table) for table in _low_outlier_tables(study)]
    return [ranked_peaks_page(study), *pages]


def _flood_curve_json(study: FloodStudy) -> JsonData:
    mean, variance, skew = study.curve.moments.tolist()
    return {
        "n": study.n,
        "parameters": {"mean_log10": mean, "sd_log10": math.sqrt(variance), "skew": skew},
        "estimates": [asdict(estimate) for estimate in study.estimates],
    }


def flood_json(study: FloodStudy) -> JsonData:
    method, low, chronology = study.curve.method, study.low_outliers, study.chronology
    censored = set(study.low_outlier_peaks)
    return {
        "description": study.series.description,
        "unit": study.series.unit or None,
        "basis": sentences.basis_sentence(study),
        "confidence": study.request.confidence,
        **_flood_curve_json(study),
        "skew_option": method.skew,
        "skew_weighting": method.skew_weighting,
        "station_skew": study.curve.station_skew,
        "station_skew_mse": study.curve.station_skew_mse,
        "regional_skew": method.regional_skew,
        "regional_skew_mse": method.regional_skew_mse,
        "low_outliers": {
            "count": len(censored),
            "threshold": low.threshold,
            "test": low.test,
            "p_values": [{"flow": flow, "p": p} for flow, p in low.p_values],
        },
        "gauged_only": _flood_curve_json(study.gauged_only) if study.gauged_only else None,
        "thresholds": [
            asdict(each) | {"assumed": chronology.is_assumed(each)} for each in chronology.thresholds
        ],
        "peaks": [
            asdict(peak)
            | {"low_outlier": peak in censored, "plotting_position": study.positions.get(peak.year)}
            for peak in chronology.peaks
            if peak.kind != "below-threshold"
        ],
        "notes": study.notes,
    }
