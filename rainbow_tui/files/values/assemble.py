"""Observations as a yearly series, or as a record on a regular grid of time."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.derivation import is_depth
from rainbow_tui.engine.dated.periods import DAY, MONTH_NAMES, TimeStep, step_label
from rainbow_tui.engine.dated.record import (
    Accumulations,
    Floats,
    Integers,
    Record,
    Times,
    step_numbers,
    step_starts,
    time_text,
    years_of,
)
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import count_with_noun, joined, remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series, fill_years, year_ranges
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.cells.words import quoted
from rainbow_tui.files.read_options import CHOICES, MAX_STEPS, ReadOptions
from rainbow_tui.files.values.observations import Observations
from rainbow_tui.files.values.steps import coarsened, times_and_step

_HYDROLOGICAL_YEAR = 10

_UNUSED_OPTIONS = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option had no effect on this file",
    "The file holds one value a year, so {options} did nothing.",
)
_YEAR_OUT_OF_PLACE = NoticeType(
    "year_out_of_place",
    "caution",
    "A year may be mistyped",
    "The year {year} on {place} stands where {expected} should.",
)
_DASHES = NoticeType(
    "dashes_read_as_missing",
    "caution",
    "Dashes were read as missing, and may mean dry",
    "{count:,} cells such as '{dash}' were read as missing. If they are dry, use {remedy}.",
)
_SILENT_MONTHS = NoticeType(
    "periods_without_rows",
    "caution",
    "Months without any row count as missing",
    "Months without any row count as missing, not as dry: {years}.",
)
_SILENT_YEARS = NoticeType(
    "periods_without_rows",
    "caution",
    "Years without any row count as missing",
    "Years without any row count as missing, not as dry: {years}.",
)


def is_yearly(found: Observations) -> bool:
    """One value a year, perhaps with the date on which it occurred."""
    if found.usual.statistic or np.count_nonzero(found.when.month <= 0) > found.values.size / 2:
        return True
    if found.values.size > 20_000 or int(np.ptp(found.when.year)) * 3 + 3 < found.values.size:
        return False
    days = np.unique(found.when.days()).astype(np.int64) // DAY
    apart = days.size == 1 or bool(np.median(np.diff(days)) > 200)
    return apart and days.size >= 0.7 * found.values.size


def to_series(found: Observations, reading: ReadOptions, year_start: int | None) -> Series:
    when = found.when

    def years_from(start: int) -> Integers:
        return when.year.astype(np.int64) + ((when.month >= start) & (start > 1))

    def one_a_year(start: int) -> bool:
        return np.unique(years_from(start)).size == np.unique(when.days()).size

    start = year_start or found.usual.year_start or 1
    if (when.month > 0).any():
        if not (year_start or found.usual.year_start or one_a_year(1)):
            fitting = [month for month in range(2, 13) if one_a_year(month)]
            if fitting and _HYDROLOGICAL_YEAR not in fitting:
                raise AmbiguousInputError(
                    "The file has one value for each water year. In which month does that year start?",
                    "year_start",
                    [str(month) for month in fitting],
                )
            start = _HYDROLOGICAL_YEAR if fitting else 1
        found = found.noting(
            f"Each value is placed in its water year, which starts in {MONTH_NAMES[start - 1]} "
            "and takes the number of the year in which it ends.",
            start > 1,
        )
    elif start > 1:
        raise RainbowError(
            "It holds one value a year and no dates, so " + remedy("year_start") + " cannot apply."
        )
    found = _with_slips_named(found)
    years, found = _without_duplicates(years_from(start), found, reading, step=None)
    unused = [remedy(option) for option in ("absent", "timestamps", "cumulative") if getattr(reading, option)]
    if unused:
        found = found.warning(_UNUSED_OPTIONS(options=joined(" and ", unused)))
    if np.isnan(found.values).all():
        raise _nothing_left(found.warnings)
    first, values = fill_years(zip(years.tolist(), found.values.tolist(), strict=True))
    unit = found.unit.label if found.unit else ""
    return Series(first, values, "", unit, found.usual.statistic, found.notes, found.warnings)


def _with_slips_named(found: Observations) -> Observations:
    """As 1898 between 1988 and 1990."""
    years = found.when.year.astype(np.int64)
    if years.size > 5 and (np.abs(np.diff(years)) == 1).mean() > 0.6:
        between = (years[:-2] + years[2:]) // 2
        slips = (np.abs(years[2:] - years[:-2]) == 2) & (np.abs(years[1:-1] - between) > 1)
        for at in slips.nonzero()[0][:3].tolist():
            where = found.table.place(at + 1)
            found = found.warning(
                _YEAR_OUT_OF_PLACE(year=int(years[at + 1]), place=where, expected=int(between[at]))
            )
    return found


def to_record(found: Observations, reading: ReadOptions, silent_months: bool) -> Record:
    """`silent_months`: where absent rows are dry, a month without any row is still missing."""
    if (partial := (found.when.month <= 0) | ((found.when.day <= 0) & (found.when.day > 0).any())).any():
        if (valued := partial & ~np.isnan(found.values)).any():
            raise RainbowError(f"The date on {found.table.place(int(valued.argmax()))} is not complete.")
        found = found.take(~partial)
    times, own_step, found = times_and_step(found, reading)
    step = reading.time_step or own_step
    assert step is not None
    keys, found = _without_duplicates(times.view(np.int64), found, reading, own_step or 1)
    times = keys.view("M8[m]")
    found = _as_amounts(found, times, own_step or step)
    found.table.meter.advance(0.3)
    numbers = step_numbers(times, step)
    dry = _absent_is_dry(found, numbers, step, reading)
    if dry and not (found.values == 0).any() and found.blank.mean() > 0.2:
        found = replace(found, values=np.where(found.blank, 0.0, found.values)).noting(
            "Blank cells count as dry."
        )
    else:
        found = _with_dashes_named(found)
    first, last = int(numbers[0]), int(numbers[-1])
    if dry:
        edges = times[[0, -1]].astype("M8[M]") + np.arange(2)
        first, last = (step_numbers(edges.astype("M8[m]"), step) - np.arange(2)).tolist()
    check_limit(last - first + 1, MAX_STEPS, f"time steps, as a {step_label(step)} record")
    values = np.full(last - first + 1, 0.0 if dry else np.nan)
    if step != own_step:
        numbers, found = coarsened(numbers, found, None if dry else own_step, step)
    positions = numbers - first
    values[positions] = found.values
    record = Record(
        first, step, values, found.quantity, found.unit.label if found.unit else "", usual=found.usual
    )
    if dry:
        found = _forget_silences(record, times, found, silent_months)
    lumps = _accumulations(values, positions, found)
    found = found.noting(
        f"{count_with_noun(lumps.total.size, 'total')} over several steps: used in sums, "
        "not for a shorter duration.",
        lumps.total.size,
    )
    return _trimmed(replace(record, accumulations=lumps, notes=found.notes, warnings=found.warnings))


def _with_dashes_named(found: Observations) -> Observations:
    """Gaps come in long runs. Dashes strewn among the zeros are another clerk's dry days."""
    count = int(np.count_nonzero(found.blank))
    if found.quantity != "rain" or count < 20 or np.count_nonzero(np.diff(found.blank)) < count / 4:
        return found
    at = int(found.blank.argmax())
    dash = found.table.cell(at, int(found.columns[at]))
    return found.warning(_DASHES(count=count, dash=dash, remedy=remedy("trace", dash)), dash)


def _step_name(minute: int, step: TimeStep) -> str:
    return time_text(step_starts(step_numbers(np.array([minute], "M8[m]"), step), step)[0], step)


_SHORT_SUMS = NoticeType(
    "incomplete_sums",
    "caution",
    "Some sums lack a value, and may be too low",
    "{count:,} sum may be too low, as a row has no value: the first is {first}.",
    plural="{count:,} sums may be too low, as a row has no value: the first is {first}.",
)
_YEAR_REPEATED = NoticeType(
    "duplicates_resolved",
    "info",
    "Repeated years were dealt with as asked",
    "The year {example} appears more than once. {rule}",
    plural="The year {example} appears more than once, as do {more:,} more. {rule}",
)
_TIME_REPEATED = NoticeType(
    "duplicates_resolved",
    "info",
    "Repeated times were dealt with as asked",
    "{example} appears more than once. {rule}",
    plural="{example} appears more than once, as do {more:,} more. {rule}",
)
_RULES = {
    "first": "As asked: keep the earlier row.",
    "last": "As asked: keep the later row.",
    "max": "As asked: keep the larger value.",
    "sum": "As asked: add them up.",
    "missing": "As asked: keep neither.",
}
_SAME_ROWS = NoticeType(
    "repeated_rows",
    "info",
    "Repeated rows were counted once",
    "{count:,} repeated row with the same value, or with none, counted once.",
    plural="{count:,} repeated rows with the same value, or with none, counted once.",
)


def _without_duplicates(
    keys: Integers, found: Observations, reading: ReadOptions, step: TimeStep | None
) -> tuple[Integers, Observations]:
    """In order of time, with one value for each key. Keys are minutes, or years if there is no `step`."""

    def name(key: int) -> str:
        return _step_name(key, step) if step else str(key)

    if (keys[1:] > keys[:-1]).all():
        return keys, found
    # Among rows of one key, those with a value come first, in the order of the file.
    order = np.lexsort((np.isnan(found.values), keys))
    keys, found = keys[order], found.take(order)
    is_first = np.concatenate(([True], np.diff(keys) > 0))
    starts, values = is_first.nonzero()[0], found.values
    if is_first.all():
        return keys, found
    known = ~np.isnan(values)
    differs = known & (values != values[starts][np.cumsum(is_first) - 1])
    clashes = np.logical_or.reduceat(differs, starts)
    if clashes.any() and not reading.duplicates:
        other = int(differs.argmax())
        one = int(starts[clashes.argmax()])
        more = f", and so do {clashes.sum() - 1:,} more" if clashes.sum() > 1 else ""
        subject = name(int(keys[one])) if step else f"The year {keys[one]}"
        raise AmbiguousInputError(
            f"{subject} appears twice, with {values[one]:g} on {found.table.place(one)} and "
            f"{values[other]:g} on {found.table.place(other)}{more}. "
            + _way_out_of_duplicates(found, one, other),
            "duplicates",
            list(CHOICES["duplicates"]),
        )
    counts = np.add.reduceat(known.astype(np.int64), starts)
    kept = {
        "first": values[starts],
        "last": values[starts + np.maximum(counts - 1, 0)],
        "max": np.fmax.reduceat(values, starts),
        "sum": np.where(counts > 0, np.add.reduceat(np.nan_to_num(values), starts), np.nan),
        "missing": np.where(clashes, np.nan, values[starts]),
    }[reading.duplicates or "first"]
    found = replace(found.take(starts), values=kept)
    if (
        reading.duplicates == "sum"
        and (short := (counts > 0) & (counts < np.diff(starts, append=keys.size))).any()
    ):
        first = name(int(keys[starts[short.argmax()]]))
        found = found.warning(_SHORT_SUMS(count=int(short.sum()), first=first))
    if clashes.any() or reading.duplicates == "sum":
        example = name(int(keys[starts[(clashes if clashes.any() else counts > 1).argmax()]]))
        count = max(int(clashes.sum()), 1)
        repeated, rule = _TIME_REPEATED if step else _YEAR_REPEATED, _RULES[str(reading.duplicates)]
        return keys[starts], found.warning(repeated(count=count, example=example, more=count - 1, rule=rule))
    return keys[starts], found.warning(_SAME_ROWS(count=keys.size - starts.size))


def _way_out_of_duplicates(found: Observations, one: int, other: int) -> str:
    """Rows that differ in just one more column may be parts of a month, or of different gauges."""
    table = found.table
    pairs = enumerate(zip(table.names, table.cells(one), table.cells(other), strict=False))
    apart = [name for j, (name, a, b) in pairs if name and a != b and j != found.columns[one]]
    if len(apart) != 1 or np.ptp(found.columns) or found.quantity not in ("rain", "unknown"):
        return "Correct the file, or say which to keep."
    return (
        f"The rows also differ in {quoted(apart[0])}. If they are parts of one total, use "
        + remedy("duplicates", "sum")
        + ". If that column names gauges, give it the heading Station. Otherwise, say which to keep."
    )


def _as_amounts(found: Observations, times: Times, step: TimeStep) -> Observations:
    """A rate such as mm/day, as the depth in each step."""
    unit = found.unit
    if not (unit and unit.per and is_depth(found.quantity)):
        return found
    numbers = step_numbers(times, step)
    minutes = (step_starts(numbers + 1, step) - step_starts(numbers, step)).astype(np.int64)
    found = replace(found, values=found.values * (minutes / unit.per), unit=replace(unit, per=0))
    return found.noting(
        f"Rates in {unit.label} were multiplied by the length of each step.", step != unit.per
    )


def _absent_is_dry(found: Observations, numbers: Integers, step: TimeStep, reading: ReadOptions) -> bool:
    if reading.absent == "dry" and found.quantity not in ("rain", "unknown"):
        raise RainbowError(f"Absent rows can be dry only for rain, and these values are {found.quantity}.")
    if reading.absent or found.quantity != "rain" or not isinstance(step, int):
        return reading.absent == "dry"
    zeros = int(np.count_nonzero(found.values == 0))
    if zeros > 0.1 * numbers.size:
        return False
    wet = numbers[found.values > 0]
    breaks = int((np.diff(wet) > 1).sum())
    if wet.size > 10 and zeros < 0.1 * wet.size and breaks > 0.1 * wet.size and breaks > 3 * zeros:
        share = 100 * (wet.size + zeros) / (numbers[-1] - numbers[0] + 1)
        raise AmbiguousInputError(
            f"The file has values for only {share:.2g} % of its {step_label(step)} steps, and nearly "
            "all of them are wet. Were the other steps dry, or are they missing?",
            "absent",
            list(CHOICES["absent"]),
        )
    return False


def _forget_silences(record: Record, times: Times, found: Observations, by_month: bool) -> Observations:
    """A whole year without a row is a gauge out of use, not a drought."""
    periods = times.astype("M8[M]" if by_month else "M8[Y]")
    silent = np.setdiff1d(np.arange(periods[0], periods[-1]), periods)
    after = silent + np.timedelta64(1, "M" if by_month else "Y")
    starts, stops = (record.positions(edge.astype("M8[m]")) for edge in (silent, after))
    for start, stop in zip(starts, stops, strict=True):
        record.values[start:stop] = np.nan
    silence = _SILENT_MONTHS if by_month else _SILENT_YEARS
    years = year_ranges(years_of(silent).tolist())
    found = found.noting("Times without a row count as dry, from the first month with a row to the last.")
    return found.warning(silence(years=years), silent.size)


def _accumulations(values: Floats, positions: Integers, found: Observations) -> Accumulations:
    """Take totals over several steps out of `values`."""
    lumps = []
    floor = 0
    for at in ((found.span > 1) & ~np.isnan(found.values)).nonzero()[0]:
        stop = int(positions[at]) + 1
        start = max(stop - int(found.span[at]), floor)
        # A step with rain of its own is not part of the total.
        start += int((values[start : stop - 1] > 0).nonzero()[0].max(initial=-1)) + 1
        if stop - start > 1:
            values[start:stop] = np.nan
            lumps.append((start, stop, found.values[at]))
        floor = stop
    if not lumps:
        return Accumulations()
    starts, stops, totals = zip(*lumps, strict=True)
    return Accumulations(np.array(starts), np.array(stops), np.array(totals))


def _nothing_left(warnings: tuple[Notice, ...]) -> RainbowError:
    """The warnings say what was left out, and how to keep it."""
    return RainbowError(joined(" ", ["It has no values: every one is missing.", *warnings]))


def _trimmed(record: Record) -> Record:
    """Without the missing steps at either end."""
    known = ~np.isnan(record.amounts)
    if not known.any():
        raise _nothing_left(record.warnings)
    start, stop = int(known.argmax()), known.size - int(known[::-1].argmax())
    lumps = record.accumulations
    lumps = Accumulations(lumps.start - start, lumps.stop - start, lumps.total)
    return replace(record, first=record.first + start, values=record.values[start:stop], accumulations=lumps)
