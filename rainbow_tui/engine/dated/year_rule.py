"""The arithmetic that reduces time steps to one value a year.

Time runs along the first axis of every array, so the same code serves one record or a column for each.
"""

from typing import Any

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.windows import YearWindows
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.yearly.series import Statistic

# With fewer values in a year than this, a loop over the years would take longer than the arithmetic.
_FEWEST_VALUES_FOR_A_LOOP = 1000


@frozen(eq=False)
class YearRule:
    """How to take each year's value from records that have the same time steps and quantity."""

    derivation: Derivation
    windows: YearWindows
    statistic: Statistic
    run_length: int
    """The number of steps in the sliding window, or 1 if there is none."""

    @property
    def takes_extremes(self) -> bool:
        return self.statistic in ("max", "min")

    @property
    def lookback_steps(self) -> int:
        """Return how many steps before its year a run may start, so that a storm across New Year counts."""
        return self.run_length - 1 if self.derivation.is_whole_year else 0

    @property
    def max_missing(self) -> float:
        """Return the percent of missing steps above which a year is left out."""
        if self.derivation.max_missing is not None:
            return self.derivation.max_missing
        return 0.0 if self.statistic == "total" else 10.0

    def empty_years(self, *columns: int) -> Array:
        """Return the yearly values before any step is read: NaN for extremes and zero for sums."""
        return np.full((self.windows.years.size, *columns), np.nan if self.takes_extremes else 0.0)

    def accumulate_runs(self, yearly: Array, runs: Array, first: int = 0) -> None:
        """Update yearly sums or extremes with runs from position `first` on. In sums, gaps must be 0."""
        combine = {"max": np.fmax, "min": np.fmin}.get(self.statistic, np.add)
        starts, stops = self.windows.start - self.lookback_steps, self.windows.stop - self.run_length + 1
        accumulate_slices(combine, yearly, runs, starts - first, stops - first)

    def finish_years(self, yearly: Array, known_steps: Array) -> tuple[Array, Array, Array]:
        """Return each year's value, its percent of missing steps, and whether it is kept."""
        if self.statistic == "mean":
            yearly = yearly / np.maximum(known_steps, 1)
        yearly[known_steps == 0] = np.nan
        missing = (100 * (self.windows.steps - known_steps.T) / self.windows.steps).T
        return yearly, missing, (missing <= self.max_missing + 1e-9) & ~np.isnan(yearly)


def accumulate_slices(combine: np.ufunc, yearly: Array, values: Array, starts: Array, stops: Array) -> None:
    """Combine each row of `yearly` with its slices of `values`, which are in order and do not overlap."""
    starts, stops = np.maximum(starts, 0), np.minimum(stops, len(values))
    filled = stops > starts
    rows = filled.nonzero()[0]
    bounds = np.stack([starts[filled], stops[filled]], axis=1)
    if values.ndim == 1 and values.size < _FEWEST_VALUES_FOR_A_LOOP * len(yearly):
        # The last slice runs to the end by itself, and every other result is for the gap between two slices.
        combine.at(yearly, rows, combine.reduceat(values, bounds[bounds < values.size])[::2])
        return
    # Sums need the wider type of the result, but an extreme is found faster in that of the values.
    dtype = yearly.dtype if combine is np.add else None
    for row, (start, stop) in zip(rows.tolist(), bounds.tolist(), strict=True):
        yearly[row] = combine(yearly[row], combine.reduce(values[start:stop], axis=0, dtype=dtype))


def sliding_sums(totals: Array, known_counts: Array, steps: int) -> Array:
    """Return the sum of every run of steps from their running totals, or NaN if the run has a gap."""
    sums: Array = totals[steps:] - totals[:-steps]
    sums[known_counts[steps:] - known_counts[:-steps] < steps] = np.nan
    return sums


def round_off_noise(sums: Array, largest: Any, digits: int = 12) -> Array:
    """Round sums to so many digits of the largest, so that equal totals tie and 800.3 is 800.3."""
    scale = 10.0 ** (digits - np.ceil(np.log10(np.maximum(largest, 1e-10))))
    rounded: Array = sums * scale
    np.rint(rounded, out=rounded)
    rounded /= scale
    return rounded
