"""Find the yearly maxima of each duration, from a dated record, a table or a single series."""

from collections.abc import Mapping
from dataclasses import replace

from rainbow_tui.analyses.idf.maxima import (
    USUAL_DAYS,
    USUAL_DURATIONS,
    DurationMaxima,
    MaximaRequest,
    duration_to_fit,
    durations_with_shorter,
    with_daily_readings_assumed,
)
from rainbow_tui.analyses.idf.table_maxima import duration_in_description, maxima_from_table
from rainbow_tui.engine.dated.aggregate import derive_series, steps_in_duration
from rainbow_tui.engine.dated.derivation import is_depth
from rainbow_tui.engine.dated.periods import DAY, duration_label, duration_text, step_label
from rainbow_tui.engine.dated.record import Record, with_assumed_quantity
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, NoticeType
from rainbow_tui.engine.yearly.kinds import series_kind_of, statistic_of
from rainbow_tui.engine.yearly.series import Series

GaugeContent = Record | Mapping[str, Series] | Series
"""This is a dated record, a table of maxima by duration, or one series of maxima."""

_ALREADY_YEARLY = NoticeType(
    UNUSED_OPTION,
    "info",
    "Some options have no effect",
    "The table is yearly already, so {year_start} and {max_missing} have no effect.",
)
_TAKEN_AS_MAXIMA = NoticeType(
    "assumed_kind",
    "grave",
    "The values are taken to be yearly maxima of rain",
    "Nothing says what the yearly values are, and they are taken to be each year's largest {duration} "
    "rain. If they are, confirm it with {maxima}.",
)
_TAKEN_AS_DAILY = NoticeType(
    "assumed_durations",
    "caution",
    "The maxima are taken to be of one day",
    "The maxima are taken to be of one day's rain, which the file does not say.",
)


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
        maxima = maxima_from_table(content, request)
    if derivation.year_start is not None or derivation.max_missing is not None:
        unused = _ALREADY_YEARLY(year_start=remedy("year_start"), max_missing=remedy("max_missing"))
        maxima = replace(maxima, warnings=(*maxima.warnings, unused))
    return maxima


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
    durations = sorted({duration_to_fit(minutes, step) for minutes in wanted})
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
    minutes, step, warnings = duration_in_description(series.description), request.gauge_step, []
    if (resolution := series.resolution) and isinstance(resolution.step, int):
        minutes, step = resolution.duration or resolution.step, resolution.step
    if request.ask:
        # This asks what the values are, if nothing says so.
        series_kind_of(series)
    if not statistic_of(series):
        warnings.append(
            _TAKEN_AS_MAXIMA(duration=duration_label(minutes or DAY), maxima=remedy("statistic", "max"))
        )
    elif minutes is None:
        warnings.append(_TAKEN_AS_DAILY())
    minutes = minutes or DAY
    if absent := [each for each in request.wanted if duration_to_fit(each, minutes) != minutes]:
        raise RainbowError(
            f"The series holds {duration_label(minutes)} maxima, which say nothing of the rain in "
            f"{duration_text(absent[0])}. Use the dated record that it was made from."
        )
    by_duration = {minutes: replace(series, statistic="max")}
    # One duration makes no curve, so the default is to infer the shorter ones.
    wanted = tuple(sorted(set(request.wanted or durations_with_shorter([minutes]))))
    maxima = DurationMaxima(by_duration, step, series.description, series.notes, tuple(warnings), wanted)
    return with_daily_readings_assumed(maxima, request) if step is None and minutes == DAY else maxima
