"""Values in a rain record that deserve a second look. They are kept: only the user can judge them."""

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, HOUR, step_label
from rainbow_tui.engine.dated.record import Integers, Record, step_numbers, step_starts

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}
_SHOWN = 6


def suspect_values(record: Record) -> tuple[str, ...]:
    if record.quantity != "rain":
        return ()
    months = step_numbers(record.times([0, record.values.size - 1]), "month")
    months = np.arange(months[0], months[1] + 2)
    edges = record.positions(step_starts(months, "month"))
    found = (_spikes(record, edges), _dry_months(record, months, edges), _repeats(record), _tenths(record))
    return tuple(filter(None, found))


def _spikes(record: Record, edges: Integers) -> str:
    """Above half the world's record for the duration, or far above every other year."""
    limit = np.inf
    if record.unit in _MILLIMETRES:
        hours = (
            record.step / HOUR if isinstance(record.step, int) else {"decade": 240, "month": 730}[record.step]
        )
        # Envelope of the greatest point rainfalls: 422 mm x hours^0.475.
        limit = 0.5 * 422 * hours**0.475 / _MILLIMETRES[record.unit]
    peaks = np.fmax.reduceat(record.values, edges[:-1:12].clip(0))
    peaks = np.sort(peaks[peaks > 0])
    if peaks.size >= 10:
        limit = min(limit, max(3 * peaks[-2 - peaks.size // 30], 5 * np.median(peaks)))
    spikes = (record.values > limit).nonzero()[0]
    shown = [
        f"{record.values[at]:g} {record.unit}".strip() + f" at {record.time_text(at)}"
        for at in spikes[:_SHOWN]
    ]
    return _sentence(f"too large for {step_label(record.step)} rain", shown, spikes.size)


def _dry_months(record: Record, months: Integers, edges: Integers) -> str:
    """No rain at all in a month that is reliably wet, as when missing days are typed as 0."""
    totals = np.add.reduceat(record.amounts, edges[:-1].clip(0))
    totals[(edges[:-1] < 0) | (edges[1:] > record.values.size)] = np.nan
    calendar = months[:-1] % 12
    suspect = np.zeros(totals.size, bool)
    for month in np.unique(calendar[totals == 0]):
        same = np.sort(totals[(calendar == month) & ~np.isnan(totals)])
        wet = same[same > 0]
        if wet.size >= 2 and same.size - wet.size <= max(1, same.size // 10):
            typical = wet[wet.size // 2]
            if typical >= 0.7 * np.nanmean(totals) and wet[wet.size // 10] >= 0.2 * typical:
                suspect |= (calendar == month) & (totals == 0)
    shown = [str(month) for month in months[:-1][suspect][:_SHOWN].astype("M8[M]")]
    return _sentence("no rain in a month that is wet in other years", shown, int(suspect.sum()))


def _repeats(record: Record) -> str:
    """The same sizeable depth for a week, as when a total is spread out or a cell is dragged down."""
    if record.step != DAY:
        return ""
    values = record.values
    starts = np.concatenate(([0], (values[1:] != values[:-1]).nonzero()[0] + 1))
    long = starts[(np.diff(starts, append=values.size) >= 7) & (values[starts] > 0)]
    long = long[values[long] > np.nanmean(values)] if long.size else long
    shown = [f"{values[at]:g} from {record.time_text(at)}" for at in long[:_SHOWN]]
    return _sentence("the same depth for a week or more", shown, long.size)


def _tenths(record: Record) -> str:
    if record.unit or record.step != DAY or not record.missing < record.values.size:
        return ""
    mean = float(np.nanmean(record.amounts))
    if mean < 9 or (record.values % 1 > 0).any():
        return ""
    return (
        f"The file names no unit, and its whole numbers come to about {mean * 365:,.0f} a year. "
        "If they are tenths of a millimetre, use --unit '0.1 mm'."
    )


def _sentence(reason: str, shown: list[str], count: int) -> str:
    rest = f" and {count - len(shown):,} more" if count > len(shown) else ""
    return f"Suspect but kept, {reason}: {', '.join(shown)}{rest}." if count else ""
