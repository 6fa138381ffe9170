"""Find the yearly maxima of each duration, from a dated record or from the columns of a table."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import fmean

from rainbow_tui.engine.dated.aggregate import derive_series, steps_in_duration
from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.dated.periods import (
    DAY,
    HOUR,
    duration_label,
    duration_text,
    parse_duration,
    step_label,
)
from rainbow_tui.engine.dated.record import Record, with_assumed_quantity
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import join_messages, remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.engine.yearly.kinds import statistic_of
from rainbow_tui.engine.yearly.series import Series, format_year_ranges

MAX_DURATIONS = 40
SKIP = "skip"

GaugeContent = Record | Mapping[str, Series] | Series
"""This is a dated record, a table of maxima by duration, or one series of maxima."""

USUAL_DURATIONS = (5, 10, 15, 30, *(hours * HOUR for hours in (1, 2, 3, 6, 12, 24)))
USUAL_DAYS = tuple(days * DAY for days in (1, 2, 3, 5, 7, 10))
_MINUTES_BY_HEADING = {"day": DAY, "daily": DAY, "hour": HOUR, "hourly": HOUR, "minute": 1}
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
_HEADINGS_READ = _PAIRED.with_template(
    "Headings were read as durations: {pairs}. If that is wrong, give {columns}"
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
_TAKEN_AS_MAXIMA = NoticeType(
    "assumed_durations",
    "caution",
    "The values are taken to be yearly maxima of rain",
    "The values are taken to be each year's largest {duration} rain, which the file does not say.",
)
_READ_DAILY = NoticeType(
    "assumed_gauge_step",
    "info",
    "The gauge is taken to be read once a day",
    "The gauge is taken to be read once a day. If its maxima are of any 24 hours already, use {correction}.",
)
_FALLING_DEPTH = NoticeType(
    "falling_depth",
    "caution",
    "A longer duration has less rain in some years",
    "Of the columns {names}, the longer duration has less rain in {years}.",
)


class UnclearColumnsError(RainbowError):
    """The user has to give the durations of some columns of a table."""

    title = "A choice is needed"


@dataclass(frozen=True, eq=False)
class DurationMaxima:
    by_duration: Mapping[int, Series]
    """The keys are durations in minutes, the shortest first."""
    step: int | None
    """This is the number of minutes between readings of the gauge, if it is known."""
    name: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    wanted: tuple[int, ...] = ()
    """These durations are asked for. Those under the shortest of the maxima are to be inferred from it."""

    @property
    def shortest(self) -> int:
        return min(self.by_duration)

    @property
    def unmeasured(self) -> list[int]:
        """The wanted durations that the gauge cannot measure, the shortest first."""
        return [minutes for minutes in self.wanted if minutes < self.shortest]

    def limited_to(self, wanted: Collection[int]) -> "DurationMaxima":
        """Keep the maxima that these durations need."""
        needed = {max(minutes, self.shortest) for minutes in wanted}
        kept = {minutes: series for minutes, series in self.by_duration.items() if minutes in needed}
        return replace(self, by_duration=kept, wanted=tuple(sorted(set(wanted))))


@dataclass(frozen=True)
class MaximaRequest:
    """This says which maxima are wanted. Lengths of time are in minutes."""

    wanted: tuple[int, ...] = ()
    """With none, a record gives the default durations, and a table all that it has."""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    """This gives the durations of a table's columns. None leaves a column out."""
    gauge_step: int | None = None
    """This says how often the gauge behind a table was read."""
    derivation: Derivation = field(default_factory=Derivation)
    """For a record, this gives the season, the water year and the limit on gaps."""
    ask: bool = True
    """If set, any unclear heading is asked about. If not, the clear columns are used, with a warning."""
    infer: bool = False
    """If set, the user has said how to infer short durations, and the default ones include those."""


def parse_durations(text: str) -> tuple[int, ...]:
    durations = sorted(
        {parse_duration(part) for part in re.split(r"[,;]|(?<=[a-z])\s", text.lower()) if part.strip()}
    )
    if len(durations) > MAX_DURATIONS:
        raise RainbowError(f"At most {MAX_DURATIONS} durations can be asked at once, not {len(durations)}.")
    return tuple(durations)


def parse_columns(text: str) -> dict[str, int | None]:
    """Parse text such as `tmin=10min,id=skip` into each column's minutes. None leaves a column out."""
    columns: dict[str, int | None] = {}
    for part in text.split(","):
        name, equals, duration = part.rpartition("=")
        if not equals:
            raise RainbowError(f"'{part}' does not name a column and its duration, as in tmin=10min.")
        columns[name.strip()] = None if duration.strip() == SKIP else parse_duration(duration)
    return columns


def find_duration_maxima(content: GaugeContent, request: MaximaRequest) -> DurationMaxima:
    """Find the maxima of the wanted durations, and the shortest that there are if a shorter is wanted."""
    derivation = request.derivation
    if derivation.statistic not in (None, "max"):
        raise RainbowError(
            f"Design rain comes from maxima: the statistic {derivation.statistic} does not apply."
        )
    if isinstance(content, Record):
        if request.columns or request.gauge_step:
            options = remedy("columns") + " and " + remedy("gauge_step")
            raise RainbowError("This is a dated record: " + options + " are for a table of maxima.")
        return _maxima_from_record(with_assumed_quantity(content, "rain"), request)
    if not derivation.is_whole_year:
        raise RainbowError("The table holds yearly maxima, so no part of the year can be taken from it.")
    if isinstance(content, Series):
        maxima = _maxima_from_series(content, request)
    else:
        maxima = _maxima_from_table(content, request)
    if derivation.year_start is not None or derivation.max_missing is not None:
        unused = _ALREADY_YEARLY(year_start=remedy("year_start"), max_missing=remedy("max_missing"))
        maxima = replace(maxima, warnings=(*maxima.warnings, unused))
    if request.infer and maxima.step is None and maxima.shortest == DAY:
        maxima = replace(
            maxima,
            step=DAY,
            warnings=(*maxima.warnings, _READ_DAILY(correction=remedy("correction", "none"))),
        )
    return maxima.limited_to(request.wanted or _default_durations(maxima, request))


def _default_durations(maxima: DurationMaxima, request: MaximaRequest) -> list[int]:
    shorter = [minutes for minutes in USUAL_DURATIONS if minutes < maxima.shortest <= DAY]
    return [*(shorter if request.infer else ()), *maxima.by_duration]


def _maxima_from_record(record: Record, request: MaximaRequest) -> DurationMaxima:
    step, derivation = record.step, request.derivation
    if not is_depth(record.quantity):
        raise RainbowError(f"Design rain needs depths of rain; this record holds {record.quantity} values.")
    if isinstance(step, str):
        raise RainbowError(
            f"Design rain needs a daily or finer record; this one is {step_label(step)}, with a time step of "
            f"a {step}."
        )
    usual = [each for each in USUAL_DURATIONS if each % step == 0 or (request.infer and each < step)]
    defaults = USUAL_DAYS if step == DAY and not request.infer else (step, *usual)
    wanted = sorted(set(request.wanted or defaults))
    # Nothing is inferred from readings that are over a day apart.
    durations = sorted({max(minutes, step) if step <= DAY else minutes for minutes in wanted})
    for minutes in durations:
        steps_in_duration(record, minutes)
    by_duration = {each: derive_series(record, replace(derivation, duration=each)) for each in durations}
    period = "year" if derivation.is_calendar_year else derivation.period_label
    note = f"The maxima are each {period}'s largest sliding totals of the {step_label(step)} record."
    return DurationMaxima(by_duration, step, record.name, (*record.notes, note), wanted=tuple(wanted))


def _maxima_from_series(series: Series, request: MaximaRequest) -> DurationMaxima:
    """Take a series as the maxima of the duration that it names, or else of one day."""
    if request.columns:
        raise RainbowError("This is a single series: " + remedy("columns") + " is for a table of maxima.")
    minutes, step, warnings = _duration_in_description(series.description), request.gauge_step, []
    if (resolution := series.resolution) and isinstance(resolution.step, int):
        minutes, step = resolution.duration or resolution.step, resolution.step
    if minutes is None or not statistic_of(series):
        warnings.append(_TAKEN_AS_MAXIMA(duration=duration_label(minutes or DAY)))
    minutes = minutes or DAY
    if absent := [each for each in request.wanted if each > minutes or each < minutes > DAY]:
        raise RainbowError(
            f"The series holds {duration_label(minutes)} maxima, which say nothing of the rain in "
            f"{duration_text(absent[0])}. Use the dated record that it was made from."
        )
    by_duration = {minutes: replace(series, statistic="max")}
    return DurationMaxima(by_duration, step, series.description, series.notes, tuple(warnings))


def _duration_in_description(description: str) -> int | None:
    text = description[:300].lower()
    if named := _IN_A_NAME.findall(text):
        return duration_in_name("".join(named[-1]))
    words = [word for word in re.findall("[a-z]+", text) if word in _MINUTES_BY_HEADING]
    return _MINUTES_BY_HEADING[words[-1]] if words else None


def holds_durations(columns: Mapping[str, Series]) -> bool:
    """Tell whether a table's columns are durations, going by a heading or by the order of their depths."""
    if any(map(duration_in_name, columns)):
        return True
    means = {
        name: fmean(value for _, value in each.observed) for name, each in columns.items() if each.observed
    }
    return len(means) > 1 and _depth_grows_with_duration(columns, means)


def duration_in_name(name: str) -> int | None:
    """Return the minutes that a heading plainly names: `10min`, `max_24h` and `day`, not `min` or `60`."""
    name = name.lower()
    matches = _IN_A_NAME.findall(name)
    if matches and len(re.findall(r"[\d.]*\d", re.sub(r"\(.*mm\)", "", name))) == 1:
        try:
            return parse_duration("".join(matches[0]))
        except RainbowError:
            return None
    return _MINUTES_BY_HEADING.get(re.sub(r"\(.*\)", "", name).strip())


def _column_durations(
    columns: Mapping[str, Series], request: MaximaRequest
) -> tuple[dict[str, int], list[Notice]]:
    """Work out the duration of each column of a table, with a warning for each thing that was assumed."""
    stated, wanted = request.columns, request.wanted
    if unknown := [name for name in stated if name not in columns]:
        raise RainbowError(f"There is no column {unknown[0]}. The columns are {', '.join(columns)}.")
    known = {name: minutes for name in columns if (minutes := stated.get(name, duration_in_name(name)))}
    unclear = [name for name in columns if name not in known and name not in stated]
    if not unclear or (wanted and set(wanted) <= set(known.values())):
        return known, []
    if not request.infer and (pairs := _pair_columns_by_depth(columns, known, unclear, wanted)):
        return pairs, [_PAIRED(pairs=_list_column_durations({name: pairs[name] for name in unclear}))]
    how = remedy("columns", ",".join(f"{name}=..." for name in unclear))
    if request.ask or not known:
        raise UnclearColumnsError(
            f"The table does not say for which duration these columns hold the maxima: {', '.join(unclear)}. "
            f"Give each a duration such as 10min or 6h, or {SKIP}, with " + how
        )
    warnings: list[Notice] = []
    if {"hour", "min"} <= {name.lower() for name in columns}:
        likely = {name: _BESIDE_HOUR[name.lower()] for name in unclear if name.lower() in _BESIDE_HOUR}
        if likely and _depth_grows_with_duration(columns, known | likely):
            known |= likely
            warnings.append(_HEADINGS_READ(pairs=_list_column_durations(likely), columns=how))
    if left_out := [name for name in unclear if name not in known]:
        warnings.append(_COLUMNS_LEFT_OUT(names=", ".join(left_out), columns=how))
    return known, warnings


def _list_column_durations(durations: Mapping[str, int]) -> str:
    return ", ".join(f"{name} = {duration_text(minutes)}" for name, minutes in durations.items())


def _maxima_from_table(columns: Mapping[str, Series], request: MaximaRequest) -> DurationMaxima:
    known, warnings = _column_durations(columns, request)
    shortest = min(known.values(), default=0)
    durations = {max(minutes, shortest) if shortest <= DAY else minutes for minutes in request.wanted}
    if absent := durations - set(known.values()):
        held = ", ".join(map(duration_text, sorted(known.values()))) or "none"
        lack = f"The table has no column for {duration_text(min(absent))}; it has {held}."
        raise RainbowError(join_messages(" ", [lack, *warnings]))
    used = sorted((minutes, name) for name, minutes in known.items() if not durations or minutes in durations)
    if not 0 < len(used) <= MAX_DURATIONS:
        raise RainbowError(f"Between 1 and {MAX_DURATIONS} columns must have a duration, not {len(used)}.")
    for pair in pairwise(used):
        warnings += _check_depth_order(columns, *pair)
    if rates := [name for _, name in used if _INTENSITY.search(f"{name} {columns[name].unit}".lower())]:
        raise RainbowError(f"The column {rates[0]} holds intensities. Give the maxima as depths.")
    # A unit that only some headings name holds for the whole table.
    unit, *others = dict.fromkeys(columns[name].unit for _, name in used if columns[name].unit) or [""]
    if others:
        raise RainbowError(f"The columns are in different units: {unit} and {others[0]}.")
    by_duration = {minutes: replace(columns[name], statistic="max", unit=unit) for minutes, name in used}
    note = f"Columns: {', '.join(f'{name} is {duration_text(minutes)}' for minutes, name in used)}."
    return DurationMaxima(by_duration, request.gauge_step, notes=(note,), warnings=tuple(warnings))


def common_years(shorter: Series, longer: Series) -> list[tuple[int, float, float]]:
    """Return each year that two series both have, with its value in each."""
    other = dict(longer.observed)
    return [(year, value, other[year]) for year, value in shorter.observed if year in other]


def _check_depth_order(
    columns: Mapping[str, Series], shorter: tuple[int, str], longer: tuple[int, str]
) -> list[Notice]:
    """Check that of two columns of maxima the longer duration has no less rain, and warn or refuse if not."""
    names = " and ".join(f"{name} ({duration_text(minutes)})" for minutes, name in (shorter, longer))
    if shorter[0] == longer[0]:
        raise RainbowError(f"The columns {names} have the same duration.")
    both = common_years(columns[shorter[1]], columns[longer[1]])
    falling = [year for year, short, long in both if long < short]
    if 2 * len(falling) > len(both):
        raise RainbowError(
            f"Of the columns {names}, the longer duration has less rain in most years. Check the durations, "
            "and that the values are depths, not intensities."
        )
    return [_FALLING_DEPTH(names=names, years=format_year_ranges(falling))] if falling else []


def _depth_grows_with_duration(columns: Mapping[str, Series], durations: Mapping[str, float]) -> bool:
    """Return whether each longer duration has more rain than the one before in nearly every year."""
    names = sorted(durations, key=durations.__getitem__)
    years = [common_years(columns[shorter], columns[longer]) for shorter, longer in pairwise(names)]
    return all(sum(long > short for _, short, long in both) > 0.8 * len(both) for both in years)


def _pair_columns_by_depth(
    columns: Mapping[str, Series], known: Mapping[str, int], unclear: Sequence[str], durations: Sequence[int]
) -> dict[str, int] | None:
    """Pair columns with as many durations by mean depth, unless clear headings or the years disagree."""
    names = [name for name in (*known, *unclear) if columns[name].observed]
    if not len(durations) == len(names) == len(known) + len(unclear):
        return None
    names.sort(key=lambda name: fmean(value for _, value in columns[name].observed))
    pairs = dict(zip(names, sorted(durations), strict=True))
    return pairs if known.items() <= pairs.items() and _depth_grows_with_duration(columns, pairs) else None
