"""Compute dependable values for every month, decade, week or pentad at once, and return levels by season."""

import math
from collections.abc import Sequence
from dataclasses import field, replace

from rainbow_tui.analyses.dependable.period_values import (
    FEWEST_YEARS,
    PeriodValues,
    is_model_left_open,
    period_values,
)
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.values import COUNTED_AS_NIL
from rainbow_tui.engine.dated.aggregate import derive_with_gaps, describe_derivation, yearly_statistic_for
from rainbow_tui.engine.dated.derivation import Derivation, is_depth
from rainbow_tui.engine.dated.gaps import PARTIAL_TOTALS, YEARS_LEFT_OUT
from rainbow_tui.engine.dated.periods import (
    MONTH_NAMES,
    PARTS_OF_YEAR,
    SEASONS,
    DayRange,
    months_label,
    step_label,
)
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency.advice import doubtful_rows_notice
from rainbow_tui.engine.frequency.choices import model_refusal, resolve_model
from rainbow_tui.engine.frequency.estimates import Estimate, requested_probabilities
from rainbow_tui.engine.frequency.fit import fit_warnings
from rainbow_tui.engine.frequency.record_length import extrapolation_warnings, short_record_warnings
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import analysis_remedy, list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Request, Settings
from rainbow_tui.engine.yearly.findings import filter_findings, findings_of
from rainbow_tui.engine.yearly.kinds import with_default_tail
from rainbow_tui.engine.yearly.selection import NOTHING_TO_EXCLUDE, Sample, select_sample
from rainbow_tui.engine.yearly.series import format_year_ranges

STEPS = (*PARTS_OF_YEAR, "season")
WEATHER = {"dry": 80.0, "normal": 50.0, "humid": 20.0}
"""These are the exceedances in percent by which FAO defines the three (Raes 2004, section 2.5)."""
SEASON_PERIODS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0)
_MOST_NAMED = 6

_LEFT_OUT = NoticeType(
    YEARS_LEFT_OUT,
    "caution",
    "Years are left out of the periods in which they have gaps",
    "Left out of the periods in which they have gaps: {years}. Raise {max_missing} to let in periods with "
    "short gaps.",
)
_PARTIAL = PARTIAL_TOTALS.with_template("Some totals of {years} have gaps, so they may be too low.")
_NEAR_ZERO = COUNTED_AS_NIL.with_template(
    "Some values of {periods} are negligible beside the others, so they count as nil."
)
_POOR_FITS = NoticeType(
    "doubtful_fit",
    "caution",
    "The model does not fit some periods",
    "The model does not fit {periods}. Chance alone gives about {expected:.1g} such among {fitted}.",
)
_ODD_MODELS = NoticeType(
    "odd_model",
    "caution",
    "The model has impossible bounds or tails for some periods",
    "The model gives impossible bounds or a very heavy tail for {periods}: see each with {fit}.",
)
_BELOW_NIL = NoticeType(
    "floored",
    "caution",
    "The model falls below nil for some periods",
    "The model falls below nil at some probabilities for {periods}; those values are set to nil.",
)
_NO_ANSWER = NoticeType(
    "too_few_years",
    "caution",
    "Some periods have too few years for an answer",
    "There is no answer for {periods}: fewer than {fewest} complete years.",
)
_BEYOND_OBSERVED = NoticeType(
    "beyond_observed",
    "caution",
    "Some periods have no value at the rarest probabilities",
    "The observed values do not reach the rarest probabilities for {periods}.",
)
_ABOVE_THE_YEAR = NoticeType(
    "season_above_year",
    "caution",
    "A season gives more than the whole year",
    "The fit for {periods} gives more than that for the year, which holds it: take the larger for the year.",
)


@frozen()
class YearDivision:
    """This says how the year is cut into periods."""

    step: str | None = None
    """None means seasons if any are given, or else decades, or months for a monthly record."""
    seasons: tuple[tuple[int, ...], ...] = ()
    """Each season is a tuple of months. With none, the Indian seasons are used."""
    derivation: Derivation = field(default_factory=Derivation)
    """Its months or days narrow the table. With no statistic, depths are added up and the rest averaged."""

    def __post_init__(self) -> None:
        if self.seasons and self.step not in (None, "season"):
            raise RainbowError(f"Seasons go with the step season, not {self.step}.")
        if self.seasons and not self.derivation.is_whole_year:
            raise RainbowError("Give either seasons or one part of the year, not both.")


@frozen(eq=False)
class DependableResult:
    record: Record
    step: str
    derivation: Derivation
    """The derivation has its statistic filled in."""
    year: Sample
    """This holds the same statistic for the whole year."""
    request: Request
    """The request has its default probabilities filled in."""
    automatic: bool
    periods: tuple[PeriodValues, ...]
    first_months: tuple[int, ...]
    """These are the months in which the periods start."""
    warnings: tuple[Notice, ...]

    @property
    def sample_to_check(self) -> SampleToCheck:
        """Return the whole year's sample, which stands for the record in the shared checks."""
        name = describe_derivation(self.record, replace(self.derivation, months=(), days=None))
        return SampleToCheck(self.year, self.request.seed, name[0].upper() + name[1:])

    def requested_estimates(self, period: PeriodValues) -> tuple[Estimate, ...]:
        return tuple(
            estimate_at(period, percent, years) for percent, years in requested_probabilities(self.request)
        )

    def reliable_value(self, estimate: Estimate) -> float:
        """Return the value that can be counted on, which is 0 for a depth that is nil or less."""
        return 0.0 if estimate.nil and is_depth(self.record.quantity) else estimate.value


def estimate_at(period: PeriodValues, percent: float, return_period: float | None = None) -> Estimate:
    """Return a period's estimate at an exceedance percent that was computed for it."""
    estimate = next(each for each in period.estimates if each.exceedance_percent == percent)
    return replace(estimate, return_period=return_period or estimate.return_period)


def step_refusal(record: Record, step: str) -> str | None:
    """Return why the record is too coarse to be cut into periods of this length, or None if it is not."""
    if isinstance(record.step, int) or step in ("month", "season", record.step):
        return None
    return (
        f"A {step} cannot be taken from a {step_label(record.step)} record, whose time step is a "
        f"{record.step}. Use " + remedy("step", record.step) + ", or a daily record."
    )


def dependable_values(
    record: Record, division: YearDivision, settings: Settings, progress: Progress | None = None
) -> DependableResult:
    """Estimate the value of each period of the year at the requested exceedance probabilities."""
    default_step = "month" if record.step == "month" else "decade"
    step = division.step or ("season" if division.seasons else default_step)
    if reason := step_refusal(record, step):
        raise RainbowError(reason)
    derivation = division.derivation
    statistic = yearly_statistic_for(record, derivation)
    if not (derivation.statistic or derivation.duration or is_depth(record.quantity) or step == "season"):
        statistic = "mean"
    derivation = replace(derivation, statistic=statistic)
    whole_year = replace(derivation, months=(), days=None)
    year = select_sample(derive_with_gaps(record, whole_year).series, settings.selection)
    model = settings.model
    if reason := model_refusal(resolve_model(model, year.series)):
        raise FitError(reason)

    request = with_default_tail(settings.request, year.series)
    if step == "season":
        request = request.with_defaults(return_periods=SEASON_PERIODS)
    else:
        request = request.with_defaults(exceedance=tuple(WEATHER.values()))
    percents = [*WEATHER.values(), *(percent for percent, _ in requested_probabilities(request))]
    computed = replace(request, exceedance=tuple(dict.fromkeys(percents)), return_periods=())
    windows = _period_derivations(step, division.seasons, derivation)
    periods: list[PeriodValues] = []
    partial: set[int] = set()
    for label, window in windows:
        if progress:
            progress(len(periods) / len(windows))
        derived = derive_with_gaps(record, window)
        sample = select_sample(derived.series, settings.selection)
        periods.append(period_values(label, sample, record.quantity, model, computed))
        gaps = dict(zip(sample.series.years, derived.missing_percent, strict=True))
        partial |= {y for y in sample.years if gaps[y] and statistic == "total"}
    if (most := max(period.sample.n for period in periods)) < FEWEST_YEARS:
        raise FitError(
            f"No {step} is complete in more than {most} of the years chosen; at least {FEWEST_YEARS} are "
            "needed. Use a longer record, or allow gaps with " + remedy("max_missing") + "."
        )
    left_out = {each for period in periods for each in period.sample.missing_years}
    warnings = (
        *_reading_warnings(record, periods),
        *_gap_and_exclusion_warnings(year, left_out, partial),
        *_period_fit_warnings(periods),
        *(_season_above_year_warnings(periods) if step == "season" and statistic == "max" else ()),
    )
    months = tuple(window.months_touched[0] for _, window in windows)
    return DependableResult(
        record, step, derivation, year, request, is_model_left_open(model), tuple(periods), months, warnings
    )


def _period_derivations(
    step: str, seasons: Sequence[tuple[int, ...]], derivation: Derivation
) -> list[tuple[str, Derivation]]:
    """Return the label of each period of the year, and how its yearly values are derived."""
    bare = replace(derivation, months=(), days=None, year_start=None)
    if step == "season":
        if derivation.days:
            return [(derivation.days.label, derivation)]
        seasons = seasons or ((derivation.months,) if derivation.months else tuple(SEASONS.values()))
        windows = [(months_label(months), replace(bare, months=months)) for months in seasons]
        return [*windows, ("Year", replace(derivation, months=()))]
    starting = [
        days for part in derivation.day_ranges for days in _periods_starting_in(part, PARTS_OF_YEAR[step])
    ]
    if not starting:
        raise RainbowError(f"No {step} starts in {derivation.period_label}. Choose a shorter step.")
    return [
        (MONTH_NAMES[days.first[0] - 1] if step == "month" else days.label, replace(bare, days=days))
        for days in starting
    ]


def _periods_starting_in(part: DayRange, periods: Sequence[DayRange]) -> list[DayRange]:
    """Return the periods that start within a part of the year, in order. The part may cross New Year."""

    def order_from_start(day: tuple[int, int]) -> tuple[bool, tuple[int, int]]:
        return day < part.first, day

    inside = [days for days in periods if order_from_start(days.first) <= order_from_start(part.last)]
    return sorted(inside, key=lambda days: order_from_start(days.first))


def _reading_warnings(record: Record, periods: Sequence[PeriodValues]) -> tuple[Notice, ...]:
    """Return the record's warnings, narrowed to the suspect values that some period uses."""
    warnings = [each for period in periods for each in period.sample.warnings]
    used = {(item.start, item.stop) for each in warnings for item in findings_of(each)}
    return filter_findings(
        record.warnings, lambda items: [item for item in items if (item.start, item.stop) in used]
    )


def _gap_and_exclusion_warnings(year: Sample, left_out: set[int], partial: set[int]) -> list[Notice]:
    warnings = []
    if unknown := set(year.selection.exclude) - set(year.series.years):
        warnings.append(NOTHING_TO_EXCLUDE(years=format_year_ranges(unknown)))
    if left_out := left_out - set(year.selection.exclude):
        warnings.append(_LEFT_OUT(years=format_year_ranges(left_out), max_missing=remedy("max_missing")))
    if partial:
        warnings.append(_PARTIAL(years=format_year_ranges(partial)))
    return warnings


def _period_fit_warnings(periods: Sequence[PeriodValues]) -> list[Notice]:
    analyses = {period: period.analysis for period in periods if period.analysis}
    answered = [period for period in periods if period.basis != "too few years"]
    shortest = min(answered, key=lambda period: period.sample.n)
    findings = {
        _NEAR_ZERO: [period for period in periods if period.sample.near_zero_years],
        _POOR_FITS: [period for period, each in analyses.items() if each.rejected],
        _ODD_MODELS: [period for period, each in analyses.items() if fit_warnings(each.fit)],
        # A nil value above zero cuts into the fitted distribution, so falling below it is to be expected.
        _BELOW_NIL: [period for period, each in analyses.items() if each.is_floored and each.sample.nil == 0],
        _NO_ANSWER: [period for period in periods if period.basis == "too few years"],
        _BEYOND_OBSERVED: [
            period for period in answered if any(math.isnan(each.value) for each in period.estimates)
        ],
    }
    figures = {
        "expected": len(analyses) / 20,
        "fitted": len(analyses),
        "fewest": FEWEST_YEARS,
        "fit": analysis_remedy("fit"),
    }
    warnings = [notice(periods=_join_labels(some), **figures) for notice, some in findings.items() if some]
    if doubted := [period for period, each in analyses.items() if each.in_doubt]:
        warnings.append(doubtful_rows_notice(_join_labels(doubted)))
    warnings += short_record_warnings(shortest.sample.n)
    return warnings + extrapolation_warnings(shortest.sample, shortest.estimates)


def _season_above_year_warnings(periods: Sequence[PeriodValues]) -> list[Notice]:
    """Warn of seasons whose fitted maxima exceed those of the whole year."""
    *seasons, year = periods
    above = [
        season
        for season in seasons
        if any(part.value > whole.value for part, whole in zip(season.estimates, year.estimates, strict=True))
    ]
    return [_ABOVE_THE_YEAR(periods=_join_labels(above))] if above else []


def _join_labels(periods: Sequence[PeriodValues]) -> str:
    """Join the labels of periods into a short list for a warning."""
    return list_names([period.label for period in periods], _MOST_NAMED)
