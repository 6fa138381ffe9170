"""What a record is too short for."""

from collections.abc import Sequence

from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate, rarity
from rainbow_tui.engine.messages import analysis_remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.selection import Sample

SHORT_RECORD = 20
EXTRAPOLATION = "extrapolation"
_FEW_VALUES = NoticeType(
    "short_record",
    "caution",
    "The record is short",
    "The record is short: {count} values, where 30 are usually wanted. To pool it with its neighbours, use "
    "{region}.",
)
_FEW_NON_NIL = _FEW_VALUES.with_template(
    "The record is short: {count} non-nil values, where 30 are usually wanted. To pool it with its "
    "neighbours, use {region}."
)
_FEW_YEARS = _FEW_VALUES.with_template(
    "The record is short: as few as {count:g} years, where 30 are usually wanted. To pool it with its "
    "neighbours, use {region}."
)
_BEYOND_REACH = NoticeType(
    EXTRAPOLATION,
    "info",
    "The rarest estimates are extrapolations",
    "A record of {years} years is too short for a return period of {period:.0f} years: past {reach} years "
    "an estimate is an extrapolation.",
    plural="A record of {years} years is too short for a return period of {period:.0f} years or more: past "
    "{reach} years an estimate is an extrapolation.",
)


def short_sample_warnings(sample: Sample) -> list[Notice]:
    if (fitted := len(sample.non_nil)) >= SHORT_RECORD:
        return []
    return [
        (_FEW_NON_NIL if sample.nil_count else _FEW_VALUES)(count=fitted, region=analysis_remedy("region"))
    ]


def short_record_warnings(years: float) -> list[Notice]:
    """For a result that rests on many samples, of which the shortest has so many years."""
    if years >= SHORT_RECORD:
        return []
    return [_FEW_YEARS(count=round(years, 1), region=analysis_remedy("region"))]


def beyond_reach(years: int, periods: Sequence[float]) -> Notice:
    """Say that these return periods are extrapolations from so many years."""
    return _BEYOND_REACH(
        years=years, period=min(periods), count=len(periods), reach=EXTRAPOLATION_FACTOR * years
    )


def reach_warnings(sample: Sample, estimates: Sequence[Estimate]) -> list[Notice]:
    beyond = [rarity(each.exceedance_percent) for each in estimates if each.extrapolated]
    return [beyond_reach(sample.n, beyond)] if beyond else []
