"""One variable of one or more NetCDF files, and the conversion of its numbers to values at regular steps."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.dated.periods import DAY, HOUR
from rainbow_tui.engine.dated.record import Floats, Integers, Record
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.netcdf.calendars import MODEL_MONTHS, ModelRecord
from rainbow_tui.files.netcdf.datasets import Numbers
from rainbow_tui.files.netcdf.times import Timeline
from rainbow_tui.files.netcdf.unit_conversion import UnitConversion
from rainbow_tui.files.read_options import READ_CHOICES

RunningTotals = Literal["no", "daily", "longer"]
"""Whether depths are stored as running totals, and if so whether those restart daily or less often."""

# Packing moves a depth by less than this.
NOISE_MM = 0.02
# Single precision holds no more of a day's rain, and 12.3 should read as it does in a table.
_DECIMALS = 4
# The wettest places on earth have about 12 m a year.
_WETTEST_MM_A_YEAR = 16_000

_DAILY_RUNNING_TOTALS = NoticeType(
    "running_totals_converted",
    "info",
    "Daily running totals were turned into each step's own depth",
    "{variable} is accumulated from {hour:02}:{minute:02} each day. Each step's own depth was taken as its "
    "rise from the step before.",
)
_TOO_WET = NoticeType(
    "impossible_yearly_depth",
    "grave",
    "The yearly depth is impossible, so the unit may be wrong",
    "The values come to {depth:,.0f} mm a year, which cannot be. Check {remedy}.",
)


@frozen(eq=False)
class FilePart:
    """The time steps of a variable that one of several NetCDF files supplies."""

    path: Path
    time_dimension: str
    space_dimensions: tuple[str, ...]
    rows: Integers
    """The indices along the file's time dimension that are used. `positions` has the step of each."""
    positions: Integers


@frozen(eq=False)
class Cube:
    """One NetCDF variable over time and space: where its numbers are stored, and how to convert them."""

    variable: str
    parts: tuple[FilePart, ...]
    layer: Mapping[str, int]
    stored: Timeline
    timeline: Timeline
    """The steps of the values given out: the stored ones, or the longer ones that were asked for."""
    conversion: UnitConversion
    chunk_shape: tuple[int, ...]
    """The steps, and the cells along each dimension, that the files store together."""
    missing_codes: tuple[float, ...] = ()
    trace_codes: tuple[float, ...] = ()
    running: RunningTotals | None = None
    """Whether the depths are running totals. It is None until the user or the values have told."""
    restart: int = 0
    """The minute of the day at which daily running totals start again."""

    def stored_span(self, start: int, stop: int) -> tuple[int, int]:
        """Return the range of stored time steps that make up a range of the steps that were asked for."""
        ends = np.concatenate([self.timeline.edges(at, at) for at in (start, stop)])
        first, last = self.stored.positions_at(ends).clip(0, self.stored.size).tolist()
        return first, last

    def convert_units(self, numbers: Numbers, start: int) -> Floats:
        """Convert stored numbers, from the step `start` on, to their final unit, and rates to depths."""
        scale = np.full(len(numbers), self.conversion.scale)
        if rate_minutes := self.conversion.rate_minutes:
            scale *= np.diff(self.stored.edges(start, start + len(numbers))) / rate_minutes
        values: Floats = numbers * scale[:, None]
        return values.round(_DECIMALS, out=values) if is_depth(self.conversion.quantity) else values

    def inspect_cell(self, values: Floats) -> tuple["Cube", list[Notice]]:
        """Check one cell for running totals and impossible rain, and return the updated cube and warnings."""
        if not is_depth(self.conversion.quantity) or self.stored.step == "year":
            return self, []
        running, restart = _detect_running_totals(values, self.stored)
        if self.running == "no":
            running = "no"
        if (running == "longer" or restart) and not self.running:
            raise AmbiguousInputError(
                f"{self.variable} looks accumulated: its values climb and seldom fall. "
                "Is each the depth so far?",
                "cumulative",
                tuple(READ_CHOICES["cumulative"]),
            )
        if running == "daily":
            daily = _DAILY_RUNNING_TOTALS(variable=self.variable, hour=restart // HOUR, minute=restart % HOUR)
            return replace(self, running=running, restart=restart), [daily]
        years = np.diff(self.stored.edges(0, values.size))[~np.isnan(values)].sum() / (365 * DAY)
        if not self.running and years > 0.9 and (yearly := np.nansum(values) / years) > _WETTEST_MM_A_YEAR:
            return self, [_TOO_WET(depth=float(yearly), remedy=remedy("unit"))]
        return self, []

    @property
    def keeps_order(self) -> bool:
        """Return whether stored numbers convert alike at every step, and keep their order in doing so."""
        even = not self.conversion.rate_minutes or isinstance(self.stored.step, int)
        return even and self.conversion.scale > 0 and not self.is_cumulative and self.timeline == self.stored

    @property
    def is_cumulative(self) -> bool:
        return self.running in ("daily", "longer")

    def to_step_values(
        self, values: Floats, start: int, before: Floats | float = np.nan, is_screened: bool = False
    ) -> Floats:
        """Undo running totals, drop negative rain, and gather converted values into the steps asked for.

        The values begin at the stored step `start`. Running totals need the row `before` that. The
        screening has dealt with negative rain already, if there was one.
        """
        if self.is_cumulative:
            rises = np.diff(values, axis=0, prepend=before).round(_DECIMALS)
            restarts = rises < -NOISE_MM
            if self.running == "daily":
                numbers = np.arange(len(values))[:, None] + start + self.stored.first
                restarts = numbers * int(self.stored.step) % DAY == self.restart
            values = np.where(restarts, values, rises)
        may_be_negative = self.conversion.quantity == "rain" and (self.is_cumulative or not is_screened)
        if may_be_negative and (negative := values < 0).any():
            values = np.where(negative, np.where(values < -NOISE_MM, np.nan, 0.0), values)
        return values if self.timeline == self.stored else self._to_longer_steps(values, start)

    def to_record_or_series(self, values: Floats, name: str, start: int = 0) -> Record | Series:
        """Wrap one cell's final values, from the step `start` on, as a record or a yearly series."""
        conversion, timeline = self.conversion, self.timeline
        first, step, statistic = timeline.first + start, timeline.step, conversion.statistic
        unit, notes, warnings = conversion.unit, conversion.notes, conversion.warnings
        if step == "year":
            return Series(first, tuple(values.tolist()), name, unit, statistic, notes, warnings)
        record = Record(first, step, values, conversion.quantity, unit, name)
        if isinstance(step, int) and timeline.calendar in MODEL_MONTHS:
            record = ModelRecord(**vars(record), calendar=timeline.calendar)
        return replace(record, default_derivation=Derivation(statistic), notes=notes, warnings=warnings)

    def check_year_start(self, year_start: int | None) -> None:
        """Refuse to start the year in another month than January if the values are yearly already."""
        if self.timeline.step == "year" and (year_start or 1) > 1:
            raise RainbowError("It holds one value a year, so the year cannot start in another month.")

    def _to_longer_steps(self, values: Floats, start: int) -> Floats:
        """Sum or average values into the longer time steps. One that lacks any stored step is missing."""
        longer = self.timeline.spanning(self.stored.edges(start, start + len(values) - 1))
        edges = self.stored.positions_at(longer.edges(0, longer.size)) - start
        sums: Floats = np.add.reduceat(values, edges[:-1].clip(0), axis=0)
        sums[(edges[:-1] < 0) | (edges[1:] > len(values))] = np.nan
        return sums.round(_DECIMALS) if is_depth(self.conversion.quantity) else sums / np.diff(edges)[:, None]


def _detect_running_totals(depths: Floats, timeline: Timeline) -> tuple[RunningTotals, int]:
    """Tell whether depths are running totals, and the minute of the day at which daily ones start again.

    Rain eases as often as it grows, but a total seldom falls.
    """
    changes = np.diff(depths)
    falls, rises = (changes < -NOISE_MM).nonzero()[0] + 1, int((changes > NOISE_MM).sum())
    holds = int(((changes >= -NOISE_MM) & (depths[:-1] > NOISE_MM)).sum())
    if isinstance(timeline.step, int) and timeline.step < DAY and holds > falls.size > 0 and rises >= 3:
        by_minute = np.bincount((falls + timeline.first) * timeline.step % DAY)
        # Totals that start again each month or year also fall at one time of day, but last for many days.
        falls_daily = holds < 3 * falls.size * DAY // timeline.step
        if by_minute.max() >= 0.9 * falls.size and falls_daily:
            return "daily", int(by_minute.argmax())
    return "longer" if rises >= 10 and rises > 2 * falls.size and holds > 5 * falls.size else "no", 0
