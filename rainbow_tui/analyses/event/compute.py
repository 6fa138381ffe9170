"""How rare one value is, and the risk of meeting it during a project's life."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.analyses.flood.history import floods_left_out, return_period_with_history
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency import advice
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse, with_simulation
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.engine.frequency.fit import fit_model
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION
from rainbow_tui.engine.frequency.simulation import limits
from rainbow_tui.engine.messages import brief, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import MAX_RETURN_PERIOD, Request, Settings, Tail
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE, MAX_YEARS, Series

CLASSES = {"normal": 0, "abnormal": 6, "very abnormal": 10, "exceptional": 30, "very exceptional": 100}
"""The return period at which each starts: the Belgian scale, in table 9 of Raes (2004)."""
RISK_PERIODS = (5.0, 10.0, 25.0, 50.0, 100.0, 500.0, 1000.0)
# A value up to this many times the largest storm on record may well be meant as a storm.
_STORM_REACH = 1.5

_UNDER_FLOOR = NoticeType(
    "under_floor",
    "info",
    "The lowest values are not told apart",
    "Values of {floor:g} or less are not told apart: the probability is that of any of them.",
)
_ABOVE_BOUND = NoticeType(
    "beyond_bound",
    "grave",
    "The model calls the value impossible",
    "The value lies at or beyond the model's upper bound, {bound:.4g}, so the model calls it impossible and "
    "gives no return period. Check the value and its unit, or choose a model without that bound.",
)
_BELOW_BOUND = _ABOVE_BOUND.with_template(
    "The value lies at or beyond the model's lower bound, {bound:.4g}, so the model calls it impossible and "
    "gives no return period. Check the value and its unit, or choose a model without that bound."
)
_EXTRAPOLATED = NoticeType(
    EXTRAPOLATION,
    "info",
    "The return period is an extrapolation",
    "A return period above {reach} years, twice the record, is an extrapolation: another model may give a "
    "very different one.",
)
_BELOW_EVERY_TOTAL = NoticeType(
    "judged_as_total",
    "grave",
    "The value is judged as a total, not as a storm",
    "The value is judged as a total, and is below every total on record. To judge a storm, use the maxima "
    "of a dated record, with {maxima}.",
)
_MAYBE_A_STORM = _BELOW_EVERY_TOTAL.with_template(
    "The value is judged as a total. If it fell in one storm, its return period is {period} years: judge it "
    "with {maxima}."
)
_YEAR_NOT_FITTED = NoticeType(
    "year_not_fitted",
    "info",
    "The year is not among those fitted",
    "{year} is not among the years fitted.",
)
_OUTSIDE = advice.OUTSIDE_RECOMMENDED.with_template(
    "The recommended return period is {period} years ({shorter} to {longer}), and this model's lies outside "
    "that. Use {recommended}."
)
_INSTEAD = advice.USE_RECOMMENDED.with_template(
    "The recommended return period is {period} years ({shorter} to {longer}). Use {recommended}."
)


@dataclass(frozen=True)
class EventQuery:
    """About a value, or about the value of a year."""

    value: float | None = None
    year: int | None = None
    tail: Tail | None = None
    """None: the side of the median on which the value lies."""
    lifetime: int = 50
    risk_periods: tuple[float, ...] = ()
    """The return periods whose lifetime risk is wanted besides. Empty: the usual ones."""

    def __post_init__(self) -> None:
        if (self.value is None) == (self.year is None):
            raise RainbowError("Give either a value or " + remedy("year") + ".")
        if self.value is not None and not abs(self.value) <= MAX_MAGNITUDE:
            raise RainbowError(f"The value {self.value:g} is past the limit of {MAX_MAGNITUDE:g}.")
        if not 1 <= self.lifetime <= MAX_YEARS:
            raise RainbowError(f"A lifetime must lie between 1 and {MAX_YEARS:,} years, not {self.lifetime}.")
        Request(return_periods=self.risk_periods)


@dataclass(frozen=True, eq=False)
class Event:
    analysis: FrequencyResult
    question: EventQuery
    value: float
    exceedance: float
    """As a fraction, like its limits."""
    exceedance_limits: tuple[float, float] | None
    period_with_history: float | None = None
    """The return period by a flood study, for a record with historical floods."""
    storm_period: float | None = None
    """The return period among the record's storms, for a value that is judged as a total but may be one."""
    second_opinions: tuple[Notice, ...] = ()

    @property
    def risk_periods(self) -> tuple[float, ...]:
        return self.question.risk_periods or RISK_PERIODS

    @property
    def nil(self) -> bool:
        nil = self.analysis.sample.nil
        return nil is not None and self.value <= nil

    @property
    def side(self) -> Tail:
        return "high" if self.exceedance <= 0.5 and not self.nil else "low"

    @property
    def tail(self) -> Tail:
        return self.question.tail or self.side

    @property
    def return_period(self) -> float:
        return _period(self.exceedance, self.tail)

    @property
    def period_limits(self) -> tuple[float, float] | None:
        if self.exceedance_limits is None:
            return None
        shorter, longer = sorted(_period(limit, self.tail) for limit in self.exceedance_limits)
        return shorter, longer

    @property
    def event_class(self) -> str:
        """On the value's own side of the median, whichever tail was asked for."""
        return class_of(_period(self.exceedance, self.side))

    @property
    def impossible(self) -> bool:
        """At or beyond a bound of the model, not merely too rare to be computed."""
        lower, upper = self.analysis.fit.law.quantile(np.array([0.0, 1.0])).tolist()
        return math.isinf(_period(self.exceedance, self.side)) and not lower < self.value < upper

    @property
    def rank(self) -> int:
        """Among the values in force, from the end of the tail."""
        sign = 1 if self.tail == "high" else -1
        return 1 + sum(sign * value > sign * self.value for value in self.analysis.sample.values)

    @property
    def historical_years(self) -> list[int]:
        """The years of the historical floods that were of this very size."""
        return [
            peak.year for peak in floods_left_out(self.analysis.sample) if peak.low == self.value == peak.high
        ]

    @property
    def warnings(self) -> tuple[Notice, ...]:
        analysis = self.analysis
        return (
            *_own_warnings(self),
            *analysis.model_warnings,
            *self.second_opinions,
            *analysis.sample_warnings,
        )


def class_of(return_period: float) -> str:
    return [name for name, start in CLASSES.items() if return_period >= start - 1e-9][-1]


def risk(return_period: float, lifetime: int) -> float:
    """The chance, in percent, of at least one such event in so many independent years."""
    if return_period <= 1:
        return 100.0
    return -100 * math.expm1(lifetime * math.log1p(-1 / return_period)) + 0.0


def assess_event(
    series: Series,
    settings: Settings,
    question: EventQuery,
    progress: Progress | None = None,
    storms: Series | None = None,
) -> Event:
    """`storms` are the yearly maxima of the same record, if the series is of its totals only by default."""
    value = _value_of(series, question.year) if question.value is None else question.value
    # Warnings about estimates that nobody asked for would only distract.
    request = replace(settings.request, exceedance=(50.0,), return_periods=())
    analysis = with_simulation(analyse(series, replace(settings, request=request)), progress)
    law, simulation, nil = analysis.fit.law, analysis.simulation, analysis.sample.nil

    bounds = None
    if analysis.fit.nil_count and nil is not None and value <= nil:
        exceedance = 1 - float(law.nil_share)
        if simulation:
            shares = np.concatenate([np.asarray(each.nil_share) for each in simulation.plausible])
            bounds = limits(1 - shares, request.confidence)
    else:
        exceedance = law.exceedance_of(np.array([value])).item()
        if simulation:
            bounds = simulation.exceedance_limits(np.array([value]), request.confidence)
    interval = None
    if bounds is not None and not np.isnan(bounds).any():
        interval = min(bounds[0].item(), exceedance), max(bounds[1].item(), exceedance)
    event = Event(
        analysis,
        question,
        value,
        exceedance,
        interval,
        period_with_history=return_period_with_history(analysis.sample, value),
        storm_period=_storm_period(storms, settings, value) if storms and question.year is None else None,
    )
    if simulation is None:
        return event
    return replace(event, second_opinions=tuple(_second_opinions(event, settings.request)))


def _storm_period(storms: Series, settings: Settings, value: float) -> float | None:
    sample = select(storms, settings.selection)
    if not 0 < value <= _STORM_REACH * max(sample.values, default=0):
        return None
    try:
        law = fit_model(sample, settings.model).law
    except FitError:
        return None
    return _period(law.exceedance_of(np.array([value])).item(), "high")


def _second_opinions(event: Event, asked: Request) -> list[Notice]:
    analysis, at = event.analysis, np.array([event.value])
    sample, model = analysis.sample, analysis.model
    if model.is_recommended:
        return advice.prior_warnings(sample, analysis.fit, Estimate(1, 100, math.nan))
    if event.nil or (law := advice.recommended_law(sample, model, asked)) is None:
        return []
    draws = np.concatenate([each.exceedance_of(at) for each in law.draws])
    chances = np.median(draws), *limits(draws, asked.confidence)[:, 0]
    middle, *ends = (min(_period(float(each), event.tail), MAX_RETURN_PERIOD) for each in chances)
    outside = not min(ends) <= min(event.return_period, MAX_RETURN_PERIOD) <= max(ends)
    if not (outside or analysis.rejected):
        return []
    period, shorter, longer = (
        f">{each:,}" if each == MAX_RETURN_PERIOD else brief(each) for each in (middle, *sorted(ends))
    )
    pointer = _OUTSIDE if outside else _INSTEAD
    return [
        pointer(period=period, shorter=shorter, longer=longer, recommended=advice.ADVISED),
        *advice.assumed_kind_warnings(sample, model, asked),
    ]


def _period(exceedance: float, tail: Tail) -> float:
    chance = exceedance if tail == "high" else 1 - exceedance
    return 1 / chance if chance > 0 else math.inf


def _value_of(series: Series, year: int | None) -> float:
    observed = dict(series.observed)
    if year is not None and year in observed:
        return observed[year]
    span = f"the series runs from {series.first_year} to {series.last_year}"
    reason = "that year is missing" if year in series.years else span
    raise RainbowError(f"There is no value for {year}: {reason}.")


def _own_warnings(event: Event) -> list[Notice]:
    analysis, value = event.analysis, event.value
    law, sample = analysis.fit.law, analysis.sample
    rarity = _period(event.exceedance, event.side)
    found = []
    if value < min(law.floor, 0) or (value < law.floor and not analysis.fit.nil_count):
        found.append(_UNDER_FLOOR(floor=law.floor))
    if event.impossible:
        lower, upper = law.quantile(np.array([0.0, 1.0])).tolist()
        found.append(_ABOVE_BOUND(bound=upper) if value >= upper else _BELOW_BOUND(bound=lower))
    elif rarity > EXTRAPOLATION_FACTOR * sample.n:
        found.append(_EXTRAPOLATED(reach=EXTRAPOLATION_FACTOR * sample.n))
    maxima = remedy("statistic", "max")
    if event.storm_period is not None:
        found.append(_MAYBE_A_STORM(period=brief(event.storm_period), maxima=maxima))
    elif (
        sample.series.statistic == "total" and event.question.year is None and 0 < value < min(sample.values)
    ):
        found.append(_BELOW_EVERY_TOTAL(maxima=maxima))
    if (year := event.question.year) is not None and year not in sample.years:
        found.append(_YEAR_NOT_FITTED(year=year))
    return found
