"""Estimate return levels from the peaks of a record over a threshold."""

import math
from dataclasses import field, replace

import numpy as np

from rainbow_tui.analyses.peaks.exceedances import SearchedValues, default_separation, values_to_search
from rainbow_tui.analyses.peaks.model import PeakModel, fit_peak_model
from rainbow_tui.analyses.peaks.thresholds import (
    FEWEST_PEAKS,
    ThresholdTrial,
    scan_thresholds,
    suggest_threshold,
)
from rainbow_tui.engine.dated.aggregate import derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.gaps import LONG_GAPS
from rainbow_tui.engine.dated.periods import months_label
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.dated.seasons import partly_recorded_season
from rainbow_tui.engine.distributions.generalised import EXCESS
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency.analysis import FAILED_RESAMPLES, MODEL_REJECTED
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate, with_default_probabilities
from rainbow_tui.engine.frequency.fit import fit_warnings
from rainbow_tui.engine.frequency.goodness import FitTest, corrected_tests, is_rejected, textbook_tests
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION, short_record_warnings
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import count_with_noun, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.yearly.findings import filter_findings
from rainbow_tui.engine.yearly.selection import NOTHING_TO_EXCLUDE, Sample, select_sample
from rainbow_tui.engine.yearly.series import format_year_ranges

MAX_PEAKS = 10_000
FEWEST_YEARS = 2
METHODS = tuple(EXCESS.estimators)

_SEASONAL = NoticeType(
    "seasonal_gauge",
    "caution",
    "Only a part of the year is recorded",
    "Only {season} is recorded in most years, so each such season counts as a year. The levels are those of "
    "that season, and say nothing of the other months.",
)
_GAPS = NoticeType(
    "time_observed",
    "caution",
    "The record has gaps",
    "Only {observed:.1f} of {span:.1f} years were observed. The rate of peaks rests on that time, and is "
    "wrong if the gaps fall mostly in the wet or the dry season.",
)
_LEFT_OUT = LONG_GAPS.with_template("Left out, with more missing than {max_missing} allows: {years}.")
_HIDDEN = NoticeType(
    "hidden_extreme",
    "caution",
    "Totals over several steps may hide peaks",
    "Totals over several time steps that exceed the threshold: {count}. They may hide peaks, so the levels "
    "may be too low.",
)
_CLUSTERED = NoticeType(
    "clustered_peaks",
    "caution",
    "Some peaks belong to one event",
    "Without declustering, {count} of the peaks directly follow another. They count as separate events, "
    "which makes the intervals too narrow.",
)
_REJECTED = MODEL_REJECTED.with_template(
    "The generalised Pareto does not fit these peaks. A higher threshold may suit it."
)
_UNDER_THRESHOLD = NoticeType(
    "under_threshold",
    "info",
    "The shortest return periods have no level",
    "A peak comes only once in {years:.1f} years, so shorter return periods lie under the threshold and "
    "have no level.",
)
_EXTRAPOLATED = NoticeType(
    EXTRAPOLATION,
    "info",
    "The rarest levels are extrapolations",
    "Past {longest:.0f} years, twice the time observed, a level is an extrapolation.",
)


@frozen()
class PeakSearch:
    """This says which peaks are taken from a record, and how they are fitted."""

    threshold: float | None = None
    """None means the suggested threshold."""
    separation: int | None = None
    """This many minutes at or below the threshold end a cluster. 0 is no declustering; None, the default."""
    method: str = METHODS[0]
    derivation: Derivation = field(default_factory=Derivation)
    """Years with gaps are used for the time observed, unless it sets a limit on gaps."""

    def __post_init__(self) -> None:
        if (statistic := self.derivation.statistic) not in (None, "max"):
            raise RainbowError(f"Peaks are maxima: the statistic {statistic} does not apply.")


@frozen(eq=False)
class PeaksResult:
    record: Record
    search: PeakSearch
    """The search has its separation filled in, and its threshold as it was asked."""
    threshold: float
    maxima: Sample
    """These are the yearly maxima of the same values, which carry the period and the unit."""
    request: Request
    positions: Array
    exceedances: int
    """This many values lie above the threshold, before declustering."""
    model: PeakModel
    estimates: tuple[Estimate, ...]
    tests: dict[str, FitTest]
    trials: tuple[ThresholdTrial, ...]
    suggested: float | None
    warnings: tuple[Notice, ...] = ()


def peaks_over_threshold(
    record: Record,
    search: PeakSearch,
    selection: Selection,
    request: Request,
    progress: Progress | None = None,
) -> PeaksResult:
    """Pick a record's independent peaks above a threshold, fit them, and estimate the return levels."""
    if request.tail == "low":
        raise RainbowError("Peaks over a threshold are high values: the low tail does not apply.")
    request = with_default_probabilities(request, extremes=True)
    derivation = _in_recorded_months(record, search.derivation)
    separation = search.separation
    if separation is None:
        separation = default_separation(record, derivation.duration)
    derived = derive_with_gaps(record, derivation)
    if derived.problem and derivation.max_missing is not None:
        raise derived.problem
    maxima = select_sample(derived.series, selection)
    left_out = _years_left_out_for_gaps(maxima, derivation)
    searched = values_to_search(
        record, derivation, replace(selection, exclude=(*selection.exclude, *left_out)), separation
    )
    if (observed := searched.years_observed(math.inf)) < FEWEST_YEARS:
        raise FitError(f"Only {observed:.2f} years were observed; a rate of peaks needs {FEWEST_YEARS}.")
    trials = scan_thresholds(searched, request.confidence)
    suggested = suggest_threshold(trials, observed)
    threshold = suggested if search.threshold is None else search.threshold
    if threshold is None:
        raise FitError(f"No threshold leaves {FEWEST_PEAKS} separate peaks that can be fitted.")

    positions = _checked_peak_positions(searched, threshold, suggested)
    years = searched.years_observed(threshold)
    model = fit_peak_model(searched.values[positions], threshold, years, search.method, request, progress)
    tests = textbook_tests(model.fit)
    if model.simulation:
        tests = corrected_tests(tests, model.simulation.statistics)
    peaks = PeaksResult(
        record=record,
        search=replace(search, separation=separation),
        threshold=threshold,
        maxima=maxima,
        request=request,
        positions=positions,
        exceedances=int((searched.values > threshold).sum()),
        model=model,
        estimates=return_level_estimates(model, request),
        tests=tests,
        trials=trials,
        suggested=suggested,
    )
    warnings = (*_record_and_peak_warnings(peaks, searched), *_pareto_fit_warnings(peaks))
    return replace(peaks, warnings=warnings + filter_findings(record.warnings, searched.findings_used))


def _in_recorded_months(record: Record, derivation: Derivation) -> Derivation:
    """Return a derivation of maxima, narrowed to a seasonal gauge's season, which then names the years."""
    season, months = partly_recorded_season(record, derivation), derivation.months
    if season and season[0] in derivation.months_touched and not (derivation.days or derivation.year_start):
        months = season
    return replace(derivation, statistic="max", months=months)


def _years_left_out_for_gaps(maxima: Sample, derivation: Derivation) -> list[int]:
    return [] if derivation.max_missing is None else maxima.missing_years


def _checked_peak_positions(searched: SearchedValues, threshold: float, suggested: float | None) -> Array:
    """Return where the peaks above a threshold lie, or raise FitError if they are too few or too many."""
    record, highest = searched.record, int(np.nanargmax(searched.values))
    advice = "" if suggested is None else f" Try {suggested:g}."
    if threshold >= searched.values[highest]:
        maximum = f"{searched.values[highest]:g} {record.unit}".strip()
        raise FitError(
            f"No value exceeds the threshold of {threshold:g}: the maximum is {maximum}, on "
            f"{record.format_time_at(highest)}.{advice}"
        )
    positions = searched.peak_positions(threshold)
    if not FEWEST_PEAKS <= positions.size <= MAX_PEAKS:
        raise FitError(
            f"The threshold of {threshold:g} leaves {count_with_noun(positions.size, 'separate peak')}; "
            f"a fit needs from {FEWEST_PEAKS} to {MAX_PEAKS:,}.{advice}"
        )
    return positions


def return_level_estimates(model: PeakModel, request: Request) -> tuple[Estimate, ...]:
    # A year may hold several peaks, so its chance of holding one is less than 1 / T.
    probabilities = [(percent, -1 / math.log1p(-percent / 100)) for percent in request.exceedance]
    probabilities += [(-100 * math.expm1(-1 / period), period) for period in request.return_periods]
    periods = np.array([period for _, period in probabilities])
    estimates = [
        Estimate(percent, period, level, extrapolated=period > EXTRAPOLATION_FACTOR * model.years)
        for (percent, period), level in zip(probabilities, model.return_levels(periods).tolist(), strict=True)
    ]
    if model.simulation is None:
        return tuple(estimates)
    spreads = np.vstack([model.standard_errors(periods), model.level_limits(periods, request.confidence)])
    return tuple(
        each
        if math.isnan(each.value + lower)
        else replace(each, standard_error=error, lower=min(lower, each.value), upper=max(upper, each.value))
        for each, (error, lower, upper) in zip(estimates, spreads.T.tolist(), strict=True)
    )


def _record_and_peak_warnings(peaks: PeaksResult, searched: SearchedValues) -> list[Notice]:
    years, warnings = peaks.model.years, []
    if season := partly_recorded_season(peaks.record, peaks.search.derivation):
        warnings.append(_SEASONAL(season=months_label(season)))
    if (span := searched.chosen.sum() / searched.steps_a_year) > 1.05 * years:
        warnings.append(_GAPS(observed=years, span=span))
    if left_out := _years_left_out_for_gaps(peaks.maxima, peaks.search.derivation):
        warnings.append(_LEFT_OUT(max_missing=remedy("max_missing"), years=format_year_ranges(left_out)))
    if hidden := int(searched.totals_hiding_peaks(peaks.threshold).sum()):
        warnings.append(_HIDDEN(count=hidden))
    if unknown := set(peaks.maxima.selection.exclude) - set(peaks.maxima.series.years):
        warnings.append(NOTHING_TO_EXCLUDE(years=format_year_ranges(unknown)))
    warnings += short_record_warnings(years)
    if not searched.separation_steps and (close := int((np.diff(peaks.positions) == 1).sum())):
        warnings.append(_CLUSTERED(count=close))
    return warnings


def _pareto_fit_warnings(peaks: PeaksResult) -> list[Notice]:
    model = peaks.model
    warnings = [_REJECTED()] if is_rejected(peaks.tests) else []
    warnings += fit_warnings(model.fit)
    if any(math.isnan(each.value) for each in peaks.estimates):
        warnings.append(_UNDER_THRESHOLD(years=1 / model.peaks_per_year))
    if model.simulation and (failed := model.simulation.failed):
        warnings.append(FAILED_RESAMPLES(failed=failed, resamples=model.simulation.resamples))
    if any(each.extrapolated for each in peaks.estimates):
        warnings.append(_EXTRAPOLATED(longest=EXTRAPOLATION_FACTOR * model.years))
    return warnings
