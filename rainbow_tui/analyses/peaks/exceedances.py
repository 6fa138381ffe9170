"""Select the part of a record in which peaks are sought, and find the independent peaks in it."""

from collections.abc import Sequence

import numpy as np

from rainbow_tui.engine.dated.aggregate import window_steps, window_values
from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.dated.periods import DAY, months_label
from rainbow_tui.engine.dated.record import Record, calendar_years_of
from rainbow_tui.engine.dated.seasons import ALL_MONTHS, recorded_months
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.findings import RecordFinding

_MEAN_MINUTES = {"month": 365.25 * DAY / 12, "decade": 365.25 * DAY / 36}
_SHORTEST_DAYS = {"month": 28, "decade": 8}
_LEAP_CYCLE = np.arange("2001-01-01", "2005-01-01", dtype="M8[D]")


@frozen(eq=False)
class SearchedValues:
    """These are the values in which peaks are sought. A sliding total stands at its last step."""

    record: Record
    values: Array
    """The positions are the record's. A value is NaN if missing or outside the years and season chosen."""
    chosen: Array
    """This says whether each step lies in those years and that season."""
    steps_a_year: float
    """Only the steps of the season are counted."""
    separation_steps: int
    """This many steps at or below the threshold end a cluster. With 0, every step above it is a peak."""

    def peak_positions(self, threshold: float) -> Array:
        above = np.flatnonzero(self.values > threshold)
        if not self.separation_steps or not above.size:
            return above
        starts = np.diff(above, prepend=-self.separation_steps - 1) > self.separation_steps
        return np.asarray(above[np.lexsort((-self.values[above], np.cumsum(starts)))[starts]])

    def findings_used(self, items: Sequence[RecordFinding]) -> list[RecordFinding]:
        """Keep the suspect values of the record that lie in the years and the season chosen."""
        return [item for item in items if self.chosen[item.start : item.stop].any()]

    def totals_hiding_peaks(self, threshold: float) -> Array:
        """Return, for each total over several steps, whether it is chosen and large enough to hold a peak."""
        totals = self.record.accumulations
        return np.asarray(self.chosen[totals.stop - 1] & (totals.total > threshold))

    def years_observed(self, threshold: float) -> float:
        """Return the years observed, counting totals over several steps that stay under the threshold."""
        seen, totals = ~np.isnan(self.values), self.record.accumulations
        small = totals.total <= threshold
        for start, stop in zip(totals.start[small], totals.stop[small], strict=True):
            seen[start:stop] = self.chosen[start:stop]
        return float(seen.sum() / self.steps_a_year)


def default_separation(record: Record, duration: int | None) -> int:
    """Return the minutes between peaks: a day for rain, or else five, and at least a step or a window."""
    step = _SHORTEST_DAYS[record.step] * DAY if isinstance(record.step, str) else record.step
    return max(DAY if is_depth(record.quantity) else 5 * DAY, step, duration or 0)


def values_to_search(
    record: Record, derivation: Derivation, selection: Selection, separation: int
) -> SearchedValues:
    """Select the values, or sliding totals, of the years and the season in which peaks are sought."""
    steps = window_steps(record, derivation)
    if steps > 1 and separation < (derivation.duration or 0):
        raise RainbowError("Sliding windows overlap, so the separation must be at least their duration.")
    runs = window_values(record, steps, 0, record.values.size)
    values = np.concatenate([np.full(record.values.size - runs.size, np.nan), runs])

    days, day_of_step = np.unique(record.times(np.arange(values.size)).astype("M8[D]"), return_inverse=True)
    months = recorded_months(record)
    chosen = (_in_season(days, derivation, months) & _in_years(days, derivation, selection))[day_of_step]
    values[~chosen] = np.nan
    if np.isnan(values).all():
        only = "" if months == ALL_MONTHS else f", in {months_label(months)} only"
        raise FitError(f"No value is left in the period chosen; the record runs from {record.span}{only}.")
    minutes = _MEAN_MINUTES[record.step] if isinstance(record.step, str) else record.step
    steps_a_year = _in_season(_LEAP_CYCLE, derivation, months).sum() / 4 * DAY / minutes
    return SearchedValues(record, values, chosen, float(steps_a_year), int(np.ceil(separation / minutes)))


def _month_day_numbers(days: Array) -> Array:
    """Return each day as a number made of its month and day, such as 1231 for the last of the year."""
    months = days.astype("M8[M]")
    return np.asarray(100 * (months.astype(int) % 12 + 1) + (days - months).astype(int) + 1)


def _month_day_number(month_and_day: tuple[int, int]) -> int:
    return 100 * month_and_day[0] + month_and_day[1]


def _in_season(days: Array, derivation: Derivation, recorded: tuple[int, ...]) -> Array:
    """Return which days lie in the season chosen and in the months in which the gauge is read."""
    keys, inside = _month_day_numbers(days), np.zeros(days.size, bool)
    for part in derivation.day_ranges:
        after, before = keys >= _month_day_number(part.first), keys <= _month_day_number(part.last)
        inside |= after & before if part.first <= part.last else after | before
    return inside & np.isin(keys // 100, recorded)


def _in_years(days: Array, derivation: Derivation, selection: Selection) -> Array:
    """Return which days lie in the years chosen. A season across New Year counts for the year it ends in."""
    first, last = derivation.day_ranges[0].first, derivation.day_ranges[-1].last
    start = first if first > last else (derivation.year_start or 1, 1)
    years = calendar_years_of(days) + (
        (_month_day_numbers(days) >= _month_day_number(start)) & (start > (1, 1))
    )
    first_year, last_year = selection.bounds
    return np.asarray((years >= first_year) & (years <= last_year) & ~np.isin(years, selection.exclude))
