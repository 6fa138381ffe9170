"""Warn of a short record, and of estimates that extrapolate beyond it."""

from collections.abc import Sequence

from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate, return_period_of
from rainbow_tui.engine.messages import analysis_remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.selection import Sample

SHORT_RECORD = 20
EXTRAPOLATION = "extrapolation"
FEW_VALUES = NoticeType(
    "short_record",
    "caution",
    "The record is short",
    "The record is short: {count} values, where 30 are usually wanted. To pool it with its neighbours, use "
    "{region}.",
)
_FEW_NON_NIL = FEW_VALUES.with_template(
    "The record is short: {count} non-nil values, where 30 are usually wanted. To pool it with its "
    "neighbours, use {region}."
)
_FEW_YEARS = FEW_VALUES.with_template(
    "The record is short: as few as {count:g} years, where 30 are usually wanted. To pool it with its "
    "neighbours, use {region}."
)
_EXTRAPOLATED = NoticeType(
    EXTRAPOLATION,
    "info",
    "The rarest estimates are extrapolations",
    "A record of {years} years is too short for a return period of {period:.0f} years: past {longest} years "
    "an estimate is an extrapolation.",
    plural="A record of {years} years is too short for a return period of {period:.0f} years or more: past "
    "{longest} years an estimate is an extrapolation.",
)


def short_sample_warnings(sample: Sample) -> list[Notice]:
    if (fitted := len(sample.non_nil)) >= SHORT_RECORD:
        return []
    return [
        (_FEW_NON_NIL if sample.nil_count else FEW_VALUES)(count=fitted, region=analysis_remedy("region"))
    ]


def short_record_warnings(years: float) -> list[Notice]:
    """Warn if the shortest of the samples behind a result has too few years."""
    if years >= SHORT_RECORD:
        return []
    return [_FEW_YEARS(count=round(years, 1), region=analysis_remedy("region"))]


def extrapolation_notice(years: int, periods: Sequence[float]) -> Notice:
    """Make the notice that these return periods are extrapolations from so many years."""
    return _EXTRAPOLATED(
        years=years, period=min(periods), count=len(periods), longest=EXTRAPOLATION_FACTOR * years
    )


def extrapolation_warnings(sample: Sample, estimates: Sequence[Estimate]) -> list[Notice]:
    beyond = [return_period_of(each.exceedance_percent) for each in estimates if each.extrapolated]
    return [extrapolation_notice(sample.n, beyond)] if beyond else []
