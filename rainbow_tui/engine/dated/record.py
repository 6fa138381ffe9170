"""Dated values on a regular grid of time."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.dated.derivation import Derivation, Quantity
from rainbow_tui.engine.dated.periods import DAY, TimeStep
from rainbow_tui.engine.notices import Notice

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]
"""To the minute."""


def month_starts(year: Any, month: Any) -> Times:
    """The first minute of each month. Month 13 is the next January."""
    months = np.asarray(year, dtype=np.int32) * 12 + month - (1970 * 12 + 1)
    if months.size < 2_000:
        return np.asarray(months).astype("M8[M]").astype("M8[m]")
    # The calendar is slow: work out each month once.
    first = months.min()
    starts: Times = np.arange(first, months.max() + 1).astype("M8[M]").astype("M8[m]").take(months - first)
    return starts


def years_of(times: Times) -> Integers:
    return times.astype("M8[Y]").astype(np.int64) + 1970


def step_numbers(times: Times, step: TimeStep) -> Integers:
    """The step that holds each time, counted from 1970."""
    if isinstance(step, int):
        return times.view(np.int64) // step
    months = times.astype("M8[M]")
    if step == "month":
        return months.astype(np.int64)
    days = (times - months).astype(np.int64) // DAY
    decades: Integers = months.astype(np.int64) * 3 + np.minimum(days // 10, 2)
    return decades


def step_starts(numbers: Integers, step: TimeStep) -> Times:
    """The inverse of `step_numbers`."""
    if isinstance(step, int):
        return (numbers * step).astype("M8[m]")
    if step == "month":
        return month_starts(1970, numbers + 1)
    starts: Times = month_starts(1970, numbers // 3 + 1) + (numbers % 3 * 10 * DAY).astype("m8[m]")
    return starts


def time_text(time: np.datetime64, step: TimeStep) -> str:
    """A time, as precisely as the step calls for."""
    return time_texts(np.array([time]), step)[0]


def time_texts(times: Times, step: TimeStep) -> list[str]:
    length = 7 if step == "month" else 10 if step in ("decade", DAY) else 16
    return [text[:length].replace("T", " ") for text in np.datetime_as_string(times, "m").tolist()]


def running_totals(values: NDArray[Any], dtype: type = np.float64) -> NDArray[Any]:
    """Return the sum of the rows before each row, and then the sum of them all."""
    totals: NDArray[Any] = np.zeros((len(values) + 1, *values.shape[1:]), dtype)
    np.cumsum(values, axis=0, dtype=dtype, out=totals[1:])
    return totals


@dataclass(frozen=True, eq=False)
class Accumulations:
    """Totals read once for several steps: each covers the positions from `start` to before `stop`."""

    start: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    stop: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    total: Floats = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True, eq=False)
class Record:
    first: int
    """The step number of the first value."""
    step: TimeStep
    values: Floats
    """NaN where a step has no value of its own: missing, rejected, or inside an accumulation."""
    quantity: Quantity = "unknown"
    unit: str = ""
    name: str = ""
    accumulations: Accumulations = field(default_factory=Accumulations)
    flagged: int = 0
    """How many values failed the weather service's quality check."""
    suspects: tuple[Notice, ...] = ()
    """Notices of values that deserve a second look. They are among the warnings too."""
    usual: Derivation = field(default_factory=Derivation)
    """The year or season of the file's own rows, used when the user names none."""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()

    def times(self, positions: Any) -> Times:
        """When the steps at these positions start."""
        return step_starts(np.asarray(positions, dtype=np.int64) + self.first, self.step)

    def positions(self, times: Times) -> Integers:
        """The steps that hold these times. They may lie outside the record."""
        return step_numbers(times, self.step) - self.first

    def time_text(self, position: int) -> str:
        return time_text(self.times([position])[0], self.step)

    @property
    def span(self) -> str:
        """Such as `1991-01 to 2020-12`."""
        return " to ".join(time_texts(self.times([0, self.values.size - 1]), self.step))

    @cached_property
    def amounts(self) -> Floats:
        """The values for use in sums: an accumulation is zeros, then its total on the step it was read."""
        lumps = self.accumulations
        if not lumps.total.size:
            return self.values
        amounts = self.values.copy()
        for start, stop in zip(lumps.start, lumps.stop, strict=True):
            amounts[start:stop] = 0.0
        amounts[lumps.stop - 1] = lumps.total
        return amounts

    @cached_property
    def known_before(self) -> NDArray[np.int32]:
        """For each position, and the end, how many earlier amounts are not missing."""
        if not self.missing:
            return np.arange(self.values.size + 1, dtype=np.int32)
        return running_totals(~np.isnan(self.amounts), np.int32)

    @cached_property
    def month_edges(self) -> tuple[Integers, Integers]:
        """Its months, counted from January 1970, and the positions between which each lies."""
        first, last = step_numbers(self.times([0, self.values.size - 1]), "month")
        months = np.arange(first, last + 2)
        return months[:-1], self.positions(step_starts(months, "month"))

    @property
    def missing(self) -> int:
        return int(np.count_nonzero(np.isnan(self.amounts)))
