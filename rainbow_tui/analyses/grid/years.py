"""One value a year for many records on the same steps, from a stretch of time at a time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rainbow_tui.engine.dated.aggregate import reach_of, statistic_for, window_steps, with_usual_period
from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.dated.windows import Windows, windows_of
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.series import Statistic

Reader = Callable[[int, int], Array]
"""The steps from one position to before another, with a column for each record and NaN for a gap."""


@dataclass(frozen=True, eq=False)
class YearRule:
    windows: Windows
    statistic: Statistic
    steps: int
    """Of a sliding window."""
    reach: int
    adds_up: bool
    limit: float
    """The missing percent above which a year is left out."""

    @classmethod
    def of(cls, record: Record, derivation: Derivation, limit: float) -> "YearRule":
        """Only the steps and the quantity of the record count."""
        derivation = with_usual_period(record, derivation)
        return cls(
            windows_of(record, derivation),
            statistic_for(record, derivation),
            window_steps(record, derivation),
            reach_of(record, derivation),
            is_depth(record.quantity),
            limit,
        )

    @property
    def picks(self) -> bool:
        """Whether each year's value is that of one of its steps."""
        return self.statistic in ("max", "min") and self.steps == 1


@ignore_float_errors
def yearly_values(rule: YearRule, read: Reader, cuts: Iterable[int], count: int) -> Array:
    """A row for each year and a column for each of `count` records. No reading crosses one of the `cuts`."""
    windows, pick = rule.windows, {"max": np.fmax, "min": np.fmin}.get(rule.statistic)
    values = np.full((windows.years.size, count), np.nan if pick else 0.0)
    known = np.zeros(values.shape, np.int32)
    for low, high in pairwise(cuts):
        starts, stops = windows.start.clip(low, high), windows.stop.clip(low, high)
        if not (touched := stops > starts).any():
            continue
        first = max(int(starts[touched].min()) - rule.steps + 1, 0)
        slab = read(first, int(stops[touched].max()))
        gaps = np.isnan(slab)
        runs = _runs(slab, gaps, rule) if rule.steps > 1 else slab
        for row, column in np.argwhere(touched):
            part = slice(starts[row, column] - first, stops[row, column] - first)
            known[row] += part.stop - part.start
            if gaps.any():
                known[row] -= gaps[part].view(np.uint8).sum(axis=0, dtype=np.int32)
            if pick is None:
                values[row] += slab[part].sum(axis=0, where=~gaps[part])
                continue
            # Runs are numbered by their first step, and belong to the stretch in which they end.
            earliest = max(windows.start[row, column] - rule.reach - first, part.start - rule.steps + 1, 0)
            if (latest := part.stop - rule.steps + 1) > earliest:
                pick(values[row], pick.reduce(runs[earliest:latest], axis=0), out=values[row])
    values = values if rule.picks else _tidy(values)
    if rule.statistic == "mean":
        values /= known
    elif not rule.adds_up and rule.steps > 1:
        values /= rule.steps
    full = windows.steps[:, None]
    values[(known == 0) | (100 * (full - known) / full > rule.limit + 1e-9)] = np.nan
    return values


def _runs(slab: Array, gaps: Array, rule: YearRule) -> Array:
    """The sum of every run of steps. NaN if a run is incomplete."""

    def sliding(values: Array, kind: type) -> Array:
        running: Array = np.zeros((len(values) + 1, values.shape[1]), kind)
        np.cumsum(values, axis=0, out=running[1:])
        return np.asarray(running[rule.steps :] - running[: -rule.steps])

    sums = sliding(np.where(gaps, 0.0, slab), np.float64)
    sums[sliding(gaps, np.int32) > 0] = np.nan
    return sums


def _tidy(sums: Array) -> Array:
    """Without the noise of binary addition, so that equal totals tie."""
    largest = np.fmax.reduce(np.abs(sums), axis=0, initial=1e-9)
    scale = 10.0 ** (11 - np.ceil(np.log10(largest)))
    return np.asarray(np.rint(sums * scale) / scale)
