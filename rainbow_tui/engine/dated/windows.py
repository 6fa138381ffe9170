"""Find where each year's period lies in a record, and which of the record's warnings bear on it."""

from collections.abc import Iterable, Sequence

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import DAY, MONTH_LENGTHS, step_label
from rainbow_tui.engine.dated.record import Integers, Record, calendar_years_of, month_starts
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.yearly.findings import RecordFinding, filter_findings


@frozen(eq=False)
class YearWindows:
    """Where each year's period lies in a record, with a row for each year and a column for each stretch."""

    years: Integers
    start: Integers
    stop: Integers
    steps: Integers
    """Each year's full length, including what lies outside the record."""


def find_year_windows(record: Record, derivation: Derivation) -> YearWindows:
    """Find the positions in a record at which each year's period starts and stops."""
    size = record.values.size
    first, last = calendar_years_of(record.times([0, size - 1]))
    years = np.arange(first, last + 2)
    parts = derivation.day_ranges
    year_start = (derivation.year_start or 1, 1)
    end = parts[-1].last
    # A window is named for the year in which it, or the water year around it, ends.
    ahead = int(year_start > (1, 1) and end >= year_start)
    edges = []
    for part in parts:
        for (month, day), included in ((part.first, 0), (part.last, 1)):
            year = years - ahead - int((month, day) > end)
            if included and day == MONTH_LENGTHS[month - 1]:
                edges.append(month_starts(year, month + 1))
            else:
                edges.append(month_starts(year, month) + np.timedelta64((day - 1 + included) * DAY, "m"))
    times = np.stack(edges, axis=1)
    positions = record.positions(times)
    # Shorter steps always fit, though a model's calendar may lack the day.
    if isinstance(record.step, str) and (record.times(positions) != times).any():
        raise RainbowError(
            f"{derivation.period_label} cannot be taken from a {step_label(record.step)} record: "
            "the period must be made of whole time steps."
        )
    inside = positions.clip(0, size)
    touched = (inside[:, -1] > inside[:, 0]).nonzero()[0]
    if not touched.size:
        raise RainbowError(f"The record, from {record.span}, holds no part of {derivation.period_label}.")
    steps = (positions[:, 1::2] - positions[:, ::2]).sum(axis=1)
    return YearWindows(years[touched], inside[touched, ::2], inside[touched, 1::2], steps[touched])


def warnings_within_windows(
    warnings: Iterable[Notice], windows: YearWindows, lookback: int = 0
) -> tuple[Notice, ...]:
    """Drop from warnings the findings outside each year's period and the `lookback` steps before it."""
    starts, stops = windows.start.ravel() - lookback, windows.stop.ravel()
    years = np.repeat(windows.years, windows.start.shape[1]).tolist()

    def keep_inside(items: Sequence[RecordFinding]) -> list[RecordFinding]:
        firsts = stops.searchsorted([item.start for item in items], "right").tolist()
        lasts = (starts.searchsorted([item.stop for item in items]) - 1).tolist()
        return [
            item._replace(years=range(years[first], years[last] + 1))
            for item, first, last in zip(items, firsts, lasts, strict=True)
            if first <= last
        ]

    return filter_findings(warnings, keep_inside)
