"""Work out how rare one value is, and the risk of meeting it during a project's life."""

import math
from dataclasses import replace

import numpy as np

from rainbow_tui.analyses.flood.unused_history import return_period_with_history, unused_historical_floods
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency import advice
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse, with_simulation
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.engine.frequency.fit import fit_model
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION
from rainbow_tui.engine.frequency.simulation import interval_of
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import figure_text, remedy, three_digits
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import MAX_RETURN_PERIOD, Request, Settings, Tail
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE, MAX_YEARS, Series

RARITY_CLASSES = {"normal": 0, "abnormal": 6, "very abnormal": 10, "exceptional": 30, "very exceptional": 100}
"""Each class starts at this return period on the Belgian scale, in table 9 of Raes (2004)."""
# A value up to this many times the largest storm on record may well be meant as a storm.
_STORM_MARGIN = 1.5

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
    "A return period above {longest} years, twice the record, is an extrapolation: another model may give a "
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
_OUTSIDE_RECOMMENDED = advice.OUTSIDE_RECOMMENDED.with_template(
    "The recommended return period is {period} years ({shorter} to {longer}), and this model's lies outside "
    "that. Use {recommended}."
)
_USE_RECOMMENDED = advice.USE_RECOMMENDED.with_template(
    "The recommended return period is {period} years ({shorter} to {longer}). Use {recommended}."
)


@frozen()
class EventQuery:
    """This asks how rare a value is, or how rare the value of a year was."""

    value: float | None = None
    year: int | None = None
    tail: Tail | None = None
    """None means the side of the median on which the value lies."""
    lifetime: int = 50
    risk_periods: tuple[float, ...] = (5.0, 10.0, 25.0, 50.0, 100.0, 500.0, 1000.0)
    """The lifetime risk is also wanted for these return periods."""

    def __post_init__(self) -> None:
        if (self.value is None) == (self.year is None):
            raise RainbowError("Give either a value or " + remedy("year") + ".")
        if self.value is not None and not abs(self.value) <= MAX_MAGNITUDE:
            raise RainbowError(f"The value {self.value:g} is past the limit of {MAX_MAGNITUDE:g}.")
        if not 1 <= self.lifetime <= MAX_YEARS:
            raise RainbowError(f"A lifetime must lie between 1 and {MAX_YEARS:,} years, not {self.lifetime}.")
        Request(return_periods=self.risk_periods)


@frozen(eq=False)
class EventResult:
    analysis: FrequencyResult
    query: EventQuery
    value: float
    exceedance: float
    """The exceedance and its limits are fractions."""
    exceedance_limits: tuple[float, float] | None
    period_with_history: float | None = None
    """For a record with historical floods, this is the return period by a flood study."""
    warnings: tuple[Notice, ...] = ()

    @property
    def is_nil(self) -> bool:
        nil = self.analysis.sample.nil
        return nil is not None and self.value <= nil

    @property
    def side_of_median(self) -> Tail:
        return "high" if self.exceedance <= 0.5 and not self.is_nil else "low"

    @property
    def tail(self) -> Tail:
        """Return the tail that was asked for, or else the side of the median on which the value lies."""
        return self.query.tail or self.side_of_median

    @property
    def return_period(self) -> float:
        return _period_in_tail(self.exceedance, self.tail)

    @property
    def return_period_limits(self) -> tuple[float, float] | None:
        if self.exceedance_limits is None:
            return None
        shorter, longer = sorted(_period_in_tail(limit, self.tail) for limit in self.exceedance_limits)
        return shorter, longer

    @property
    def period_estimate(self) -> Estimate:
        """Return the return period as an estimate with its limits, by which it is rounded."""
        period, (shorter, longer) = self.return_period, self.return_period_limits or (None, None)
        return Estimate(100 * self.exceedance, period, period, lower=shorter, upper=longer)

    @property
    def rarity(self) -> float:
        """Return the return period on the value's own side of the median, whichever tail was asked for."""
        return _period_in_tail(self.exceedance, self.side_of_median)

    @property
    def event_class(self) -> str:
        return rarity_class(self.rarity)

    @property
    def impossible(self) -> bool:
        """Return whether the value is at or beyond a bound of the model, not merely too rare to compute."""
        lower, upper = self.analysis.fit.fitted.quantile(np.array([0.0, 1.0])).tolist()
        return math.isinf(self.rarity) and not lower < self.value < upper

    @property
    def rank(self) -> int:
        """Return the value's rank among the selected values, counting from the end of the tail."""
        sign = 1 if self.tail == "high" else -1
        return 1 + sum(sign * value > sign * self.value for value in self.analysis.sample.values)

    @property
    def historical_years(self) -> list[int]:
        """Return the years of the historical floods that were of exactly this size."""
        floods = unused_historical_floods(self.analysis.sample)
        return [peak.year for peak in floods if peak.low == self.value == peak.high]


def rarity_class(return_period: float) -> str:
    return [name for name, start in RARITY_CLASSES.items() if return_period >= start - 1e-9][-1]


def lifetime_risk(return_period: float, lifetime: int) -> float:
    """Return the chance, in percent, of at least one event of a return period in so many years."""
    if return_period <= 1:
        return 100.0
    return -100 * math.expm1(lifetime * math.log1p(-1 / return_period)) + 0.0


def assess_event(
    series: Series,
    settings: Settings,
    query: EventQuery,
    progress: Progress | None = None,
    storms: Series | None = None,
) -> EventResult:
    """Estimate the exceedance probability of one value, with its interval and second opinions.

    `storms` are the yearly maxima of the same record, if the series is of its totals only by default.
    """
    value = _value_of_year(series, query.year) if query.value is None else query.value
    # Warnings about estimates that nobody asked for would only distract.
    request = replace(settings.request, exceedance=(50.0,), return_periods=())
    analysis = with_simulation(analyse(series, replace(settings, request=request)), progress)
    fitted, simulation, nil = analysis.fit.fitted, analysis.simulation, analysis.sample.nil

    bounds = None
    if analysis.fit.nil_count and nil is not None and value <= nil:
        exceedance = 1 - float(fitted.nil_share)
        if simulation:
            shares = np.concatenate([np.asarray(each.nil_share) for each in simulation.plausible])
            bounds = interval_of(1 - shares, request.confidence)
    else:
        exceedance = fitted.exceedance_of(np.array([value])).item()
        if simulation:
            bounds = simulation.exceedance_limits(np.array([value]), request.confidence)
    interval = None
    if bounds is not None and not np.isnan(bounds).any():
        interval = min(bounds[0].item(), exceedance), max(bounds[1].item(), exceedance)
    with_history = return_period_with_history(analysis.sample, value)
    as_storm = _return_period_as_storm(storms, settings, value) if storms and query.year is None else None
    event = EventResult(analysis, query, value, exceedance, interval, with_history)
    warnings = [*_warnings_about_value(event, as_storm), *analysis.model_warnings]
    if simulation:
        warnings += _second_opinion_warnings(event, settings.request)
    return replace(event, warnings=(*warnings, *analysis.sample_warnings))


def _return_period_as_storm(storms: Series, settings: Settings, value: float) -> float | None:
    """Return a value's return period among the yearly maxima, or None if it can hardly be one storm."""
    sample = select_sample(storms, settings.selection)
    if not 0 < value <= _STORM_MARGIN * max(sample.values, default=0):
        return None
    try:
        fitted = fit_model(sample, settings.model).fitted
    except FitError:
        return None
    return _period_in_tail(fitted.exceedance_of(np.array([value])).item(), "high")


def _second_opinion_warnings(event: EventResult, request: Request) -> list[Notice]:
    """Warn where the recommended return period should replace a model's, or the record defies the prior."""
    analysis, values = event.analysis, np.array([event.value])
    sample, model = analysis.sample, analysis.model
    if model.is_recommended:
        return advice.prior_conflict_warnings(sample, analysis.fit, Estimate(1, 100, math.nan))
    if event.is_nil or (fitted := advice.fit_recommended(sample, model, request)) is None:
        return []
    draws = np.concatenate([each.exceedance_of(values) for each in fitted.draws])
    chances = np.median(draws), *interval_of(draws, request.confidence)[:, 0]
    middle, *ends = (min(_period_in_tail(float(each), event.tail), MAX_RETURN_PERIOD) for each in chances)
    own = min(event.return_period, MAX_RETURN_PERIOD)
    recommended = Estimate(100 / middle, middle, middle, lower=min(ends), upper=max(ends))
    outside = advice.is_outside_interval(own, recommended)
    if not (outside or analysis.rejected):
        return []
    shown = advice.round_beside(recommended, own)
    period, shorter, longer = (
        f">{MAX_RETURN_PERIOD:,}" if each >= MAX_RETURN_PERIOD else figure_text(each)
        for each in (shown.value, shown.lower or 0, shown.upper or 0)
    )
    notice = _OUTSIDE_RECOMMENDED if outside else _USE_RECOMMENDED
    return [
        notice(period=period, shorter=shorter, longer=longer, recommended=advice.RECOMMENDED_REMEDY),
        *advice.assumed_kind_warnings(sample, model, request),
    ]


def _period_in_tail(exceedance: float, tail: Tail) -> float:
    """Convert an exceedance probability to the return period of the high or the low tail."""
    chance = exceedance if tail == "high" else 1 - exceedance
    return 1 / chance if chance > 0 else math.inf


def _value_of_year(series: Series, year: int | None) -> float:
    observed = dict(series.observed)
    if year is not None and year in observed:
        return observed[year]
    span = f"the series runs from {series.first_year} to {series.last_year}"
    reason = "that year is missing" if year in series.years else span
    raise RainbowError(f"There is no value for {year}: {reason}.")


def _warnings_about_value(event: EventResult, storm_period: float | None) -> list[Notice]:
    analysis, value, year = event.analysis, event.value, event.query.year
    fitted, sample = analysis.fit.fitted, analysis.sample
    warnings = []
    if value < min(fitted.floor, 0) or (value < fitted.floor and not analysis.fit.nil_count):
        warnings.append(_UNDER_FLOOR(floor=fitted.floor))
    if event.impossible:
        lower, upper = fitted.quantile(np.array([0.0, 1.0])).tolist()
        warnings.append(_ABOVE_BOUND(bound=upper) if value >= upper else _BELOW_BOUND(bound=lower))
    elif event.rarity > EXTRAPOLATION_FACTOR * sample.n:
        warnings.append(_EXTRAPOLATED(longest=EXTRAPOLATION_FACTOR * sample.n))
    maxima = remedy("statistic", "max")
    if storm_period is not None:
        warnings.append(_MAYBE_A_STORM(period=three_digits(storm_period), maxima=maxima))
    elif sample.series.statistic == "total" and year is None and 0 < value < min(sample.values):
        warnings.append(_BELOW_EVERY_TOTAL(maxima=maxima))
    if year is not None and year not in sample.years:
        warnings.append(_YEAR_NOT_FITTED(year=year))
    return warnings
