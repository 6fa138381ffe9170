"""Derive one value a year from a dated record."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.derivation import DEFAULT_STATISTIC, STATISTICS, Derivation, is_depth
from rainbow_tui.engine.dated.gaps import gap_warnings, no_years_error, seasonal_gauge_warnings
from rainbow_tui.engine.dated.periods import duration_label, duration_text, step_label, step_text
from rainbow_tui.engine.dated.record import Floats, Integers, Record, running_totals
from rainbow_tui.engine.dated.seasons import cut_extremes_warnings, cut_totals_warnings
from rainbow_tui.engine.dated.windows import YearWindows, find_year_windows, warnings_within_windows
from rainbow_tui.engine.dated.year_rule import YearRule, round_off_noise, sliding_sums
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.findings import warnings_for_years
from rainbow_tui.engine.yearly.series import Resolution, Series, Statistic, format_year_ranges

STATISTIC_NAMES = {"total": "total", "max": "maximum", "min": "minimum", "mean": "mean"}
_TOTAL_ACROSS_EDGE = NoticeType(
    "total_across_edge",
    "info",
    "A total over several steps crosses the edge of the period",
    "In {years} a total over several time steps crosses the edge of the period. It counts where it was read.",
)
_HIDDEN_EXTREME = NoticeType(
    "hidden_extreme",
    "caution",
    "A total over several steps may hide the true extreme",
    "In {years} a total over several time steps may hide the true {statistic}. Such a total is not used for "
    "a shorter duration.",
)


@frozen()
class DerivedSeries:
    """A yearly series that was derived from a dated record, with the gaps of each year."""

    series: Series
    missing_percent: tuple[float, ...]
    """The percent of each year's period that is missing."""
    max_missing: float
    """The missing percent above which a year is left out."""
    problem: RainbowError | None = None
    """The error that gives the cause and the remedy, if no year is left."""


def derive_series(record: Record, derivation: Derivation) -> Series:
    """Derive the yearly series of a record. An incomplete year is None, and it is an error if all are."""
    derived = derive_with_gaps(record, derivation)
    if derived.problem:
        raise derived.problem
    return derived.series


def derive_with_gaps(record: Record, derivation: Derivation) -> DerivedSeries:
    """Derive the yearly series of a record, and report how much of each year is missing."""
    rule = year_rule_for(record, derivation)
    derivation, windows, statistic, limit = rule.derivation, rule.windows, rule.statistic, rule.max_missing
    known = (record.known_before[windows.stop] - record.known_before[windows.start]).sum(axis=1)
    values, unusable, warnings = (_yearly_extremes if rule.takes_extremes else _yearly_sums)(record, rule)
    values, missing, kept = rule.finish_years(values, known - unusable)
    reading_warnings = warnings_within_windows(record.warnings, windows, rule.lookback_steps)
    warnings = [
        *(seasonal_gauge_warnings(record, derivation) if 2 * kept.sum() < kept.size else ()),
        *warnings,
        *warnings_for_years(reading_warnings, windows.years[kept].tolist()),
        *gap_warnings(rule, values, missing, kept),
    ]
    label = describe_derivation(record, derivation)
    resolution = Resolution(record.quantity, record.step, derivation.duration)
    series = Series(
        int(windows.years[0]),
        tuple(np.where(kept, values, np.nan).tolist()),
        description=f"{record.name}: {label}" if record.name else label.capitalize(),
        unit=_yearly_unit(record, statistic),
        statistic=statistic,
        notes=(*record.notes, _derivation_note(record, derivation, label)),
        warnings=tuple(warnings),
        resolution=resolution if statistic == "max" else None,
    )
    problem = None if kept.any() else no_years_error(record, derivation, missing[~np.isnan(values)], limit)
    return DerivedSeries(series, tuple(missing.tolist()), limit, problem)


def year_rule_for(record: Record, derivation: Derivation) -> YearRule:
    """Work out how to take yearly values from a record, going by its time steps and not by its values."""
    derivation = with_default_period(record, derivation)
    statistic, windows = yearly_statistic_for(record, derivation), find_year_windows(record, derivation)
    steps = window_steps(record, derivation)
    if steps > windows.steps.max():
        raise RainbowError(f"The duration is longer than the period, {derivation.period_label}.")
    return YearRule(derivation, windows, statistic, steps)


def with_default_period(record: Record, derivation: Derivation) -> Derivation:
    """Fill in the season or water year of the record's own file, unless the user chose a period."""
    if derivation.names_a_period:
        return derivation
    return replace(
        derivation, months=record.default_derivation.months, year_start=record.default_derivation.year_start
    )


def yearly_statistic_for(record: Record, derivation: Derivation) -> Statistic:
    """Return the statistic to take of each year: the one chosen, or else the default for the record."""
    if derivation.statistic:
        return derivation.statistic
    if derivation.duration:
        return "max"
    if record.default_derivation.statistic:
        return record.default_derivation.statistic
    if record.quantity not in DEFAULT_STATISTIC:
        raise AmbiguousInputError(
            "The file does not say what its values measure. Which value should stand for each year?",
            "statistic",
            STATISTICS,
        )
    return DEFAULT_STATISTIC[record.quantity]


def describe_derivation(record: Record, derivation: Derivation) -> str:
    """Name the yearly value that is derived, such as `yearly 3-day maximum` or `Jun-Sep total`."""
    period = "yearly" if derivation.is_calendar_year else derivation.period_label
    return f"{period} {describe_statistic(record, derivation)}"


def describe_statistic(record: Record, derivation: Derivation) -> str:
    """Name what is taken from each period, such as `total` or `3-day maximum`."""
    statistic = yearly_statistic_for(record, derivation)
    if statistic not in ("max", "min"):
        return STATISTIC_NAMES[statistic]
    return f"{window_label(record, derivation)} {STATISTIC_NAMES[statistic]}"


def window_label(record: Record, derivation: Derivation) -> str:
    """Name the length of time that an extreme is taken over, such as `3-day`."""
    length = derivation.duration or record.step
    return duration_label(length) if isinstance(length, int) else step_label(length)


def steps_in_duration(record: Record, minutes: int) -> int:
    """Return how many of the record's time steps make a duration, which must be a whole number."""
    if isinstance(record.step, str) or minutes % record.step:
        raise RainbowError(
            f"A duration of {duration_text(minutes)} cannot be taken from this {step_label(record.step)} "
            f"record: it must be a whole number of time steps, and the time step is {step_text(record.step)}."
        )
    return minutes // record.step


def window_steps(record: Record, derivation: Derivation) -> int:
    """Return how many time steps the sliding window has. To combine several, the quantity must be known."""
    steps = steps_in_duration(record, derivation.duration) if derivation.duration else 1
    if steps > 1 and record.quantity == "unknown":
        raise AmbiguousInputError(
            "Over a duration, depths are added up and all else is averaged. What do the values measure?",
            "quantity",
            tuple(DEFAULT_STATISTIC),
        )
    return steps


def window_values(record: Record, steps: int, start: int, stop: int) -> Floats:
    """Return the depth, or else the mean, of each run of steps between two positions. A gap gives NaN."""
    if steps == 1:
        return record.values[start:stop]
    amounts = record.amounts[start:stop]
    totals = running_totals(np.where(np.isnan(amounts), 0.0, amounts))
    sums = sliding_sums(totals, record.known_before[start : stop + 1], steps)
    sums = round_off_noise(sums, np.abs(totals).max())
    accumulations = record.accumulations
    near = (accumulations.stop > start) & (accumulations.start < stop)
    for first, last in zip(accumulations.start[near] - start, accumulations.stop[near] - start, strict=True):
        # A run that starts or ends inside an accumulation holds an unknown share of it.
        for shift in (0, steps):
            sums[max(first + 1 - shift, 0) : max(last - shift, 0)] = np.nan
    return sums if is_depth(record.quantity) else sums / steps


def _accumulation_overlaps(record: Record, windows: YearWindows) -> Iterator[tuple[int, np.int64, Integers]]:
    """Yield each stretch's year index and end, and how many steps of each multi-step total lie inside it."""
    totals = record.accumulations
    if totals.total.size:
        for ((row, _), stop), start in zip(np.ndenumerate(windows.stop), windows.start.flat, strict=True):
            yield row, stop, np.minimum(totals.stop, stop) - np.maximum(totals.start, start)


def _yearly_sums(record: Record, rule: YearRule) -> tuple[Floats, Integers, list[Notice]]:
    """Return each year's sum, how many of its known steps cannot be used, and warnings."""
    windows, accumulations, sums = rule.windows, record.accumulations, rule.empty_years()
    amounts = record.amounts.copy()
    amounts[np.isnan(amounts)] = 0.0
    rule.accumulate_runs(sums, amounts)
    unusable = np.zeros(sums.size, np.int64)
    lengths, shifted = accumulations.stop - accumulations.start, []
    for row, stop, inside in _accumulation_overlaps(record, windows):
        across = (inside > 0) & (inside < lengths) & (accumulations.total > 0)
        if across.any():
            # A short one counts where it was read; a long one would move too much rain.
            long = across & (3 * lengths > windows.steps[row])
            unusable[row] += inside[long].sum()
            sums[row] -= accumulations.total[long & (accumulations.stop <= stop)].sum()
            if (across & ~long).any():
                shifted.append(int(windows.years[row]))
    warnings = [_TOTAL_ACROSS_EDGE(years=format_year_ranges(shifted))] if shifted else []
    if rule.statistic == "total" and record.quantity == "rain" and not rule.derivation.names_a_period:
        warnings += cut_totals_warnings(record)
    return round_off_noise(sums, np.abs(sums).max()), unusable, warnings


def _yearly_extremes(record: Record, rule: YearRule) -> tuple[Floats, Integers, list[Notice]]:
    """Return each year's extreme, how many of its known steps could hide a greater one, and warnings."""
    windows, accumulations, statistic = rule.windows, record.accumulations, rule.statistic
    runs, extremes = _run_values(record, rule), rule.empty_years()
    rule.accumulate_runs(extremes, runs)
    unusable = np.zeros(extremes.size, np.int64)
    too_long = accumulations.stop - accumulations.start > rule.run_length
    for row, _, inside in _accumulation_overlaps(record, windows):
        harmless = accumulations.total <= extremes[row] if statistic == "max" else extremes[row] == 0
        unusable[row] += inside[too_long & ~harmless].clip(0).sum()
    warnings = []
    if not rule.derivation.names_a_period:
        warnings += cut_extremes_warnings(record, _positions_of_extremes(extremes, runs, rule), statistic)
    if hidden := windows.years[unusable > 0].tolist():
        warnings.append(
            _HIDDEN_EXTREME(years=format_year_ranges(hidden), statistic=STATISTIC_NAMES[statistic])
        )
    return extremes, unusable, warnings


def _run_values(record: Record, rule: YearRule) -> Floats:
    """Return the value of the sliding window that starts at each step, or zero where no year uses it."""
    if rule.run_length == 1:
        return record.values
    runs = np.zeros(record.values.size)
    starts = np.maximum(rule.windows.start - rule.lookback_steps, 0)
    # A running total over the whole record would lose digits, so each stretch has its own.
    for start, stop in zip(starts.ravel().tolist(), rule.windows.stop.ravel().tolist(), strict=True):
        values = window_values(record, rule.run_length, start, stop)
        runs[start : start + values.size] = values
    return runs


def _positions_of_extremes(extremes: Floats, runs: Floats, rule: YearRule) -> Integers:
    """Return the step on which each calendar year's extreme ends, for the years that have one."""
    edges = np.append(0, np.maximum(rule.windows.stop - rule.lookback_steps, 0))
    equal = (runs[: edges[-1]] == extremes.repeat(edges[1:] - edges[:-1])).nonzero()[0]
    ties = equal.searchsorted(edges)
    # The middle one of a tie is taken, as the first would put every rainless spell in January.
    middles: Integers = equal[(ties[:-1] + ties[1:])[ties[1:] > ties[:-1]] // 2]
    return middles + rule.lookback_steps


def _yearly_unit(record: Record, statistic: Statistic) -> str:
    """Return the unit of the yearly values, such as `mm/day` for the mean of daily depths."""
    per_step = {"1d": "day", "1h": "h"}.get(text := step_text(record.step), text)
    is_rate = "/" in record.unit or record.unit == "cfs"
    if record.unit and statistic == "mean" and is_depth(record.quantity):
        return f"{record.unit}/{per_step}"
    if record.unit and statistic == "total" and record.quantity == "flow" and is_rate:
        return f"{record.unit} x {per_step}"
    return record.unit


def _derivation_note(record: Record, derivation: Derivation, label: str) -> str:
    """Write the sentence that tells how each yearly value was taken from the record."""
    note = f"Each value is the {label} of the {step_label(record.step)} record"
    if not (derivation.statistic or derivation.duration or record.default_derivation.statistic):
        note += f", the default for {'this quantity' if record.quantity == 'other' else record.quantity}"
    if derivation.duration and derivation.duration != record.step:
        note += f", from sliding {'totals' if is_depth(record.quantity) else 'means'}"
    parts = derivation.day_ranges
    if parts[0].first > parts[-1].last or (derivation.year_start or 1) > 1:
        note += "; a year takes the number of the year in which it ends"
    return note + "."
