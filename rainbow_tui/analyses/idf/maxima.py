"""Yearly maxima by duration: from a dated record, or from the columns of a table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import fmean

from rainbow_tui.engine.dated.aggregate import derive, steps_in
from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.dated.periods import DAY, HOUR, duration_text, parse_duration, step_label
from rainbow_tui.engine.dated.record import Record, taken_as
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.messages import joined, remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series, year_ranges

MAX_DURATIONS = 40
SKIP = "skip"

_USUAL_DURATIONS = (5, 10, 15, 30, *(hours * HOUR for hours in (1, 2, 3, 6, 12, 24)))
_USUAL_DAYS = tuple(days * DAY for days in (1, 2, 3, 5, 7, 10))
_NAMED = {"day": DAY, "daily": DAY, "hour": HOUR, "hourly": HOUR, "minute": 1}
# Alone these could be minima. Beside `hour` they are as in the Uccle table of the R package evd.
_BESIDE_HOUR = {"min": 1, "tmin": 10}
_IN_A_NAME = re.compile(r"(?<![\d.,/])(\d+(?:\.\d+)?)[ _-]?(min|minute|h|hr|hour|d|day)s?(?![a-z\d])")
_INTENSITY = re.compile(r"/ ?(h|hr|hour|min)\b|intens")

_PAIRED = NoticeType(
    "assumed_durations",
    "caution",
    "The durations of some columns were assumed",
    "Columns were paired with the durations by the order of their depths: {pairs}.",
)
_HEADINGS_READ = NoticeType(
    "assumed_durations",
    "caution",
    "The durations of some columns were assumed",
    "Headings were read as durations: {pairs}. If that is wrong, give {columns}",
)
_COLUMNS_LEFT_OUT = NoticeType(
    "columns_left_out",
    "caution",
    "Columns that name no duration are left out",
    "Left out, as their headings name no duration: {names}. See {columns}",
)
_ALREADY_YEARLY = NoticeType(
    UNUSED_OPTION,
    "info",
    "Some options have no effect",
    "The table is yearly already, so {year_start} and {max_missing} have no effect.",
)
_FALLING_DEPTH = NoticeType(
    "falling_depth",
    "caution",
    "A longer duration has less rain in some years",
    "Of the columns {names}, the longer duration has less rain in {years}.",
)


class UnclearColumnsError(RainbowError):
    """The durations of these columns have to be given."""

    title = "A choice is needed"


@dataclass(frozen=True, eq=False)
class Maxima:
    by_duration: Mapping[int, Series]
    """By minutes, the shortest first."""
    step: int | None
    """The minutes between readings of the gauge, if known."""
    name: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Durations:
    """Which maxima are wanted. Lengths of time are in minutes."""

    wanted: tuple[int, ...] = ()
    """Empty: the usual ones of a record, or all of a table."""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    """The durations of a table's columns. None leaves one out."""
    gauge_step: int | None = None
    """How often the gauge behind a table was read."""
    derivation: Derivation = field(default_factory=Derivation)
    """For a record: its season, water year and limit on gaps."""
    ask: bool = True
    """About every unclear heading. Otherwise a table is used as far as it is clear, with a warning."""


def parse_durations(text: str) -> tuple[int, ...]:
    durations = sorted(
        {parse_duration(part) for part in re.split(r"[,;]|(?<=[a-z])\s", text.lower()) if part.strip()}
    )
    if len(durations) > MAX_DURATIONS:
        raise RainbowError(f"At most {MAX_DURATIONS} durations can be asked at once, not {len(durations)}.")
    return tuple(durations)


def parse_columns(text: str) -> dict[str, int | None]:
    """`tmin=10min,id=skip`. None leaves a column out."""
    columns: dict[str, int | None] = {}
    for part in text.split(","):
        name, equals, duration = part.rpartition("=")
        if not equals:
            raise RainbowError(f"'{part}' does not name a column and its duration, as in tmin=10min.")
        columns[name.strip()] = None if duration.strip() == SKIP else parse_duration(duration)
    return columns


def find_maxima(
    content: Record | Mapping[str, Series], durations: Durations, progress: Progress | None = None
) -> Maxima:
    derivation = durations.derivation
    if derivation.statistic not in (None, "max"):
        raise RainbowError(f"IDF curves are of maxima: the statistic {derivation.statistic} does not apply.")
    if isinstance(content, Record):
        if durations.columns or durations.gauge_step:
            raise RainbowError(
                "This is a dated record: "
                + remedy("columns")
                + " and "
                + remedy("gauge_step")
                + " are for a table of maxima."
            )
        return _record_maxima(taken_as(content, "rain"), durations.wanted, derivation, progress)
    if not derivation.is_whole_year:
        raise RainbowError("The table holds yearly maxima, so no part of the year can be taken from it.")
    return _table_maxima(content, durations)


def _record_maxima(
    record: Record, durations: Sequence[int], derivation: Derivation, progress: Progress | None
) -> Maxima:
    step = record.step
    if not is_depth(record.quantity):
        raise RainbowError(
            f"IDF curves are made from depths of rain; this record holds {record.quantity} values."
        )
    if isinstance(step, str):
        raise RainbowError(
            f"IDF curves need a daily or finer record; this one is {step_label(step)}, with a time step of "
            f"a {step}."
        )
    usual = _USUAL_DAYS if step == DAY else (step, *(each for each in _USUAL_DURATIONS if each % step == 0))
    durations = sorted(set(durations or usual))
    for minutes in durations:
        steps_in(record, minutes)
    by_duration: dict[int, Series] = {}
    for minutes in durations:
        if progress:
            progress(len(by_duration) / len(durations))
        by_duration[minutes] = derive(record, replace(derivation, statistic="max", duration=minutes))
    period = "year" if derivation.is_calendar_year else derivation.period_label
    note = f"The maxima are each {period}'s largest sliding totals of the {step_label(step)} record."
    return Maxima(by_duration, step, record.name, (*record.notes, note))


def duration_in_name(name: str) -> int | None:
    """Only where the name leaves no doubt: `10min`, `max_24h` and `day` do, `min` and `60` do not."""
    name = name.lower()
    found = _IN_A_NAME.findall(name)
    if found and len(re.findall(r"[\d.]*\d", re.sub(r"\(.*mm\)", "", name))) == 1:
        try:
            return parse_duration("".join(found[0]))
        except RainbowError:
            return None
    return _NAMED.get(re.sub(r"\(.*\)", "", name).strip())


def _column_durations(columns: Mapping[str, Series], asked: Durations) -> tuple[dict[str, int], list[Notice]]:
    """With a warning for each thing that was assumed."""
    given, wanted = asked.columns, asked.wanted
    if unknown := [name for name in given if name not in columns]:
        raise RainbowError(f"There is no column {unknown[0]}. The columns are {', '.join(columns)}.")
    known = {name: minutes for name in columns if (minutes := given.get(name, duration_in_name(name)))}
    unclear = [name for name in columns if name not in known and name not in given]
    if not unclear or (wanted and set(wanted) <= set(known.values())):
        return known, []
    if pairs := _paired(columns, known, unclear, wanted):
        taken = _taken({name: pairs[name] for name in unclear})
        return pairs, [_PAIRED(pairs=taken)]
    how = remedy("columns", ",".join(f"{name}=..." for name in unclear))
    if asked.ask or not known:
        raise UnclearColumnsError(
            f"The table does not say for which duration these columns hold the maxima: {', '.join(unclear)}. "
            f"Give each a duration such as 10min or 6h, or {SKIP}, with " + how
        )
    warnings: list[Notice] = []
    if {"hour", "min"} <= {name.lower() for name in columns}:
        likely = {name: _BESIDE_HOUR[name.lower()] for name in unclear if name.lower() in _BESIDE_HOUR}
        if likely and _deepens(columns, known | likely):
            known |= likely
            warnings.append(_HEADINGS_READ(pairs=_taken(likely), columns=how))
    if left_out := [name for name in unclear if name not in known]:
        warnings.append(_COLUMNS_LEFT_OUT(names=", ".join(left_out), columns=how))
    return known, warnings


def _taken(durations: Mapping[str, int]) -> str:
    return ", ".join(f"{name} = {duration_text(minutes)}" for name, minutes in durations.items())


def _table_maxima(columns: Mapping[str, Series], asked: Durations) -> Maxima:
    durations, derivation = asked.wanted, asked.derivation
    known, warnings = _column_durations(columns, asked)
    if derivation.year_start is not None or derivation.max_missing is not None:
        warnings.append(_ALREADY_YEARLY(year_start=remedy("year_start"), max_missing=remedy("max_missing")))
    if absent := set(durations) - set(known.values()):
        held = ", ".join(map(duration_text, sorted(known.values()))) or "none"
        lack = f"The table has no column for {duration_text(min(absent))}; it has {held}."
        raise RainbowError(joined(" ", [lack, *warnings]))
    used = sorted((minutes, name) for name, minutes in known.items() if not durations or minutes in durations)
    if not 0 < len(used) <= MAX_DURATIONS:
        raise RainbowError(f"Between 1 and {MAX_DURATIONS} columns must have a duration, not {len(used)}.")
    for pair in pairwise(used):
        warnings += _check_neighbours(columns, *pair)
    if rates := [name for _, name in used if _INTENSITY.search(f"{name} {columns[name].unit}".lower())]:
        raise RainbowError(f"The column {rates[0]} holds intensities. Give the maxima as depths.")
    # A unit that only some headings name holds for the whole table.
    unit, *others = dict.fromkeys(columns[name].unit for _, name in used if columns[name].unit) or [""]
    if others:
        raise RainbowError(f"The columns are in different units: {unit} and {others[0]}.")
    by_duration = {minutes: replace(columns[name], statistic="max", unit=unit) for minutes, name in used}
    note = f"Columns: {', '.join(f'{name} is {duration_text(minutes)}' for minutes, name in used)}."
    return Maxima(by_duration, asked.gauge_step, notes=(note,), warnings=tuple(warnings))


def _both(shorter: Series, longer: Series) -> list[tuple[int, float, float]]:
    other = dict(longer.observed)
    return [(year, value, other[year]) for year, value in shorter.observed if year in other]


def _check_neighbours(
    columns: Mapping[str, Series], shorter: tuple[int, str], longer: tuple[int, str]
) -> list[Notice]:
    names = " and ".join(f"{name} ({duration_text(minutes)})" for minutes, name in (shorter, longer))
    if shorter[0] == longer[0]:
        raise RainbowError(f"The columns {names} have the same duration.")
    both = _both(columns[shorter[1]], columns[longer[1]])
    falling = [year for year, short, long in both if long < short]
    if 2 * len(falling) > len(both):
        raise RainbowError(
            f"Of the columns {names}, the longer duration has less rain in most years. Check the durations, "
            "and that the values are depths, not intensities."
        )
    return [_FALLING_DEPTH(names=names, years=year_ranges(falling))] if falling else []


def _deepens(columns: Mapping[str, Series], durations: Mapping[str, int]) -> bool:
    """Whether each longer duration has more rain than the one before in nearly every year."""
    names = sorted(durations, key=durations.__getitem__)
    years = [_both(columns[shorter], columns[longer]) for shorter, longer in pairwise(names)]
    return all(sum(long > short for _, short, long in both) > 0.8 * len(both) for both in years)


def _paired(
    columns: Mapping[str, Series], known: Mapping[str, int], unclear: Sequence[str], durations: Sequence[int]
) -> dict[str, int] | None:
    """If there is a duration for each column, and the depths and the clear names agree on their order."""
    names = [name for name in (*known, *unclear) if columns[name].observed]
    if not len(durations) == len(names) == len(known) + len(unclear):
        return None
    names.sort(key=lambda name: fmean(value for _, value in columns[name].observed))
    pairs = dict(zip(names, sorted(durations), strict=True))
    return pairs if known.items() <= pairs.items() and _deepens(columns, pairs) else None
