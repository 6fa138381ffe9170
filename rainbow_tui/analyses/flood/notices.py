"""What a flood study warns of, and what it hands to the checks that every analysis gets."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from rainbow_tui.analyses.flood.compute import FloodStudy, study_floods
from rainbow_tui.analyses.flood.compute_moments import LOWEST_SKEW
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.flood_inputs import (
    HISTORIC_PEAKS_KEPT,
    HISTORIC_PEAKS_LEFT_OUT,
    INEXACT_PEAKS_LEFT_OUT,
    UNUSED_HISTORY,
)
from rainbow_tui.engine.frequency.design_estimates import design_fit
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.engine.frequency.record_length import FEW_VALUES
from rainbow_tui.engine.frequency.rounding import headline_as_shown
from rainbow_tui.engine.messages import analysis_remedy, remedy, three_digits
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Selection, Settings
from rainbow_tui.engine.yearly.findings import warnings_for_years
from rainbow_tui.engine.yearly.series import format_year_ranges

ADVISED_YEARS = 10
_WIDE_LIMIT_FACTOR = 10
_RAIN_FOR_FLOW = NoticeType(
    "rain_for_flow",
    "grave",
    "These values are rain, and the method is for rivers",
    "These values are rain, and Bulletin 17C is a method for river flows. For a storm, use {design}.",
)
# Chance does not put so many low outliers in a row.
_LONG_RUN = 10

_TOO_MANY_DRY = NoticeType(
    "too_many_dry_years",
    "grave",
    "Bulletin 17C fails with so many dry years",
    "Do not use these floods: {dry} of {years} years are dry, and from about half Bulletin 17C gives "
    "several times too much. Use {design}, which puts the {name} at {value}.",
)
_CENSORED_PERIOD = NoticeType(
    "censored_period",
    "grave",
    "The low outliers are a whole period of the record",
    "The low outliers include every year of {years}. That is a change in the river or the gauge rather than "
    "odd dry years, and the curve describes only the other years.",
)
_NO_LIMITS = NoticeType(
    "no_limits",
    "grave",
    "The confidence limits have no solution",
    "The confidence limits have no solution: the record is too short or too heavily censored. Nothing says "
    "how far off the estimates may be, so compare them with those of {design}.",
)
_WIDE_LIMIT = NoticeType(
    "vague_limit",
    "caution",
    "The record says little of so rare a flood",
    "The upper limit is over {factor} times the estimate: the record says little of so rare a flood.",
)
_WIDE_WITH_STATION_SKEW = replace(
    _WIDE_LIMIT, template=_WIDE_LIMIT.template + " Weighting with a {regional_skew} would help."
)
_FEW_GAUGED = FEW_VALUES.with_template(
    "Only {count} years are gauged; Bulletin 17C asks for at least {advised}."
)
_SKEW_AT_LIMIT = NoticeType(
    "skew_at_limit",
    "caution",
    "The skew is held at its limit",
    "The skew is held at its limit of {limit}, so the curve flattens at the top.",
)
_BOUND_PASSED = NoticeType(
    "bound_passed",
    "grave",
    "The curve rules out a flood that has happened",
    "The curve never passes {bound:.4g}, yet the river did in {years}. Its rare floods are too low.",
)
_ROUGH_WEIGHT = NoticeType(
    "rough_weight",
    "info",
    "The station skew's weight is approximate",
    "The station skew's error has no exact solution, so its weight is approximate.",
)
_EXACT_REGIONAL_SKEW = NoticeType(
    "exact_regional_skew",
    "caution",
    "The limits are too narrow",
    "The limits take the regional skew as exact, so they are too narrow. Give its error with {error}.",
)


def flood_study_warnings(study: FloodStudy) -> tuple[Notice, ...]:
    is_rain = study.series.resolution and study.series.resolution.quantity == "rain"
    return (
        *([_RAIN_FOR_FLOW(design=analysis_remedy("design"))] if is_rain else []),
        *_censoring_warnings(study),
        *_limit_warnings(study),
        *_doubtful_skew_warnings(study),
        *study.chronology.warnings,
        *_series_warnings(study),
    )


def _series_warnings(study: FloodStudy) -> list[Notice]:
    """Return the series' warnings, except those about left-out peaks that this flood study does use."""
    warnings, facts = warnings_for_years(study.series.warnings, study.sample.years), study.series.floods
    resolved = [HISTORIC_PEAKS_LEFT_OUT, INEXACT_PEAKS_LEFT_OUT, HISTORIC_PEAKS_KEPT] if facts else []
    if study.gauged_years < study.n:
        resolved.append(UNUSED_HISTORY)
    answered = facts.answered if facts else ()
    return [each for each in warnings if each.code not in resolved and each not in answered]


def _censoring_warnings(study: FloodStudy) -> Iterator[Notice]:
    """Warn if too many years are dry, or else if the low outliers make up one long run of years."""
    sample, censored = study.sample, {peak.year for peak in study.low_outlier_peaks}
    runs = [list(years) for low, years in groupby(sample.years, censored.__contains__) if low]
    longest = max(runs, key=len, default=[])
    if study.is_mostly_dry:
        headline = headline_estimate(study.estimates)
        value = design_fit(sample, "max").fitted.value_at(np.array([headline.exceedance_percent / 100]))
        yield _TOO_MANY_DRY(
            dry=round(study.chronology.dry_share * study.gauged_years),
            years=study.gauged_years,
            design=analysis_remedy("design"),
            name=estimate_name(headline),
            value=three_digits(value.item()),
        )
    elif len(longest) >= max(_LONG_RUN, len(censored) / 2):
        yield _CENSORED_PERIOD(years=format_year_ranges(longest))


def _limit_warnings(study: FloodStudy) -> Iterator[Notice]:
    """Warn if the confidence limits are missing or very wide, or the gauged record is short."""
    headline = headline_estimate(study.estimates)
    if not study.has_confidence_limits:
        yield _NO_LIMITS(design=analysis_remedy("design"))
    if (headline.upper or 0) > _WIDE_LIMIT_FACTOR * headline.value:
        notice = _WIDE_WITH_STATION_SKEW if study.curve.method.skew == "station" else _WIDE_LIMIT
        yield notice(factor=_WIDE_LIMIT_FACTOR, regional_skew=remedy("regional_skew"))
    if study.gauged_years < ADVISED_YEARS:
        yield _FEW_GAUGED(count=study.gauged_years, advised=ADVISED_YEARS)


def _doubtful_skew_warnings(study: FloodStudy) -> Iterator[Notice]:
    curve, method, peaks = study.curve, study.curve.method, study.chronology.peaks
    mean, variance, skew = curve.moments.tolist()
    if skew <= LOWEST_SKEW + 1e-9 and method.skew != "regional":
        yield _SKEW_AT_LIMIT(limit=LOWEST_SKEW)
    if skew < 0:
        bound = mean - 2 * math.sqrt(variance) / skew
        if years := [peak.year for peak in peaks if peak.low and math.log10(peak.low) > bound]:
            yield _BOUND_PASSED(bound=10**bound, years=format_year_ranges(years))
    if curve.is_mse_approximate and method.skew == "weighted":
        yield _ROUGH_WEIGHT()
    if method.skew == "regional" and not method.regional_skew_mse:
        yield _EXACT_REGIONAL_SKEW(error=remedy("regional_skew_mse"))


def flood_sample_to_check(study: FloodStudy) -> SampleToCheck:
    """Bundle a study's sample and headline flood for the shared checks, with a way to recompute the flood."""

    def recompute(selection: Selection) -> float:
        settings = Settings(selection, request=study.request, flood=study.curve.method)
        return headline_estimate(study_floods(study.series, settings).estimates).value

    headline = headline_estimate(study.estimates)
    leading = headline_as_shown(headline, recompute)
    return SampleToCheck(study.sample, study.request.seed, headline=leading)
