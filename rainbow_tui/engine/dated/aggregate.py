"""One value a year from a dated record."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from rainbow_tui.engine.dated.derivation import STATISTICS, USUAL_STATISTIC, Derivation, is_depth
from rainbow_tui.engine.dated.gaps import gap_warnings, season_warnings, why_no_year
from rainbow_tui.engine.dated.periods import duration_label, duration_text, step_label, step_text
from rainbow_tui.engine.dated.record import Floats, Integers, Record
from rainbow_tui.engine.dated.seasons import cut_extremes_warnings, cut_totals_warnings
from rainbow_tui.engine.dated.windows import Windows, about_windows, windows_of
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
    derivation = with_usual_period(record, derivation)
    statistic = statistic_for(record, derivation)
    windows = windows_of(record, derivation)
    known = (record.known_before[windows.stop] - record.known_before[windows.start]).sum(axis=1)
    compute = _sums if statistic in ("total", "mean") else _extremes
    values, unusable, warnings = compute(record, derivation, statistic, windows)
    known = known - unusable
    if statistic == "mean":
        values = values / np.maximum(known, 1)
    values[known == 0] = np.nan
    missing = 100 * (windows.steps - known) / windows.steps
    limit = derivation.max_missing
    if limit is None:
        limit = 0.0 if statistic == "total" else 10.0
    kept = (missing <= limit + 1e-9) & ~np.isnan(values)
    of_record = about_windows(record.warnings, windows, reach_of(record, derivation))
    warnings = [
        *(season_warnings(record, derivation) if 2 * kept.sum() < kept.size else ()),
        *warnings,
        *about_years(of_record, windows.years[kept].tolist()),
        *gap_warnings(windows.years, values, missing, limit, statistic),
    ]
    what = describe(record, derivation)
    resolution = Resolution(record.quantity, record.step, derivation.duration)
    series = Series(
        int(windows.years[0]),
        tuple(np.where(kept, values, np.nan).tolist()),
        description=f"{record.name}: {what}" if record.name else what.capitalize(),
        unit=_unit(record, statistic),
        statistic=statistic,
        notes=(*record.notes, _derivation_note(record, derivation)),
        warnings=tuple(warnings),
        resolution=resolution if statistic == "max" else None,
    )
    problem = None if kept.any() else why_no_year(record, derivation, missing[~np.isnan(values)], limit)
    return Derived(series, tuple(missing.tolist()), limit, problem)


def with_usual_period(record: Record, derivation: Derivation) -> Derivation:
    if derivation.months or derivation.days or derivation.year_start:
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
    if stop - start < steps:
        return np.empty(0)
    running = np.concatenate(([0.0], np.nancumsum(record.amounts[start:stop])))
    sums = _tidy(running[steps:] - running[:-steps], float(np.abs(running).max()))
    known = record.known_before[start : stop + 1]
    sums[known[steps:] - known[:-steps] < steps] = np.nan
    lumps = record.accumulations
    near = (lumps.stop > start) & (lumps.start < stop)
    for first, last in zip(lumps.start[near] - start, lumps.stop[near] - start, strict=True):
        # A run that starts or ends inside an accumulation holds an unknown share of it.
        for shift in (0, steps):
            sums[max(first + 1 - shift, 0) : max(last - shift, 0)] = np.nan
    return sums if is_depth(record.quantity) else sums / steps


def reach_of(record: Record, derivation: Derivation) -> int:
    """Steps before its year that a run may use: so that a storm across New Year is not lost."""
    return window_steps(record, derivation) - 1 if derivation.is_whole_year else 0


def _is_year_unchosen(derivation: Derivation) -> bool:
    """Whether the calendar year is in use only because no other was asked for."""
    return not (derivation.months or derivation.days or derivation.year_start)


def _sums(
    record: Record, derivation: Derivation, statistic: Statistic, windows: Windows
) -> tuple[Floats, Integers, list[Notice]]:
    """Each year's sum, how many of its known steps cannot be used, and warnings."""
    amounts = np.append(record.amounts, 0.0)
    amounts[np.isnan(amounts)] = 0.0
    bounds = np.stack([windows.start, windows.stop], axis=-1).ravel()
    stretches = np.add.reduceat(amounts, bounds)[::2].reshape(windows.start.shape)
    sums = np.where(windows.stop > windows.start, stretches, 0.0).sum(axis=1)
    unusable = np.zeros(sums.size, np.int64)
    lumps, shifted = record.accumulations, []
    for row in range(sums.size if lumps.total.size else 0):
        for start, stop in zip(windows.start[row], windows.stop[row], strict=True):
            inside = np.minimum(lumps.stop, stop) - np.maximum(lumps.start, start)
            length = lumps.stop - lumps.start
            across = (inside > 0) & (inside < length) & (lumps.total > 0)
            if across.any():
                # A short one counts where it was read; a long one would move too much rain.
                long = across & (3 * length > windows.steps[row])
                unusable[row] += inside[long].sum()
                sums[row] -= lumps.total[long & (lumps.stop <= stop)].sum()
                shifted += [int(windows.years[row])] * bool((across & ~long).any())
    warnings = [_TOTAL_ACROSS_EDGE(years=year_ranges(shifted))] if shifted else []
    if statistic == "total" and record.quantity == "rain" and _is_year_unchosen(derivation):
        warnings += cut_totals_warnings(record)
    return _tidy(sums, float(np.abs(sums).max())), unusable, warnings


def _extremes(
    record: Record, derivation: Derivation, statistic: Statistic, windows: Windows
) -> tuple[Floats, Integers, list[Notice]]:
    """Each year's extreme, how many of its known steps could hide a larger one, and warnings."""
    steps = window_steps(record, derivation)
    if steps > (windows.steps.max()):
        raise RainbowError(f"The duration is longer than the period, {derivation.period_label}.")
    runs, edges = _runs_by_year(record, steps, windows, reach_of(record, derivation))
    pick = np.fmax if statistic == "max" else np.fmin
    values = np.where(edges[1:] > edges[:-1], pick.reduceat(runs, edges[:-1]), np.nan)
    unusable = np.zeros(values.size, np.int64)
    lumps = record.accumulations
    for row in range(values.size if lumps.total.size else 0):
        harmless = lumps.total <= values[row] if statistic == "max" else values[row] == 0
        hiding = (lumps.stop - lumps.start > steps) & ~harmless
        for start, stop in zip(windows.start[row], windows.stop[row], strict=True):
            inside = np.minimum(lumps.stop, stop) - np.maximum(lumps.start, start)
            unusable[row] += inside[hiding].clip(0).sum()
    warnings = []
    if _is_year_unchosen(derivation):
        warnings += cut_extremes_warnings(record, _last_steps(values, runs, edges, windows), statistic)
    if hidden := windows.years[unusable > 0].tolist():
        warnings.append(_HIDDEN_EXTREME(years=year_ranges(hidden), statistic=STATISTIC_NAMES[statistic]))
    return values, unusable, warnings


def _runs_by_year(record: Record, steps: int, windows: Windows, reach: int) -> tuple[Floats, Integers]:
    """The `window_values` of all years and then a NaN, and the edges between which each year's lie."""
    starts, stops = np.maximum(windows.start - reach, 0).ravel().tolist(), windows.stop.ravel().tolist()
    stretches = [window_values(record, steps, start, stop) for start, stop in zip(starts, stops, strict=True)]
    edges = np.array([0, *accumulate(map(len, stretches))])
    return np.concatenate([*stretches, [np.nan]]), edges[:: windows.start.shape[1]]


def _last_steps(extremes: Floats, runs: Floats, edges: Integers, windows: Windows) -> Integers:
    """Where in the record the run of each calendar year's extreme ends, for the years that have one."""
    equal = (runs[:-1] == extremes.repeat(edges[1:] - edges[:-1])).nonzero()[0]
    ties = equal.searchsorted(edges)
    found = ties[1:] > ties[:-1]
    # The middle one of a tie: the first would put every rainless spell in January.
    middles = equal[(ties[:-1] + ties[1:])[found] // 2]
    ends: Integers = middles + (windows.stop[:, -1] - edges[1:])[found]
    return ends


def _tidy(sums: Floats, largest: float) -> Floats:
    """Without the noise of binary addition, so that equal totals tie and 800.3 is 800.3."""
    return np.round(sums, min(12 - math.ceil(math.log10(largest)), 22)) if largest else sums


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
