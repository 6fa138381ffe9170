"""A record of dated values at regular time steps, and the numbering of those steps."""

from dataclasses import field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.dated.derivation import Derivation, Quantity
from rainbow_tui.engine.dated.periods import DAY, TimeStep
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]
"""Times are held to the minute."""


def month_starts(year: Any, month: Any) -> Times:
    """Return the first minute of each month. Month 13 is the next January."""
    months = np.asarray(year, dtype=np.int32) * 12 + month - (1970 * 12 + 1)
    if months.size < 2_000:
        return np.asarray(months).astype("M8[M]").astype("M8[m]")
    # The calendar is slow: work out each month once.
    first = months.min()
    starts: Times = np.arange(first, months.max() + 1).astype("M8[M]").astype("M8[m]").take(months - first)
    return starts


def calendar_years_of(times: Times) -> Integers:
    return times.astype("M8[Y]").astype(np.int64) + 1970


def step_numbers(times: Times, step: TimeStep) -> Integers:
    """Return the number of the time step that holds each time, counted from 1970."""
    if isinstance(step, int):
        return times.view(np.int64) // step
    months = times.astype("M8[M]")
    if step == "month":
        return months.astype(np.int64)
    days = (times - months).astype(np.int64) // DAY
    decades: Integers = months.astype(np.int64) * 3 + np.minimum(days // 10, 2)
    return decades


def step_starts(numbers: Integers, step: TimeStep) -> Times:
    """Return the time at which each numbered time step starts."""
    if isinstance(step, int):
        return (numbers * step).astype("M8[m]")
    if step == "month":
        return month_starts(1970, numbers + 1)
    starts: Times = month_starts(1970, numbers // 3 + 1) + (numbers % 3 * 10 * DAY).astype("m8[m]")
    return starts


def format_time(time: np.datetime64, step: TimeStep) -> str:
    """Write a time as precisely as the time step calls for."""
    return format_times(np.array([time]), step)[0]


def format_times(times: Times, step: TimeStep) -> list[str]:
    length = 7 if step == "month" else 10 if step in ("decade", DAY) else 16
    return [text[:length].replace("T", " ") for text in np.datetime_as_string(times, "m").tolist()]


def running_totals(values: NDArray[Any], dtype: type = np.float64) -> NDArray[Any]:
    """Return the sum of the rows before each row, and then the sum of them all."""
    totals: NDArray[Any] = np.zeros((len(values) + 1, *values.shape[1:]), dtype)
    np.cumsum(values, axis=0, dtype=dtype, out=totals[1:])
    return totals


@frozen(eq=False)
class Accumulations:
    """Totals that were read once for several steps. Each covers positions from `start` to before `stop`."""

    start: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    stop: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    total: Floats = field(default_factory=lambda: np.empty(0))


@frozen(eq=False)
class Record:
    """The values of one quantity at one place, at regular time steps."""

    first: int
    """The step number of the first value."""
    step: TimeStep
    values: Floats
    """A value is NaN where a step has none of its own: it is missing, rejected, or in an accumulation."""
    quantity: Quantity = "unknown"
    unit: str = ""
    name: str = ""
    accumulations: Accumulations = field(default_factory=Accumulations)
    flagged: int = 0
    """The number of values that failed the weather service's quality check."""
    suspects: tuple[Notice, ...] = ()
    """Notices of values that deserve a second look. They are among the warnings too."""
    default_derivation: Derivation = field(default_factory=Derivation)
    """The year or season of the file's own rows, used when the user names none."""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()

    def times(self, positions: Any) -> Times:
        """Return the times at which the steps at these positions start."""
        return step_starts(np.asarray(positions, dtype=np.int64) + self.first, self.step)

    def positions(self, times: Times) -> Integers:
        """Return the positions of the steps that hold these times. They may lie outside the record."""
        return step_numbers(times, self.step) - self.first

    def format_time_at(self, position: int) -> str:
        return format_time(self.times([position])[0], self.step)

    @property
    def span(self) -> str:
        """Return the record's first and last time as text, such as `1991-01 to 2020-12`."""
        return " to ".join(format_times(self.times([0, self.values.size - 1]), self.step))

    @cached_property
    def amounts(self) -> Floats:
        """Return the values for use in sums: an accumulation is zeros, then its total when it was read."""
        accumulations = self.accumulations
        if not accumulations.total.size:
            return self.values
        amounts = self.values.copy()
        for start, stop in zip(accumulations.start, accumulations.stop, strict=True):
            amounts[start:stop] = 0.0
        amounts[accumulations.stop - 1] = accumulations.total
        return amounts

    @cached_property
    def known_before(self) -> NDArray[np.int32]:
        """Return how many amounts are not missing before each position, and before the end."""
        if not self.missing_count:
            return np.arange(self.values.size + 1, dtype=np.int32)
        return running_totals(~np.isnan(self.amounts), np.int32)

    @cached_property
    def month_edges(self) -> tuple[Integers, Integers]:
        """Return the record's months, counted from 1970, and the positions between which each lies."""
        first, last = step_numbers(self.times([0, self.values.size - 1]), "month")
        months = np.arange(first, last + 2)
        return months[:-1], self.positions(step_starts(months, "month"))

    @property
    def missing_count(self) -> int:
        return int(np.count_nonzero(np.isnan(self.amounts)))


def with_assumed_quantity(record: Record, quantity: Quantity) -> Record:
    """Give a record of unknown quantity the one that an analysis expects, with a note that says so."""
    if record.quantity != "unknown":
        return record
    return replace(
        record, quantity=quantity, notes=(*record.notes, f"The values are taken to be {quantity}.")
    )
