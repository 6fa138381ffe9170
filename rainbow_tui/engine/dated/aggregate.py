"""One value a year from a dated record."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.engine.dated.derivation import STATISTICS, USUAL_STATISTIC, Derivation, is_depth
from rainbow_tui.engine.dated.gaps import gap_warnings, season_warnings, why_no_year
from rainbow_tui.engine.dated.periods import duration_label, duration_text, step_label, step_text
from rainbow_tui.engine.dated.record import Floats, Integers, Record, running_totals
from rainbow_tui.engine.dated.seasons import cut_extremes_warnings, cut_totals_warnings
from rainbow_tui.engine.dated.windows import Windows, about_windows, windows_of
from rainbow_tui.engine.dated.year_rule import YearRule, round_off_noise, sliding_sums
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.findings import about_years
from rainbow_tui.engine.yearly.series import Resolution, Series, Statistic, year_ranges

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


@dataclass(frozen=True)
class Derived:
    series: Series
    missing_percent: tuple[float, ...]
    """Of each year's window."""
    limit: float
    """The missing percent above which a year is left out."""
    problem: RainbowError | None = None
    """If no year is left: the cause, and the way out."""


def derive(record: Record, derivation: Derivation) -> Series:
    """A year that is too incomplete is None, and is named in the warnings. At least one must be left."""
    derived = derive_with_gaps(record, derivation)
    if derived.problem:
        raise derived.problem
    return derived.series


def derive_with_gaps(record: Record, derivation: Derivation) -> Derived:
    """Derive the yearly series of a record, and report how much of each year is missing."""
    rule = year_rule_for(record, derivation)
    derivation, windows, statistic, limit = rule.derivation, rule.windows, rule.statistic, rule.max_missing
    known = (record.known_before[windows.stop] - record.known_before[windows.start]).sum(axis=1)
    values, unusable, warnings = (_yearly_extremes if rule.takes_extremes else _yearly_sums)(record, rule)
    values, missing, kept = rule.finish_years(values, known - unusable)
    of_record = about_windows(record.warnings, windows, rule.lookback_steps)
    warnings = [
        *(season_warnings(record, derivation) if 2 * kept.sum() < kept.size else ()),
        *warnings,
        *about_years(of_record, windows.years[kept].tolist()),
        *gap_warnings(windows.years, values, missing, kept, limit, statistic),
    ]
    label = describe(record, derivation)
    resolution = Resolution(record.quantity, record.step, derivation.duration)
    series = Series(
        int(windows.years[0]),
        tuple(np.where(kept, values, np.nan).tolist()),
        description=f"{record.name}: {label}" if record.name else label.capitalize(),
        unit=_unit(record, statistic),
        statistic=statistic,
        notes=(*record.notes, _derivation_note(record, derivation)),
        warnings=tuple(warnings),
        resolution=resolution if statistic == "max" else None,
    )
    problem = None if kept.any() else why_no_year(record, derivation, missing[~np.isnan(values)], limit)
    return Derived(series, tuple(missing.tolist()), limit, problem)


def year_rule_for(record: Record, derivation: Derivation) -> YearRule:
    """Work out how to take yearly values from a record, going by its time steps and not by its values."""
    derivation = with_usual_period(record, derivation)
    statistic, windows = statistic_for(record, derivation), windows_of(record, derivation)
    steps = window_steps(record, derivation)
    if steps > windows.steps.max():
        raise RainbowError(f"The duration is longer than the period, {derivation.period_label}.")
    return YearRule(derivation, windows, statistic, steps)


def with_usual_period(record: Record, derivation: Derivation) -> Derivation:
    if derivation.names_a_period:
        return derivation
    return replace(derivation, months=record.usual.months, year_start=record.usual.year_start)


def statistic_for(record: Record, derivation: Derivation) -> Statistic:
    if derivation.statistic:
        return derivation.statistic
    if derivation.duration:
        return "max"
    if record.usual.statistic:
        return record.usual.statistic
    if record.quantity not in USUAL_STATISTIC:
        raise AmbiguousInputError(
            "The file does not say what its values measure. Which value should stand for each year?",
            "statistic",
            STATISTICS,
        )
    return USUAL_STATISTIC[record.quantity]


def describe(record: Record, derivation: Derivation) -> str:
    """Such as `yearly 3-day maximum` or `Jun-Sep total`."""
    statistic = statistic_for(record, derivation)
    words = ["yearly" if derivation.is_calendar_year else derivation.period_label]
    if statistic in ("max", "min"):
        length = derivation.duration or record.step
        words.append(duration_label(length) if isinstance(length, int) else step_label(length))
    return " ".join([*words, STATISTIC_NAMES[statistic]])


def steps_in(record: Record, minutes: int) -> int:
    """How many of the record's steps make a duration."""
    if isinstance(record.step, str) or minutes % record.step:
        raise RainbowError(
            f"A duration of {duration_text(minutes)} cannot be taken from this {step_label(record.step)} "
            f"record: it must be a whole number of time steps, and the time step is {step_text(record.step)}."
        )
    return minutes // record.step


def window_steps(record: Record, derivation: Derivation) -> int:
    """How many steps a sliding window has. To combine several, their quantity must be known."""
    steps = steps_in(record, derivation.duration) if derivation.duration else 1
    if steps > 1 and record.quantity == "unknown":
        raise AmbiguousInputError(
            "Over a duration, depths are added up and all else is averaged. What do the values measure?",
            "quantity",
            tuple(USUAL_STATISTIC),
        )
    return steps


def window_values(record: Record, steps: int, start: int, stop: int) -> Floats:
    """Depth, or else the mean, of every run of `steps` between two positions. NaN if a run is incomplete."""
    if steps == 1:
        return record.values[start:stop]
    amounts = record.amounts[start:stop]
    totals = running_totals(np.where(np.isnan(amounts), 0.0, amounts))
    sums = sliding_sums(totals, record.known_before[start : stop + 1], steps)
    sums = round_off_noise(sums, np.abs(totals).max())
    lumps = record.accumulations
    near = (lumps.stop > start) & (lumps.start < stop)
    for first, last in zip(lumps.start[near] - start, lumps.stop[near] - start, strict=True):
        # A run that starts or ends inside an accumulation holds an unknown share of it.
        for shift in (0, steps):
            sums[max(first + 1 - shift, 0) : max(last - shift, 0)] = np.nan
    return sums if is_depth(record.quantity) else sums / steps


def _accumulation_overlaps(record: Record, windows: Windows) -> Iterator[tuple[int, int, Integers]]:
    """Yield each stretch's year index and end, and how many steps of each multi-step total lie inside it."""
    lumps = record.accumulations
    if lumps.total.size:
        for (row, part), stop in np.ndenumerate(windows.stop):
            yield row, stop, np.minimum(lumps.stop, stop) - np.maximum(lumps.start, windows.start[row, part])


def _yearly_sums(record: Record, rule: YearRule) -> tuple[Floats, Integers, list[Notice]]:
    """Return each year's sum, how many of its known steps cannot be used, and warnings."""
    windows, lumps, sums = rule.windows, record.accumulations, rule.empty_years()
    rule.accumulate_runs(sums, record.amounts)
    unusable = np.zeros(sums.size, np.int64)
    lengths, shifted = lumps.stop - lumps.start, []
    for row, stop, inside in _accumulation_overlaps(record, windows):
        across = (inside > 0) & (inside < lengths) & (lumps.total > 0)
        if across.any():
            # A short one counts where it was read; a long one would move too much rain.
            long = across & (3 * lengths > windows.steps[row])
            unusable[row] += inside[long].sum()
            sums[row] -= lumps.total[long & (lumps.stop <= stop)].sum()
            if (across & ~long).any():
                shifted.append(int(windows.years[row]))
    warnings = [_TOTAL_ACROSS_EDGE(years=year_ranges(shifted))] if shifted else []
    if rule.statistic == "total" and record.quantity == "rain" and not rule.derivation.names_a_period:
        warnings += cut_totals_warnings(record)
    return round_off_noise(sums, np.abs(sums).max()), unusable, warnings


def _yearly_extremes(record: Record, rule: YearRule) -> tuple[Floats, Integers, list[Notice]]:
    """Return each year's extreme, how many of its known steps could hide a greater one, and warnings."""
    windows, lumps, statistic = rule.windows, record.accumulations, rule.statistic
    runs, extremes = _run_values(record, rule), rule.empty_years()
    rule.accumulate_runs(extremes, runs)
    unusable = np.zeros(extremes.size, np.int64)
    too_long = lumps.stop - lumps.start > rule.run_length
    for row, _, inside in _accumulation_overlaps(record, windows):
        harmless = lumps.total <= extremes[row] if statistic == "max" else extremes[row] == 0
        unusable[row] += inside[too_long & ~harmless].clip(0).sum()
    warnings = []
    if not rule.derivation.names_a_period:
        warnings += cut_extremes_warnings(record, _positions_of_extremes(extremes, runs, rule), statistic)
    if hidden := windows.years[unusable > 0].tolist():
        warnings.append(_HIDDEN_EXTREME(years=year_ranges(hidden), statistic=STATISTIC_NAMES[statistic]))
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


def _unit(record: Record, statistic: Statistic) -> str:
    per_step = {"1d": "day", "1h": "h"}.get(text := step_text(record.step), text)
    if record.unit and statistic == "mean" and is_depth(record.quantity):
        return f"{record.unit}/{per_step}"
    if record.unit and statistic == "total" and record.quantity == "flow" and "/" in record.unit:
        return f"{record.unit} x {per_step}"
    return record.unit


def _derivation_note(record: Record, derivation: Derivation) -> str:
    note = f"Each value is the {describe(record, derivation)} of the {step_label(record.step)} record"
    if not (derivation.statistic or derivation.duration or record.usual.statistic):
        note += f", the default for {'this quantity' if record.quantity == 'other' else record.quantity}"
    if derivation.duration and derivation.duration != record.step:
        note += f", from sliding {'totals' if is_depth(record.quantity) else 'means'}"
    parts = derivation.parts
    if parts[0].first > parts[-1].last or (derivation.year_start or 1) > 1:
        note += "; a year takes the number of the year in which it ends"
    return note + "."
