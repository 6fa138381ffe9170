"""The warnings of a trend analysis: its assumptions, and its doubts about the record and the models."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.trend.compute import RECENT_YEARS, Trend
from rainbow_tui.analyses.trend.compute_model import YEAR
from rainbow_tui.analyses.trend.verdict import trend_presenter
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, FEWEST_LATER_YEARS, NOT_HOMOGENEOUS
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.engine.frequency.record_length import extrapolation_warnings
from rainbow_tui.engine.messages import analysis_remedy, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.kinds import statistic_of
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.views.page.numbers import number


def trend_notices(trend: Trend) -> tuple[Notice, ...]:
    return (
        *_beyond_record_notices(trend),
        *_covariate_notices(trend),
        *_change_notices(trend),
        *_low_value_notices(trend),
        *_nil_share_notices(trend),
        *_model_doubts(trend),
        *_design_warnings(trend),
        *trend.sample.warnings,
        *(trend.covariate.warnings if trend.covariate else ()),
        *extrapolation_warnings(trend.sample, (trend.headline_estimate,)),
    )


def _design_warnings(trend: Trend) -> tuple[Notice, ...]:
    """Return the warnings of the design values, if the trend analysis gives their answer."""
    if not trend.equals_design_values:
        return ()
    series = replace(trend.sample.series, statistic=trend.statistic)
    design = design_values(series, Settings(trend.sample.selection, request=trend.request))
    return design.model_warnings


_beyond_record = partial(NoticeType, "beyond_record", "caution")
TREND_CARRIED_ON = _beyond_record(
    "Assumption: the trend goes on past the record",
    "Assumption: the trend of {first}-{last} is carried on to {year}. The record cannot show that it will.",
)
TREND_CARRIED_BACK = _beyond_record(
    "Assumption: the trend held before the record",
    "Assumption: the trend of {first}-{last} is carried back to {year}. The record cannot show that it held.",
)
FALL_HELD = _beyond_record(
    "Assumption: the fall stops where the record does",
    "Assumption: the values in {year} are no lower than in {end}. The trend is not carried there, because "
    "nothing should be built smaller on a fall that no record shows.",
)
RISE_CARRIED_IN_PART = _beyond_record(
    "Assumption: a part of the change goes on outside the record",
    "Assumption: the change of {first}-{last} may be a trend, so a part of it is carried to {year}. The "
    "record cannot show what happens there.",
)
NO_OTHER_BREAK = _beyond_record(
    "Assumption: there is no other break outside the record",
    "Assumption: there is no other break between the record and {year}. The record cannot show that.",
)
RECORD_HOLDS = _beyond_record(
    "Assumption: what held in the record holds outside it",
    "Assumption: what held in {first}-{last} holds in {year}. The record cannot show that.",
)


def _beyond_record_notices(trend: Trend) -> Iterator[Notice]:
    """Say what is assumed about the years asked for that lie outside the record."""
    first, last, lifetime = trend.sample.years[0], trend.sample.years[-1], trend.lifetime_years
    if first <= lifetime[0] and lifetime[-1] <= last:
        return
    onward = lifetime[-1] > last
    year, end = (lifetime[-1], last) if onward else (lifetime[0], first)
    nil_change = trend.nil_share.change if trend.nil_share.is_significant else None
    nil_slopes = nil_change is not None and nil_change.break_year is None
    slopes = nil_slopes or YEAR in trend.choice.recommended.structure.location
    slopes_in_part = any(YEAR in each.structure.location for each in trend.choice.weights)
    start = first if onward else last
    if (slopes or slopes_in_part) and trend.stops_falls and trend.change_between(start, end) < 0:
        yield FALL_HELD(end=end, year=year)
    elif slopes:
        yield (TREND_CARRIED_ON if onward else TREND_CARRIED_BACK)(first=first, last=last, year=year)
    elif slopes_in_part:
        yield RISE_CARRIED_IN_PART(first=first, last=last, year=year)
    elif trend.choice.break_year is not None or nil_change:
        yield NO_OTHER_BREAK(year=year)
    else:
        yield RECORD_HOLDS(first=first, last=last, year=year)


COVARIATE_HELD = NoticeType(
    "covariate_assumed",
    "caution",
    "The covariate is held at its recent mean",
    "Assumption: {name} has no value for {years}, and is held at {value}, the mean of its last {count}. "
    "For another, give {option}.",
)
COVARIATE_OUT_OF_RANGE = NoticeType(
    "covariate_out_of_range",
    "caution",
    "The covariate lies outside its range on record",
    "Assumption: the link with {name} holds outside the range on record, {lowest} to {highest}.",
)
COVARIATE_MISSING = NoticeType(
    "covariate_missing",
    "caution",
    "Years with no covariate are left out",
    "There is no {name} for {years}: the models leave those years out.",
)


def _covariate_notices(trend: Trend) -> Iterator[Notice]:
    if not (covariate := trend.covariate):
        return
    name = covariate.name
    if trend.followed_covariate:
        unknown = [year for year in trend.lifetime_years if year not in covariate.by_year]
        if unknown and trend.settings.covariate_value is None:
            yield COVARIATE_HELD(
                name=name,
                years=format_year_ranges(unknown, 3),
                value=number(covariate.recent_mean),
                count=RECENT_YEARS,
                option=remedy("covariate_value"),
            )
        used, seen = trend.terms(trend.lifetime_years)[name], trend.choice.recommended.model.terms[name]
        if used.min() < seen.min() or used.max() > seen.max():
            yield COVARIATE_OUT_OF_RANGE(name=name, lowest=number(seen.min()), highest=number(seen.max()))
    if missing := [year for year, _ in trend.sample.non_nil if year not in covariate.by_year]:
        yield COVARIATE_MISSING(name=name, years=format_year_ranges(missing))


BREAK = NoticeType(
    NOT_HOMOGENEOUS,
    "caution",
    "The record has a break: find its cause",
    "Find the cause of the break after {year}: a dam, the climate, or a moved gauge, which calls for a "
    "correction. Take the later years alone with {option}.",
)
LATE_BREAK = NoticeType(
    NOT_HOMOGENEOUS,
    "grave",
    "The values rest on the few years since a break",
    "The values rest on the {count} years since the break after {year}. Check those years and their unit "
    "before you rely on them.",
)
SLOPE = NoticeType(
    NOT_HOMOGENEOUS,
    "info",
    "The record changes with time, so the values belong to one year",
    "The record changes with time, so the table holds for {year} only. For the value over a project's "
    "life, give {option}.",
)
UNPROVEN_RISE = NoticeType(
    "unproven_rise",
    "caution",
    "A rise is not proven, but the values allow for it in part",
    "A record this short and variable can hide a large rise. To be safe the values allow for {percent:.0f} % "
    "of the rise that it shows, and are never below the design values.",
)
UNSUPPORTED_CHANGE = NoticeType(
    NOT_HOMOGENEOUS,
    "caution",
    "Another test finds a change that these models do not support",
    "The tests of {homogeneity} find a break or a trend. The models here, which allow for persistence, do "
    "not support one with time. Look into the station's history before you rely on the whole record.",
)


def _change_notices(trend: Trend) -> Iterator[Notice]:
    """Say what a break, a slope or an unproven change in the record means for the user."""
    if (year := trend.choice.break_year) is not None:
        later = sum(each > year for each in trend.years)
        notice = BREAK if later >= FEWEST_LATER_YEARS else LATE_BREAK
        yield notice(year=year, count=later, option=remedy("from_year", year + 1))
    elif YEAR in trend.choice.recommended.structure.location:
        yield SLOPE(year=trend.year, option=remedy("lifetime"))
    elif not trend.nil_share.is_significant and NOT_HOMOGENEOUS in trend.stability_notice_codes:
        yield UNSUPPORTED_CHANGE(homogeneity=analysis_remedy("homogeneity"))
    if trend.allows_for_rise:
        yield UNPROVEN_RISE(percent=max(100 * (1 - trend.ensemble.design_weight), 1))


# A smaller difference is lost in the rounding of the two values.
_CLEARLY_LOWER = 0.97
LOWER_AFTER_FALL = NoticeType(
    "below_design_value",
    "grave",
    "Do not build smaller on this fall until its cause is known",
    "The {name} is lower than the {unchanging} of the whole record because the maxima have fallen. A dry "
    "spell can end: design for {unchanging} unless the cause is known and will last, as a dam does.",
)
LOWER_THAN_UNCHANGING = NoticeType(
    "below_design_value",
    "caution",
    "The value is lower than that of the whole record",
    "The {name} belongs to the conditions of {year} alone, and is lower than the {unchanging} of the whole "
    "record. The higher of the two is the safer to design for.",
)
CARRIED_TO_NIL = NoticeType(
    "extrapolated_to_nil",
    "grave",
    "The straight line reaches nil, which the record does not bear out",
    "The {name} is nil only because the model's straight line runs down to it. Do not rely on it: with "
    "{option} the values fall by a share and stay above nil.",
)


def _low_value_notices(trend: Trend) -> Iterator[Notice]:
    """Warn if the change makes the design value nil, or lower than that of the whole record."""
    if not trend.changes:
        return
    changing, unchanging = trend.headline_estimate, headline_estimate(trend.stationary_estimates)
    name, other = estimate_name(changing), trend_presenter(trend).value_text(unchanging)
    non_nil_percent = 100 * (1 - trend.nil_share_in(trend.year))
    fitted = trend.choice.recommended
    follows_line = trend.values_change and not fitted.is_relative and fitted.model.values.min() > 0
    if follows_line and changing.nil and changing.exceedance_percent < non_nil_percent:
        yield CARRIED_TO_NIL(name=name, option=remedy("distribution", "lognormal"))
    if trend.stops_falls and changing.value < _CLEARLY_LOWER * unchanging.value:
        if trend.change_between(trend.sample.years[0], trend.year) < 0:
            yield LOWER_AFTER_FALL(name=name, unchanging=other)
        else:
            yield LOWER_THAN_UNCHANGING(name=name, year=trend.year, unchanging=other)


_nil_share_changed = partial(NoticeType, NOT_HOMOGENEOUS, "caution", "The share of nil years has changed")
NIL_SHARE_BREAK = _nil_share_changed(
    "The share of nil years changed after {break_year}, and is taken as {percent:.0f} % in {year}, against "
    "{overall:.0f} % over the whole record. Find the cause: the climate, an abstraction, or gaps "
    "written as 0.",
)
NIL_SHARE_SLOPE = _nil_share_changed(
    "The share of nil years changes with time, and is taken as {percent:.0f} % in {year}, against "
    "{overall:.0f} % over the whole record. Find the cause: the climate, an abstraction, or gaps "
    "written as 0.",
)
NIL_SHARE_CONSTANT = NoticeType(
    "nil_share_constant",
    "info",
    "The share of nil years is held constant",
    "The share of nil years ({years}) is held constant: the record does not support a change in how often "
    "they come.",
)


def _nil_share_notices(trend: Trend) -> Iterator[Notice]:
    """Say whether the share of nil years is taken to change or is held constant."""
    share, sample = trend.nil_share, trend.sample
    if share.change is None:
        return
    if not share.is_significant:
        nil = sorted({*sample.years} - {year for year, _ in sample.non_nil})
        yield NIL_SHARE_CONSTANT(years=format_year_ranges(nil, 6))
        return
    percent, overall = 100 * trend.nil_share_in(trend.year), 100 * share.overall_share
    notice = NIL_SHARE_SLOPE if share.change.break_year is None else NIL_SHARE_BREAK
    yield notice(break_year=share.change.break_year, percent=percent, year=trend.year, overall=overall)


# This is the one-sided 5 % point of a normal deviate.
_DEPENDENT_DEVIATE = 1.645
# Its test is looser than the shared one, so it has a code of its own.
PERSISTENCE = NoticeType(
    "persistence",
    "caution",
    "Successive years are alike, so a slow swing can pass for a trend",
    "Successive years are more alike than the model explains (correlation {correlation:.2f}). The test of "
    "change and the intervals allow for that, but a swing that lasts decades can still pass for a trend.",
)
OTHER_DEPENDENCE = NoticeType(
    DEPENDENT_YEARS,
    "caution",
    "Successive years may not be independent",
    "The tests of {homogeneity} find that successive years are not independent. Only a likeness between one "
    "year and the next is allowed for here, so the tests and intervals may claim too much.",
)
_not_fitted = partial(NoticeType, "model_not_fitted", "info", "Some models could not be fitted")
NO_FIT = {
    "not_positive": _not_fitted(
        "No fit for the {distribution} model: it needs values above zero.",
        plural="No fit for the {distribution} models: they need values above zero.",
    ),
    "no_peak": _not_fitted(
        "No fit for one {distribution} model: its likelihood has no single peak.",
        plural="No fit for {count} {distribution} models: their likelihoods have no single peak.",
    ),
}
TAKEN_AS_MAXIMA = NoticeType(
    "assumed_kind",
    "caution",
    "The yearly values are taken as maxima",
    "Nothing says what the yearly values are, so they are taken as maxima. If they are not, set {option}.",
)


def _model_doubts(trend: Trend) -> Iterator[Notice]:
    """Warn of dependent years, of values assumed to be maxima, and of models that could not be fitted."""
    correlation = trend.choice.recommended.persistence
    if correlation * math.sqrt(len(trend.years)) > _DEPENDENT_DEVIATE:
        yield PERSISTENCE(correlation=correlation)
    if not trend.changes and DEPENDENT_YEARS in trend.stability_notice_codes:
        yield OTHER_DEPENDENCE(homogeneity=analysis_remedy("homogeneity"))
    if statistic_of(trend.sample.series) is None and not trend.settings.distribution:
        yield TAKEN_AS_MAXIMA(option=remedy("statistic"))
    failed = Counter(
        (each.failure, each.model.distribution.label) for each in trend.choice.models if each.failure
    )
    for (failure, label), count in failed.items():
        yield NO_FIT[failure](distribution=label, count=count)
