"""Lay out a river's peaks and perception thresholds year by year, and check them against each other."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodFacts, FloodSettings, Threshold, format_flow
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.perception_thresholds import (
    FlowRangeByYear,
    check_no_overlap,
    check_year_limit,
    perception_ranges,
    to_thresholds,
    trim_thresholds,
)
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.series import Series, format_year_ranges

# A threshold is doubted if its period's few floods are less likely than this, judged by the gauged years.
_P_IF_ASSUMED, _P_IF_STATED = 0.05, 0.005

_peaks_left_out = partial(NoticeType, "peaks_left_out", "caution")
_IN_UNKNOWN_PERIOD = _peaks_left_out(
    "Peaks in a period marked as unknown are left out",
    "Left out: the peaks of {years}, in a period marked as unknown.",
)
_OUTSIDE_PERIOD = _peaks_left_out(
    "Historical floods outside the period are left out",
    "Left out: the historical floods of {years}, outside the period chosen.",
)
_REGULATED = _peaks_left_out(
    "Regulated or urban peaks are left out",
    "Left out: the regulated or urban peaks of {years}. Use {keep} to keep them.",
)
_TOO_COMMON = _peaks_left_out(
    "Historical peaks that are not rare are left out",
    "Left out: the historical peaks of {years}. The gauge passes such flows too often for the years around "
    "them to have had none. To use them, state their period with {threshold}.",
)
_ASSUMED_THRESHOLD = NoticeType(
    "assumed_threshold",
    "caution",
    "A threshold was assumed for the historical floods",
    "Assumed: from {first} to {last}, any flood above {flow} would have been recorded. That is the smallest "
    "historical flood of those years. State what you know with {threshold}.",
)
_FLOODS_WITHOUT_FLOW = NoticeType(
    "unsized_floods",
    "caution",
    "Floods without a flow do not count",
    "Floods without a flow ({years}) do not count, so the estimates may be too low. Give each a flow or a "
    "range with {historical}.",
)
_DOUBTFUL_THRESHOLD = NoticeType(
    "doubtful_threshold",
    "caution",
    "A threshold may be too low",
    "The gauge passes {flow} far more often than is stated for {years}. If that threshold is too low or "
    "floods are missing from it, the estimates are too low.",
)


@frozen()
class Chronology:
    peaks: tuple[AnnualPeak, ...]
    """There is one for each year of which anything is known, in order."""
    perception: FlowRangeByYear
    """It gives, for each of those years, the range of floods that would have been recorded."""
    assumed: tuple[Threshold, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def gauged_peaks(self) -> tuple[AnnualPeak, ...]:
        return tuple(peak for peak in self.peaks if peak.kind == "systematic")

    @property
    def dry_share(self) -> float:
        """The fraction of the gauged years that had no flow."""
        return sum(peak.high == 0 for peak in self.gauged_peaks) / len(self.gauged_peaks)

    @property
    def thresholds(self) -> list[Threshold]:
        """The periods in which some floods would have gone unrecorded."""
        return [each for each in to_thresholds(self.perception) if each.can_miss_floods]

    def is_assumed(self, threshold: Threshold) -> bool:
        """Say whether a perception threshold was assumed by the program instead of being stated."""
        return any(threshold.first in each.years for each in self.assumed)


def _check_peaks(peaks: Sequence[AnnualPeak], thresholds: Sequence[Threshold]) -> None:
    """Raise an error if a year has two peaks, or a peak lies outside what its threshold would record."""
    if repeated := [year for year, count in Counter(peak.year for peak in peaks).items() if count > 1]:
        flows = [peak.flow_text for peak in peaks if peak.year == min(repeated) and not peak.is_unknown]
        raise RainbowError(
            f"More than one peak is given for {format_year_ranges(repeated)} ({' and '.join(flows[:2])}). "
            "A year has one: remove the other."
        )
    by_year = {peak.year: peak for peak in peaks}
    for threshold in thresholds:
        inside = [by_year[year] for year in threshold.years if year in by_year]
        # A gauge that sees nothing below its base still reports a dry year as 0.
        under = [peak for peak in inside if peak.low > 0 and peak.high < threshold.low < math.inf]
        over = [peak for peak in inside if peak.low > threshold.high and peak.high < math.inf]
        if wrong := under or over:
            side, limit = ("under", threshold.low) if under else ("over", threshold.high)
            years = format_year_ranges(peak.year for peak in wrong)
            which = (
                f"peak of {years} ({wrong[0].flow_text}) lies" if len(wrong) == 1 else f"peaks of {years} lie"
            )
            raise RainbowError(
                f"The {which} {side} the threshold of {format_flow(limit)} for {threshold.span}, "
                "so it could not have been recorded. Change the threshold, or shorten its period."
            )


def combine_history(
    series: Series, settings: FloodSettings
) -> tuple[list[AnnualPeak], list[Threshold], list[str]]:
    """Merge the user's history with the file's. It replaces the same years, but never a gauged peak."""
    facts = series.floods or FloodFacts()
    years = [peak.year for peak in (*facts.peaks, *settings.historical)]
    check_year_limit((*facts.thresholds, *settings.threshold), [series.first_year, series.last_year, *years])
    check_no_overlap(settings.threshold)

    inexact = {peak.year for peak in facts.peaks if peak.kind == "systematic"}
    in_facts = {(peak.year, flow) for peak in facts.peaks for flow in (peak.low, peak.high)}
    gauged = [AnnualPeak(y, v, v) for y, v in series.observed if y not in inexact and (y, v) not in in_facts]
    user_years = {flood.year for flood in settings.historical}
    kept = [peak for peak in facts.peaks if peak.kind == "systematic" or peak.year not in user_years]
    old, new = perception_ranges(facts.thresholds), perception_ranges(settings.threshold)
    changed = {peak.year for peak in set(facts.peaks) - {*kept, *settings.historical} if not peak.is_unknown}
    changed |= {year for year in old.keys() & new.keys() if old[year] != new[year]}
    note = f"For {format_year_ranges(changed)}, the history given takes the place of the file's."
    rest = trim_thresholds(facts.thresholds, settings.threshold)
    peaks = sorted({*gauged, *kept, *settings.historical})
    return peaks, sorted([*rest, *settings.threshold]), [note] if changed else []


def build_chronology(series: Series, settings: FloodSettings, selection: Selection) -> Chronology:
    """List each year's flood. With no peak it is below its threshold, or unknown if none or if left out."""
    peaks, stated, notes = combine_history(series, settings)
    regulated = set(series.floods.regulated if series.floods and not settings.keep_regulated else ())
    first, last = selection.bounds
    ranges = perception_ranges(stated)
    listed = ranges.keys() | {peak.year for peak in peaks}
    unwanted = {year for year in listed if not first <= year <= last} | {*selection.exclude} | regulated
    # Gauged years that are left out still bound a period that is assumed.
    covered = sorted(ranges.keys() | {peak.year for peak in peaks if peak.kind == "systematic"})
    outside = [peak.year for peak in peaks if peak.kind == "historical" and not first <= peak.year <= last]
    peaks = [peak for peak in peaks if peak.year not in unwanted]
    _check_peaks(peaks, stated)
    assumed, too_common = _assume_thresholds(peaks, covered)
    ranges |= perception_ranges(assumed)
    by_year = {peak.year: peak for peak in peaks}
    counted, perception = [], {}
    for year in sorted((by_year.keys() | ranges.keys()) - unwanted - {peak.year for peak in too_common}):
        peak = by_year.get(year)
        low, high = ranges[year] if peak is None or year in ranges else _implied_perception_range(peak)
        peak = peak or AnnualPeak(year, 0, low or math.inf, "below-threshold")
        if low < math.inf and not peak.is_unknown and first <= year <= last:
            counted.append(peak)
            perception[year] = low, high
    known = set(perception)
    if gaps := set(range(min(known, default=0), max(known, default=0))) - known - unwanted:
        notes.append(f"Not counted, as nothing is known: {format_year_ranges(gaps)}.")
    warnings = list(_threshold_warnings(peaks, stated, assumed, too_common, series.unit))
    if hidden := {peak.year for peak in peaks if not peak.is_unknown and peak not in too_common} - known:
        warnings.append(_IN_UNKNOWN_PERIOD(years=format_year_ranges(hidden)))
    if outside:
        warnings.append(_OUTSIDE_PERIOD(years=format_year_ranges(outside)))
    if regulated:
        left_out = _REGULATED(years=format_year_ranges(regulated), keep=remedy("keep_regulated"))
        if not counted:
            raise FitError(left_out + " No others are left.")
        warnings.append(left_out)
    return Chronology(tuple(counted), perception, tuple(assumed), tuple(notes), tuple(warnings))


def _implied_perception_range(peak: AnnualPeak) -> tuple[float, float]:
    """Return the flows a gauge could measure that year: a peak "under" or "over" a flow marks its limit."""
    return peak.high if peak.is_upper_limit else 0.0, peak.low if math.isinf(peak.high) else math.inf


def _few_floods_p_value(threshold: Threshold, peaks: Sequence[AnnualPeak]) -> float:
    """Return Fisher's exact p-value for so few floods in a threshold's ungauged years, given the gauge's."""
    gauged = [peak for peak in peaks if peak.kind == "systematic"]
    inside = [peak for peak in peaks if threshold.first <= peak.year <= threshold.last]
    years = len(threshold.years) - sum(peak.kind == "systematic" or peak.is_unknown for peak in inside)
    floods = sum(peak.kind == "historical" and peak.low > 0 for peak in inside)
    total = floods + sum(peak.low >= threshold.low for peak in gauged)
    ways = sum(math.comb(years, k) * math.comb(len(gauged), total - k) for k in range(floods + 1))
    return ways / math.comb(years + len(gauged), total)


def _assume_thresholds(
    peaks: Sequence[AnnualPeak], covered: Sequence[int]
) -> tuple[list[Threshold], list[AnnualPeak]]:
    """Return thresholds for historical floods that have none, and the floods too small to be given one.

    Each stretch without a gauge gets its smallest historical flood, from its first one on. If the gauge
    passes that flow far more often than the stretch did, the flood was not noted for its size.
    """
    loose = [peak for peak in peaks if peak.kind == "historical" and peak.year not in covered and peak.low]
    assumed, too_common = [], []
    for after, group in groupby(loose, lambda peak: next((y for y in covered if y > peak.year), None)):
        floods = list(group)
        before = max((year for year in covered if year < floods[0].year), default=None)
        while floods:
            smallest = min(floods, key=lambda peak: peak.low)
            first = floods[0].year if before is None else before + 1
            last = floods[-1].year if after is None else after - 1
            threshold = Threshold(first, last, smallest.low)
            if _few_floods_p_value(threshold, [p for p in peaks if p not in too_common]) >= _P_IF_ASSUMED:
                assumed.append(threshold)
                break
            floods.remove(smallest)
            too_common.append(smallest)
    return assumed, too_common


def _threshold_warnings(
    peaks: Sequence[AnnualPeak],
    stated: Sequence[Threshold],
    assumed: Sequence[Threshold],
    too_common: Sequence[AnnualPeak],
    unit: str,
) -> Iterator[Notice]:
    """Warn of perception thresholds that were assumed or look too low, and of floods that cannot count."""
    for each in assumed:
        flow = f"{format_flow(each.low)} {unit}".rstrip()
        option = remedy("threshold", f"{each.span}:{each.low:.10g}")
        yield _ASSUMED_THRESHOLD(first=each.first, last=each.last, flow=flow, threshold=option)
    if too_common:
        years = format_year_ranges(peak.year for peak in too_common)
        yield _TOO_COMMON(years=years, threshold=remedy("threshold"))
    if unsized := [peak.year for peak in peaks if peak.is_unknown]:
        yield _FLOODS_WITHOUT_FLOW(years=format_year_ranges(unsized), historical=remedy("historical"))
    for each in stated:
        is_testable = 0 < each.low < math.inf and len(each.years) > 1
        if is_testable and _few_floods_p_value(each, peaks) < _P_IF_STATED:
            yield _DOUBTFUL_THRESHOLD(flow=format_flow(each.low), years=each.span)


def plotting_positions(chronology: Chronology, constant: float) -> dict[int, float]:
    """Map the year of each flood of known size to its exceedance, after Hirsch and Stedinger (1987)."""
    floods = [peak for peak in chronology.peaks if not peak.is_upper_limit]
    upper_limits = [peak.high for peak in chronology.peaks if peak.is_upper_limit]
    floods.sort(key=lambda peak: (-peak.size, -peak.year))
    limits = sorted({0.0, *(low for low, _ in chronology.perception.values()), *upper_limits}, reverse=True)
    positions: dict[int, float] = {}
    above, ceiling = 0.0, math.inf
    for limit in limits:
        band = [peak for peak in floods if limit <= peak.size < ceiling]
        below = sum(peak.size < limit for peak in floods) + sum(high <= limit for high in upper_limits)
        width = (1 - above) * len(band) / (len(band) + below) if band else 0.0
        for rank, peak in enumerate(band, 1):
            positions[peak.year] = above + width * (rank - constant) / (len(band) + 1 - 2 * constant)
        above, ceiling = above + width, limit
    return positions
