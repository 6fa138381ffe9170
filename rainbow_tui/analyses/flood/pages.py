"""The pages of a flood study."""

import math
from dataclasses import replace

from rainbow_tui.analyses.flood import sentences
from rainbow_tui.analyses.flood.charts import chronology_chart, curve_chart
from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.analyses.flood.notices import study_warnings
from rainbow_tui.analyses.flood.sentences import flow
from rainbow_tui.engine.flood_inputs import WEIGHTINGS, AnnualPeak
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.views.frequency.application_pages import tone_for
from rainbow_tui.views.page.blocks import Block, Cell, Chart, Column, Facts, Page, Paragraph, Table
from rainbow_tui.views.page.numbers import (
    NO_VALUE_CELL,
    number,
    number_cell,
    p_value_cell,
    percent_text,
    readable,
    stacked,
    titled,
)
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    NOTE_COLUMN,
    RETURN_PERIOD_COLUMN,
    limit_columns,
    period_cell,
    table_of,
)
from rainbow_tui.views.yearly.series import notes_paragraphs


def _page(study: FloodStudy, title: str, verdict: str, *blocks: Block) -> Page:
    warnings = study_warnings(study)
    return Page(title, verdict, tone_for(warnings), blocks, sentences.in_force(study), warnings)


def _flow_cell(value: float | None) -> Cell:
    return NO_VALUE_CELL if value is None else Cell(flow(value), value)


def _change_cell(percent: float | None) -> Cell:
    return NO_VALUE_CELL if percent is None else Cell(f"{percent:+.0f}" if round(percent) else "0", percent)


def estimates_table(study: FloodStudy) -> Table:
    lower, upper = limit_columns(study.request.confidence)
    extrapolated = any(each.extrapolated for each in study.estimates)

    def row(each: Estimate) -> dict[Column, Cell]:
        cells = {
            EXCEEDANCE_COLUMN: Cell(percent_text(each.exceedance_percent), each.exceedance_percent),
            RETURN_PERIOD_COLUMN: period_cell(each.return_period),
            Column("value", stacked("Value", study.series.unit)): _flow_cell(each.value),
            lower: _flow_cell(each.lower),
            upper: _flow_cell(each.upper),
        }
        note = Cell("*", export="extrapolated") if each.extrapolated else Cell("")
        return cells | ({NOTE_COLUMN: note} if extrapolated else {})

    note = f"* Extrapolated: rarer than once in {EXTRAPOLATION_FACTOR * study.n} years, twice the record."
    return table_of(
        "estimates", "Design floods", list(map(row, study.estimates)), note if extrapolated else ""
    )


def _effect_tables(study: FloodStudy) -> list[Table]:
    if study.gauged_only is None:
        return []
    rows = [
        {
            RETURN_PERIOD_COLUMN: period_cell(new.return_period),
            Column("with_history", "With\nhistory"): _flow_cell(new.value),
            Column("gauge_alone", "Gauge\nalone"): _flow_cell(old.value),
            Column("change", "Change\n(%)"): _change_cell(sentences.change(new, old)),
            Column("width_with_history", "Interval with\nhistory (%)"): number_cell(sentences.width(new), 0),
            Column("width_gauge_alone", "Interval, gauge\nalone (%)"): number_cell(sentences.width(old), 0),
        }
        for new, old in zip(study.estimates, study.gauged_only.estimates, strict=True)
    ]
    return [
        table_of(
            "history_effect",
            "What the history changes",
            rows,
            "An interval's width is in percent of its value.",
        )
    ]


def _history_facts(study: FloodStudy) -> list[Facts]:
    chronology = study.chronology
    floods = [peak for peak in chronology.peaks if peak.kind == "historical"]
    items = tuple(
        (
            "Flood"
            if isinstance(entry, AnnualPeak)
            else "Assumed"
            if chronology.assumes(entry)
            else "Threshold",
            sentence,
        )
        for entry, sentence in sentences.history_entries([*chronology.thresholds, *floods], study.series.unit)
    )
    return [Facts("History", items)] * bool(items)


def _fit_facts(study: FloodStudy) -> Facts:
    curve, method = study.curve, study.curve.method
    mean, variance, skew = curve.moments.tolist()

    def with_error(skew: float, mse: float | None) -> str:
        return number(skew, 3) + ("" if mse is None else f", mean square error {number(mse, digits=3)}")

    items = [
        ("Mean of log10", number(mean, 4)),
        ("Standard deviation", number(math.sqrt(variance), 4)),
        ("Skew used", f"{number(skew, 3)} ({method.skew})"),
        ("Station skew", with_error(curve.station_skew, curve.station_skew_mse)),
    ]
    if method.regional_skew is not None:
        unused = " (not used)" * (method.skew == "station")
        items.append(("Regional skew", with_error(method.regional_skew, method.regional_skew_mse) + unused))
    if method.skew == "weighted" and method.skew_weighting:
        items.append(("Weighting", f"{method.skew_weighting}: {WEIGHTINGS[method.skew_weighting]}"))
    return Facts("Log-Pearson III by expected moments", tuple(items))


def _skew_advice(study: FloodStudy) -> list[Paragraph]:
    method = study.curve.method
    advice = (
        "Bulletin 17C advises weighting the station skew with a regional one, where a study has given one."
    )
    return [Paragraph(advice)] * (method.regional_skew is None)


def curve_page(study: FloodStudy) -> Page:
    verdict = (
        f"{sentences.estimate_sentence(study)} {sentences.history_sentence(study) or sentences.basis(study)}"
    )
    return _page(study, "Flood frequency curve", verdict, curve_chart(study))


def floods_page(study: FloodStudy) -> Page:
    verdict = f"{sentences.estimate_sentence(study)} {sentences.basis(study)}"
    return _page(study, "Design floods", verdict, estimates_table(study))


def _chronology(study: FloodStudy) -> Chart:
    return chronology_chart(study.chronology, study.series.unit, study.low_outliers.threshold)


def chronology_page(study: FloodStudy) -> Page:
    """Brief, to stand under the editor."""
    page = _page(study, "Chronology", sentences.estimate_sentence(study), _chronology(study))
    return replace(page, in_force="")


def effect_page(study: FloodStudy) -> Page:
    verdict = sentences.history_sentence(study) or (
        "The gauged years alone allow no fit to compare with."
        if study.gauged_years < study.n
        else "There is no history, so the estimates rest on the gauge alone."
    )
    verdict = f"{sentences.estimate_sentence(study)} {verdict}"
    return _page(study, "What the history changes", verdict, *_effect_tables(study))


def fit_page(study: FloodStudy) -> Page:
    verdict = sentences.low_outlier_sentence(study)
    return _page(study, "The fit", verdict, _fit_facts(study), *_skew_advice(study), *_test_tables(study))


def _test_tables(study: FloodStudy) -> list[Table]:
    low = study.low_outliers
    rows = [
        {
            Column("rank", "Rank"): Cell(str(rank), rank),
            Column("flow", titled("Flow", study.series.unit)): _flow_cell(value),
            Column("p_value", "p"): p_value_cell(p),
            NOTE_COLUMN: Cell("low outlier" * (value < low.threshold)),
        }
        for rank, (value, p) in enumerate(low.p_values, 1)
    ]
    note = "Censored: up to the last p under 0.005, or as far as p stays under 0.10 from the start."
    return [table_of("low_outliers", "The smaller half, tested", rows, note)] if rows else []


def peaks_page(study: FloodStudy) -> Page:
    def row(peak: AnnualPeak) -> dict[Column, Cell]:
        position = study.positions.get(peak.year)
        kind = "gauged" if peak.kind == "systematic" else "historical"
        return {
            Column("year", "Year"): Cell(str(peak.year), peak.year),
            Column("flow", titled("Flow", study.series.unit)): Cell(
                peak.describe("{:.10g}".format), peak.low if peak.exact else None
            ),
            EXCEEDANCE_COLUMN: number_cell(position and 100 * position, 2),
            RETURN_PERIOD_COLUMN: period_cell(1 / position) if position else number_cell(None),
            Column("kind", "Kind", numeric=False): Cell(
                kind + ", low outlier" * (peak.high < study.low_outliers.threshold)
            ),
        }

    peaks = [peak for peak in study.chronology.peaks if peak.kind != "below-threshold"]
    peaks.sort(key=lambda peak: study.positions.get(peak.year, 1))
    verdict = f"{len(peaks)} peaks, largest first, at their Hirsch-Stedinger plotting positions."
    return _page(study, "Ranked peaks", verdict, table_of("ranked", "Ranked peaks", list(map(row, peaks))))


def whole_page(study: FloodStudy) -> Page:
    """For text and reports."""
    page = floods_page(study)
    blocks = (
        *page.blocks,
        curve_chart(study),
        *_effect_tables(study),
        *_history_facts(study),
        _chronology(study),
        _fit_facts(study),
        Paragraph(sentences.low_outlier_sentence(study)),
        *_skew_advice(study),
        *notes_paragraphs(study.notes),
    )
    verdict = f"{page.verdict} {sentences.history_sentence(study)}".rstrip()
    return replace(page, title=readable(study.series.description) or "Floods", verdict=verdict, blocks=blocks)


def long_pages(study: FloodStudy) -> list[Page]:
    verdict = sentences.low_outlier_sentence(study)
    return [
        peaks_page(study),
        *(_page(study, "Low outliers", verdict, table) for table in _test_tables(study)),
    ]
