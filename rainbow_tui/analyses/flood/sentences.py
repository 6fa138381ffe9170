"""The sentences that describe a flood study."""

from collections.abc import Iterable

from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.engine.flood_inputs import AnnualPeak, Threshold, format_year_span
from rainbow_tui.engine.frequency.estimates import ESTIMATE_NAMES, Estimate, estimate_name, headline_estimate
from rainbow_tui.engine.messages import count_with_noun, list_names
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.page.numbers import capitalised, number, with_unit
from rainbow_tui.views.yearly.settings_line import join_settings


def flow_text(value: float) -> str:
    """Write a flow that is not an estimate to four digits, as PeakFQ does."""
    return number(float(f"{value:.4g}"))


def flood_presenter(study: FloodStudy) -> EstimatePresenter:
    """Make the presenter of a study's design floods, and of those from the gauged years alone."""
    rows = [each.estimates for each in (study, study.gauged_only) if each]
    return EstimatePresenter(study.request, study.series.unit, rows)


def describe_history(
    entries: Iterable[AnnualPeak | Threshold], unit: str
) -> list[tuple[AnnualPeak | Threshold, str]]:
    """Sort historical floods and perception thresholds by time, and pair each with its description."""

    def describe_entry(entry: AnnualPeak | Threshold) -> str:
        if isinstance(entry, Threshold):
            return capitalised(entry.describe(unit))
        size = "unknown size" if entry.is_unknown else with_unit(entry.flow_text, unit)
        return f"In {entry.year}, a flood of {size}"

    ordered = sorted(
        entries, key=lambda entry: (entry.year, 1) if isinstance(entry, AnnualPeak) else (entry.first, 0)
    )
    return [(entry, describe_entry(entry)) for entry in ordered]


def design_flood_sentence(study: FloodStudy) -> str:
    """State the leading design flood and its interval, after a warning if too many years are dry."""
    estimate = headline_estimate(study.estimates)
    name = estimate_name(estimate, ESTIMATE_NAMES | {"high": "{}-year flood"})
    unsolved = "" if study.has_confidence_limits else " (its confidence limits have no solution)"
    warning = "Too many years are dry for this method, so do not use it. " if study.is_mostly_dry else ""
    return f"{warning}The {name} is {flood_presenter(study).with_interval(estimate)}{unsolved}."


def basis_sentence(study: FloodStudy) -> str:
    """Say in one sentence what method and how many years a flood study rests on."""
    return f"By Bulletin 17C, from {_years_used(study)}."


def record_sentence(study: FloodStudy) -> str:
    return f"It rests on {_years_used(study)}."


def _years_used(study: FloodStudy) -> str:
    parts = [count_with_noun(study.gauged_years, "gauged year")]
    if others := study.n - study.gauged_years:
        parts.append(f"{others} more of history")
    count = len(study.low_outlier_peaks)
    low = f", {count_with_noun(count, 'low outlier')} censored" if count else ""
    return list_names(parts) + low


def relative_width(estimate: Estimate) -> float | None:
    """Return an interval's width in percent of its value, since a larger flood has a wider one anyway."""
    if estimate.lower is None or estimate.upper is None or not estimate.value:
        return None
    return 100 * (estimate.upper - estimate.lower) / estimate.value


def percent_change(new: Estimate, old: Estimate) -> float | None:
    return 100 * (new.value / old.value - 1) if old.value else None


def history_effect_sentence(study: FloodStudy) -> str:
    """Say how the history moves the design flood and its interval, or nothing if that is unknown."""
    if study.gauged_only is None:
        return ""
    new, old = headline_estimate(study.estimates), headline_estimate(study.gauged_only.estimates)
    moved, now, before = percent_change(new, old) or 0, relative_width(new), relative_width(old)
    parts = ["moves it by under 1 %"]
    if abs(moved) >= 1:
        verb, old_text = "raises" if moved > 0 else "lowers", flood_presenter(study).cells(old)[0].text
        parts = [f"{verb} it by {abs(moved):.0f} % before rounding (from {old_text})"]
    if now is not None and before is None:
        parts.append("gives it limits, which the gauge alone does not")
    elif now is not None and before is not None:
        verb = "widens" if now > before else "narrows"
        changed = f"{verb} its interval from {before:.0f} to {now:.0f} % of the value"
        parts.append(changed if round(now) != round(before) else "leaves its interval as wide")
    return f"The history {list_names(parts)}."


def low_outlier_sentence(study: FloodStudy) -> str:
    low, count = study.low_outliers, len(study.low_outlier_peaks)
    test = {
        "mgbt": "The multiple Grubbs-Beck test",
        "grubbs-beck": "With half the years dry, the single Grubbs-Beck test",
        "fixed": "The fixed threshold",
    }[low.test]
    if not count:
        return f"{test} finds no low outliers."
    zeros = sum(peak.high == 0 for peak in study.low_outlier_peaks)
    dry = f" ({zeros} without flow)" if zeros else ""
    limit = with_unit(flow_text(low.threshold), study.series.unit)
    return (
        f"{test} finds {count_with_noun(count, 'low outlier')}{dry}. "
        f"Such a year counts only as being below {limit}, so it cannot bend the tail."
    )


def flood_settings_line(study: FloodStudy) -> str:
    peaks, method = study.chronology.peaks, study.curve.method
    weighting = f" ({method.skew_weighting})" if method.skew == "weighted" else ""
    skew = f"{method.skew} skew{weighting} {number(study.curve.moments[2], 2)}"
    period = format_year_span(peaks[0].year, peaks[-1].year)
    return join_settings(period, f"n = {study.n}", skew, unit=study.series.unit)
