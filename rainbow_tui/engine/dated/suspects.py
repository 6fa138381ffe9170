"""Find values in a rain record that deserve a second look. They are kept, as only the user can judge them."""

from statistics import median

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, HOUR, step_label
from rainbow_tui.engine.dated.record import Integers, Record, format_times
from rainbow_tui.engine.dated.units import MILLIMETRES, world_record_rain
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.findings import RecordFinding, list_findings

_SPIKES = NoticeType(
    "suspect_spike",
    "caution",
    "Some values look too large",
    "Suspect but kept, too large for {step} rain: {findings}.",
)
_DRY_MONTHS = NoticeType(
    "suspect_dry_month",
    "caution",
    "A month that is usually wet has no rain",
    "Suspect but kept, no rain in a month that is wet in other years: {findings}.",
)
_REPEATS = NoticeType(
    "suspect_repeat",
    "caution",
    "The same depth is repeated for a week or more",
    "Suspect but kept, the same depth for a week or more: {findings}.",
)
_TENTHS = NoticeType(
    "maybe_tenths",
    "grave",
    "The values may be tenths of a millimetre",
    "The file names no unit, and its whole numbers come to about {total:,.0f} a year. If they are tenths of "
    "a millimetre, use {unit}.",
)


def suspect_rain_warnings(record: Record) -> tuple[Notice, ...]:
    """Warn of spikes, dry months, repeated depths and a doubtful unit in a record of rain."""
    if record.quantity != "rain":
        return ()
    months, edges = record.month_edges
    return (
        *_spike_warnings(record, edges),
        *_dry_month_warnings(record, months, edges),
        *_repeated_depth_warnings(record),
        *_tenths_of_mm_warnings(record),
    )


def _spike_warnings(record: Record, edges: Integers) -> list[Notice]:
    """Warn of rain above half the world's record for its duration, or far above every other year's."""
    limit = np.inf
    if record.unit in MILLIMETRES:
        step = record.step
        hours = step / HOUR if isinstance(step, int) else {"decade": 240, "month": 730}[step]
        limit = world_record_rain(hours, record.unit) / 2
    peaks = np.fmax.reduceat(record.values, edges[:-1:12].clip(0))
    peaks = np.sort(peaks[peaks > 0])
    if peaks.size >= 10:
        limit = min(limit, max(3 * peaks[-2 - peaks.size // 30], 5 * median(peaks.tolist())))
    spikes = (record.values > limit).nonzero()[0]
    if not spikes.size:
        return []
    depths = (f"{value:g} {record.unit}".strip() for value in record.values[spikes])
    times = format_times(record.times(spikes), record.step)
    texts = [f"{depth} at {time}" for depth, time in zip(depths, times, strict=True)]
    return list_findings(_SPIKES, _record_findings(texts, spikes, spikes + 1), step=step_label(record.step))


def _dry_month_warnings(record: Record, months: Integers, edges: Integers) -> list[Notice]:
    """Warn of no rain at all in a month that is reliably wet, as when missing days are typed as 0."""
    totals = np.add.reduceat(record.amounts, edges[:-1].clip(0))
    totals[(edges[:-1] < 0) | (edges[1:] > record.values.size)] = np.nan
    if totals.all():
        return []
    calendar = months % 12
    suspect = np.zeros(totals.size, bool)
    for month in np.unique(calendar[totals == 0]):
        same = np.sort(totals[(calendar == month) & ~np.isnan(totals)])
        wet = same[same > 0]
        if wet.size >= 2 and same.size - wet.size <= max(1, same.size // 10):
            typical = wet[wet.size // 2]
            if typical >= 0.7 * np.nanmean(totals) and wet[wet.size // 10] >= 0.2 * typical:
                suspect |= (calendar == month) & (totals == 0)
    texts = [str(month) for month in months[suspect].astype("M8[M]")]
    return list_findings(_DRY_MONTHS, _record_findings(texts, edges[:-1][suspect], edges[1:][suspect]))


def _repeated_depth_warnings(record: Record) -> list[Notice]:
    """Warn of the same sizeable depth for a week, as when a total is spread out or a cell is dragged down."""
    if record.step != DAY:
        return []
    values = record.values
    same = np.concatenate(([False], (values[1:] == values[:-1]) & (values[1:] > 0), [False]))
    turns = (same[1:] != same[:-1]).nonzero()[0]
    starts, stops = turns[::2], turns[1::2] + 1
    long = stops - starts >= 7
    if not long.any():
        return []
    long &= values[starts] > np.nanmean(values)
    texts = [f"{values[at]:g} from {record.format_time_at(at)}" for at in starts[long]]
    return list_findings(_REPEATS, _record_findings(texts, starts[long], stops[long]))


def _tenths_of_mm_warnings(record: Record) -> list[Notice]:
    """Warn if daily rain with no unit is in whole numbers so large that they may be tenths of a mm."""
    if record.unit or record.step != DAY or not record.missing_count < record.values.size:
        return []
    if (record.values > np.floor(record.values)).any() or (mean := float(np.nanmean(record.amounts))) < 9:
        return []
    return [_TENTHS(total=mean * 365, unit=remedy("unit", "0.1 mm"))]


def _record_findings(texts: list[str], starts: Integers, stops: Integers) -> list[RecordFinding]:
    return list(map(RecordFinding, texts, starts.tolist(), stops.tolist()))
