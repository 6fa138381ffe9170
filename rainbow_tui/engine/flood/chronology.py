"""Peaks and thresholds, checked against each other and laid out year by year."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood.record import FloodRecord, History, Peak, Threshold, flow_text
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.yearly.series import MAX_YEARS, year_ranges

# How unlikely a period's few floods must be, beside the gauge's, for its threshold to be doubted.
_DOUBT_ASSUMED, _DOUBT_STATED = 0.05, 0.005


@dataclass(frozen=True)
class Year:
    peak: Peak
    seen_low: float
    seen_high: float
    """With `seen_low`, the range in which a flood would have been recorded."""


@dataclass(frozen=True)
class Chronology:
    years: tuple[Year, ...]
    """Those of which anything is known, in order."""
    assumed: tuple[Threshold, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def peaks(self) -> list[Peak]:
        return [year.peak for year in self.years]

    @property
    def thresholds(self) -> list[Threshold]:
        """The periods in which some floods would have gone unrecorded."""
        ranges = {year.peak.year: (year.seen_low, year.seen_high) for year in self.years}
        return [each for each in periods(ranges) if each.low > 0 or each.high < math.inf]


def periods(ranges: dict[int, tuple[float, float]]) -> list[Threshold]:
    """Runs of years with the same range."""
    runs = groupby(enumerate(sorted(ranges)), lambda pair: (pair[1] - pair[0], ranges[pair[1]]))
    spans = ([year for _, year in run] for _, run in runs)
    return [Threshold(span[0], span[-1], *ranges[span[0]]) for span in spans]


def with_history(record: FloodRecord, history: History) -> FloodRecord:
    """What the user states takes the place of the file's history in the same years, but never of a gauged peak."""
    _check_overlaps(history.thresholds)
    years = {flood.year for flood in history.floods}
    covered = {year for threshold in history.thresholds for year in threshold.years}
    kept = [peak for peak in record.peaks if peak.kind == "systematic" or peak.year not in years]
    ranges = _ranges(record.thresholds)
    changed = {peak.year for peak in set(record.peaks) - set(kept) - set(history.floods)}
    changed |= {
        year
        for year, new in _ranges(history.thresholds).items()
        if 0 < ranges.get(year, new)[0] and ranges.get(year, new) != new
    }
    note = f"For {year_ranges(changed)}, the history given takes the place of the file's."
    rest = periods({year: seen for year, seen in ranges.items() if year not in covered})
    return replace(
        record,
        peaks=(*kept, *history.floods),
        thresholds=(*rest, *history.thresholds),
        notes=record.notes + (note,) * bool(changed),
    )


def _ranges(thresholds: Iterable[Threshold]) -> dict[int, tuple[float, float]]:
    return {year: (each.low, each.high) for each in thresholds for year in each.years}


def _check_overlaps(thresholds: Iterable[Threshold]) -> None:
    for earlier, later in pairwise(sorted(thresholds)):
        if later.first <= earlier.last:
            shared = year_ranges(range(later.first, min(earlier.last, later.last) + 1))
            raise RainbowError(
                f"The periods {earlier.span} and {later.span} overlap in {shared}. "
                "A year has one threshold: shorten one of them."
            )


def _check_peaks(peaks: Sequence[Peak], thresholds: Sequence[Threshold]) -> None:
    if twice := [year for year, count in Counter(peak.year for peak in peaks).items() if count > 1]:
        flows = " and ".join([peak.text for peak in peaks if peak.year == min(twice)][:2])
        raise RainbowError(
            f"More than one peak is given for {year_ranges(twice)} ({flows}). A year has one: remove the other."
        )
    by_year = {peak.year: peak for peak in peaks}
    for threshold in thresholds:
        inside = [by_year[year] for year in threshold.years if year in by_year]
        # A gauge that sees nothing below its base still reports a dry year as 0.
        under = [peak for peak in inside if peak.low > 0 and peak.high < threshold.low < math.inf]
        over = [peak for peak in inside if peak.low > threshold.high and peak.high < math.inf]
        if wrong := under or over:
            side, limit = ("under", threshold.low) if under else ("over", threshold.high)
            years = year_ranges(peak.year for peak in wrong)
            subject = f"peak of {years} ({wrong[0].text}) lies" if len(wrong) == 1 else f"peaks of {years} lie"
            raise RainbowError(
                f"The {subject} {side} the threshold of {flow_text(limit)} for {threshold.span}, so it could not "
                "have been recorded. Change the threshold, or leave such years out of its period."
            )


def lay_out(record: FloodRecord) -> Chronology:
    """A year with no peak counts as below its threshold. With no threshold either, nothing is known of it."""
    peaks, stated = sorted(set(record.peaks)), sorted(record.thresholds)
    ends = [peak.year for peak in peaks] + [year for each in stated for year in (each.first, each.last)]
    if ends and max(ends) - min(ends) >= MAX_YEARS:
        raise RainbowError(f"From {min(ends)} to {max(ends)} is past the limit of {MAX_YEARS:,} years.")
    _check_overlaps(stated)
    _check_peaks(peaks, stated)
    ranges = _ranges(stated)
    assumed, doubtful = _assumed_thresholds(peaks, ranges)
    ranges |= _ranges(assumed)
    by_year = {peak.year: peak for peak in peaks}
    years = []
    for year in sorted((by_year.keys() | ranges.keys()) - {peak.year for peak in doubtful}):
        peak = by_year.get(year)
        low, high = ranges[year] if peak is None or year in ranges else _own_range(peak)
        peak = peak or Peak(year, 0, low or math.inf, "below-threshold")
        if low < math.inf and not peak.unknown:
            years.append(Year(peak, low, high))
    known = {year.peak.year for year in years}
    gaps = set(range(min(known), max(known))) - known if known else set()
    notes = [f"Nothing is known of {year_ranges(gaps)}, so those years do not count."] * bool(gaps)
    warnings = _cautions(peaks, stated, assumed, doubtful, record.unit)
    return Chronology(tuple(years), tuple(assumed), tuple(notes), tuple(warnings))


def _own_range(peak: Peak) -> tuple[float, float]:
    """A gauge that reports "under" or "over" a flow could not measure past it that year."""
    return peak.high if peak.less_than else 0.0, peak.low if math.isinf(peak.high) else math.inf


def _chance_of_so_few(threshold: Threshold, peaks: Sequence[Peak]) -> float:
    """Fisher's exact test of the floods above a threshold in its ungauged years, against the gauge's."""
    gauged = [peak for peak in peaks if peak.kind == "systematic"]
    inside = [peak for peak in peaks if threshold.first <= peak.year <= threshold.last]
    years = len(threshold.years) - sum(peak.kind == "systematic" or peak.unknown for peak in inside)
    floods = sum(peak.kind == "historical" and peak.low > 0 for peak in inside)
    total = floods + sum(peak.low >= threshold.low for peak in gauged)
    ways = sum(math.comb(years, k) * math.comb(len(gauged), total - k) for k in range(floods + 1))
    return ways / math.comb(years + len(gauged), total)


def _assumed_thresholds(
    peaks: Sequence[Peak], ranges: dict[int, tuple[float, float]]
) -> tuple[list[Threshold], list[Peak]]:
    """For historical floods that have none, and the floods that are too small to be given one.

    Each stretch without a gauge gets its smallest historical flood, from its first one on. If the gauge
    passes that flow far more often than the stretch did, the flood was not noted for its size.
    """
    taken = sorted(ranges.keys() | {peak.year for peak in peaks if peak.kind == "systematic"})
    loose = [peak for peak in peaks if peak.kind == "historical" and peak.year not in ranges and peak.low > 0]
    assumed, doubtful = [], []
    for after, group in groupby(loose, lambda peak: next((y for y in taken if y > peak.year), None)):
        floods = list(group)
        before = max((year for year in taken if year < floods[0].year), default=None)
        while floods:
            smallest = min(floods, key=lambda peak: peak.low)
            threshold = Threshold(
                floods[0].year if before is None else before + 1,
                floods[-1].year if after is None else after - 1,
                smallest.low,
            )
            if _chance_of_so_few(threshold, [p for p in peaks if p not in doubtful]) >= _DOUBT_ASSUMED:
                assumed.append(threshold)
                break
            floods.remove(smallest)
            doubtful.append(smallest)
    return assumed, doubtful


def _cautions(
    peaks: Sequence[Peak],
    stated: Sequence[Threshold],
    assumed: Sequence[Threshold],
    doubtful: Sequence[Peak],
    unit: str,
) -> list[str]:
    warnings: list[str] = [
        f"Assumed: {each.sentence(unit)}. That is the smallest historical flood of those years. "
        "State what you know with " + remedy("threshold", f"{each.span}:{each.low:.10g}") + "."
        for each in assumed
    ]
    if doubtful:
        warnings.append(
            f"Left out: the historical peaks of {year_ranges(peak.year for peak in doubtful)}. The gauge passes "
            "such flows too often for the years around them to have had none. To use them, give their period a "
            + remedy("threshold")
            + "."
        )
    if unsized := [peak.year for peak in peaks if peak.unknown]:
        warnings.append(
            f"The floods of {year_ranges(unsized)} have no flow and do not count, so the estimates may be "
            "too low. Give each a flow or a range with " + remedy("historical") + "."
        )
    for each in stated:
        if 0 < each.low < math.inf and len(each.years) > 1 and _chance_of_so_few(each, peaks) < _DOUBT_STATED:
            warnings.append(
                f"The gauge passes {flow_text(each.low)} far more often than is stated for {each.span}. "
                "If that threshold is too low or floods are missing from it, the estimates are too low."
            )
    return warnings
