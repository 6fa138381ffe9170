"""A flood study in words."""

from collections.abc import Iterable

from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.engine.flood_inputs import AnnualPeak, Threshold, span_text
from rainbow_tui.engine.frequency.estimates import ESTIMATE_NAMES, Estimate, estimate_name, headline_estimate
from rainbow_tui.engine.messages import count_with_noun, list_names
from rainbow_tui.views.page.numbers import NO_VALUE, capitalised, number, with_unit


def flow(value: float | None) -> str:
    """To four digits, as PeakFQ gives it."""
    return NO_VALUE if value is None else number(float(f"{value:.4g}"))


def flood_name(estimate: Estimate) -> str:
    return estimate_name(estimate, ESTIMATE_NAMES | {"high": "{}-year flood"})


def history_entries(
    entries: Iterable[AnnualPeak | Threshold], unit: str
) -> list[tuple[AnnualPeak | Threshold, str]]:
    """In order of time, a threshold before its floods, each with its sentence."""

    def sentence(entry: AnnualPeak | Threshold) -> str:
        if isinstance(entry, Threshold):
            return capitalised(entry.sentence(unit))
        size = "unknown size" if entry.unknown else with_unit(entry.text, unit)
        return f"In {entry.year}, a flood of {size}"

    ordered = sorted(
        entries, key=lambda entry: (entry.year, 1) if isinstance(entry, AnnualPeak) else (entry.first, 0)
    )
    return [(entry, sentence(entry)) for entry in ordered]


def estimate_sentence(study: FloodStudy) -> str:
    estimate = headline_estimate(study.estimates)
    interval = "its confidence limits have no solution"
    if study.has_limits:
        interval = f"{study.request.confidence:g} % interval {flow(estimate.lower)} to {flow(estimate.upper)}"
    said = f"The {flood_name(estimate)} is {with_unit(flow(estimate.value), study.series.unit)} ({interval})."
    return (
        f"Too many years are dry for this method, so do not use it. {said}" if study.is_mostly_dry else said
    )


def skew_phrase(study: FloodStudy) -> str:
    method = study.curve.method
    weighting = f" ({method.skew_weighting})" * (method.skew == "weighted")
    return f"{method.skew} skew{weighting} {number(study.curve.moments[2], 2)}"


def basis(study: FloodStudy) -> str:
    parts = [count_with_noun(study.gauged_years, "gauged year")]
    if others := study.n - study.gauged_years:
        parts.append(f"{others} more of history")
    low = f", {count_with_noun(len(study.censored), 'low outlier')} censored" * bool(study.censored)
    return f"By Bulletin 17C, from {list_names(parts)}{low}."


def width(estimate: Estimate) -> float | None:
    """Of its interval, in percent of the value: a larger flood has a wider one without being less certain."""
    if estimate.lower is None or estimate.upper is None or not estimate.value:
        return None
    return 100 * (estimate.upper - estimate.lower) / estimate.value


def change(new: Estimate, old: Estimate) -> float | None:
    """In percent."""
    return 100 * (new.value / old.value - 1) if old.value else None


def history_sentence(study: FloodStudy) -> str:
    """It follows the estimate. Empty if there is nothing to compare with."""
    if study.gauged_only is None:
        return ""
    new, old = headline_estimate(study.estimates), headline_estimate(study.gauged_only.estimates)
    moved, now, before = change(new, old) or 0, width(new), width(old)
    parts = ["moves it by under 1 %"]
    if abs(moved) >= 1:
        parts = [f"{'raises' if moved > 0 else 'lowers'} it by {abs(moved):.0f} % (from {flow(old.value)})"]
    if now is not None and before is None:
        parts.append("gives it limits, which the gauge alone does not")
    elif now is not None and before is not None:
        verb = "widens" if now > before else "narrows"
        changed = f"{verb} its interval from {before:.0f} to {now:.0f} % of the value"
        parts.append(changed if round(now) != round(before) else "leaves its interval as wide")
    return f"The history {list_names(parts)}."


def low_outlier_sentence(study: FloodStudy) -> str:
    low, count = study.low_outliers, len(study.censored)
    test = {
        "mgbt": "The multiple Grubbs-Beck test",
        "grubbs-beck": "With half the years dry, the single Grubbs-Beck test",
        "fixed": "The fixed threshold",
    }[low.test]
    if not count:
        return f"{test} finds no low outliers."
    zeros = sum(peak.high == 0 for peak in study.censored)
    dry, limit = f" ({zeros} without flow)" * bool(zeros), with_unit(flow(low.threshold), study.series.unit)
    return (
        f"{test} finds {count_with_noun(count, 'low outlier')}{dry}. "
        f"Such a year counts only as being below {limit}, so it cannot bend the tail."
    )


def in_force(study: FloodStudy) -> str:
    peaks, unit = study.chronology.peaks, study.series.unit
    parts = [span_text(peaks[0].year, peaks[-1].year), f"n = {study.n}", skew_phrase(study)]
    return " · ".join([*parts, f"unit {unit}" if unit else "no unit set"])
