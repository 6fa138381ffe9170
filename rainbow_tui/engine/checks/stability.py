"""Check that the years come from one population, with no break, no trend and no dependence."""

from collections.abc import Sequence
from functools import lru_cache
from statistics import fmean

from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.messages import analysis_remedy, decimals_for, list_names, remedy, rounded_text
from rainbow_tui.engine.notices import Notice, NoticeType, with_subject
from rainbow_tui.engine.yearly.homogeneity import LEVEL, LONGEST_CHECKED, Homogeneity, check_homogeneity
from rainbow_tui.engine.yearly.selection import Sample

NOT_HOMOGENEOUS = "not_homogeneous"
DEPENDENT_YEARS = "dependent_years"
UNCHECKED = "unchecked"
# Fewer years after a break give no value worth quoting, nor a period worth advising.
FEWEST_LATER_YEARS = 10

_BREAK = NoticeType(
    NOT_HOMOGENEOUS,
    "grave",
    "The record has a break",
    "The record is not homogeneous: its mean shifts from {before} to {after} after {year}. "
    "Estimates from the whole of it mix two periods. For values that follow the change, use {trend}.",
)
_BREAK_WITH_EFFECT = _BREAK.with_template(
    "The record is not homogeneous: its mean shifts from {before} to {after} after {year}. The "
    "later years alone ({later}) put the {name} at {alone}, not {value}. For values that follow the change, "
    "use {trend}."
)
_TREND = NoticeType(
    NOT_HOMOGENEOUS,
    "grave",
    "The record has a trend",
    "The record is not homogeneous: it has a trend of {slope:+.3g} a year. Estimates from it describe "
    "neither its start nor its end. For values that follow the change, use {trend}.",
)
_MANY_CHANGING = NoticeType(
    NOT_HOMOGENEOUS,
    "grave",
    "Several records have a break or a trend",
    "{count} of the {total} records are not homogeneous: {names}. Their later years differ from the whole "
    "by {shifts} % in the mean, most clearly after {year}. Estimates from the whole mix two periods: find "
    "the cause before you choose a period.",
)
_CHANGING_BY_CHANCE = NoticeType(
    NOT_HOMOGENEOUS,
    "caution",
    "A test finds a break or a trend, perhaps by chance",
    "Of {total} records, that of {names} is not homogeneous. Chance can do that among so many, but see it "
    "with {homogeneity}.",
    plural="Of {total} records, those of {names} are not homogeneous. Chance can do that among so many, but "
    "see them with {homogeneity}.",
)
_DEPENDENT = NoticeType(
    DEPENDENT_YEARS,
    "grave",
    "Successive years are not independent",
    "Successive years of the record are not independent, so intervals and tests claim too much.",
)
_TOO_LONG = NoticeType(
    UNCHECKED,
    "caution",
    "The record is too long to be checked here",
    "A record of over {longest:,} years is not checked here: test its homogeneity.",
)


def stability_notices(samples: Sequence[SampleToCheck]) -> list[Notice]:
    """Warn of breaks, trends and dependence. Records are judged together, as some of many fail by chance."""
    test = _cached_homogeneity if len(samples) > 1 else _homogeneity_or_none
    tested = [(checked, tests) for checked in samples if (tests := test(checked.sample, checked.seed))]
    changing = [(checked, tests) for checked, tests in tested if not tests.is_homogeneous]
    # A break or a trend looks like dependence too, so that is only told of a record without one.
    dependent = [
        checked.name for checked, tests in tested if tests.is_homogeneous and not tests.is_independent
    ]
    notices = _shift_notices(changing, len(tested))
    if dependent:
        notices.append(with_subject(list_names(dependent), _DEPENDENT()))
    if any(checked.sample.n > LONGEST_CHECKED for checked in samples):
        notices.append(_TOO_LONG(longest=LONGEST_CHECKED))
    return notices


def _homogeneity_or_none(sample: Sample, seed: int) -> Homogeneity | None:
    """Test a sample's homogeneity, or return None if it is too short or too long to test."""
    if sample.n > LONGEST_CHECKED:
        return None
    try:
        return check_homogeneity(sample, seed)
    except FitError:
        return None  # It is too short to test, which another notice says.


# Dropping one station of a region must not test the others again. A batch would only fill the memory with it.
_cached_homogeneity = lru_cache(maxsize=1024)(_homogeneity_or_none)


def _shift_notices(changing: Sequence[tuple[SampleToCheck, Homogeneity]], total: int) -> list[Notice]:
    """Return one warning about all the records that have a break or a trend, if any do."""
    if not changing:
        return []
    ranked = sorted(changing, key=lambda pair: pair[1].change_p_value)
    names = list_names([checked.name for checked, _ in changing], 8)
    # This is Simes's (1986) test that all are sound. It holds for correlated records too.
    if all(tests.change_p_value > LEVEL * rank / total for rank, (_, tests) in enumerate(ranked, 1)):
        homogeneity = analysis_remedy("homogeneity")
        return [_CHANGING_BY_CHANCE(count=len(changing), total=total, names=names, homogeneity=homogeneity)]
    if len(changing) == 1:
        return [_break_or_trend_notice(*changing[0])]
    shifts = sorted(_later_mean_shift_percent(tests) for _, tests in changing)
    span = " to ".join(dict.fromkeys(f"{shift:+.0f}" for shift in (shifts[0], shifts[-1])))
    return [
        _MANY_CHANGING(
            count=len(changing), total=total, names=names, shifts=span, year=ranked[0][1].break_year
        )
    ]


def _later_mean_shift_percent(tests: Homogeneity) -> float:
    """Return by how many percent the mean of the later years lies above that of the whole record."""
    values = tests.sample.values
    # The mean size is never zero, as the mean of temperatures or levels can be.
    return 100 * (tests.means[1] - fmean(values)) / fmean(map(abs, values))


def _break_or_trend_notice(checked: SampleToCheck, tests: Homogeneity) -> Notice:
    """Describe the break or the trend of one record, and how a break changes the headline value."""
    trend = analysis_remedy("trend")
    if not tests.has_break:
        return with_subject(checked.name, _TREND(slope=tests.sen_slope, trend=trend))
    year, headline = tests.break_year, checked.headline
    before, after = (rounded_text(mean, decimals_for(checked.sample.values)) for mean in tests.means)
    notice = _BREAK(before=before, after=after, year=year, trend=trend)
    enough = sum(each > year for each in checked.sample.years) >= FEWEST_LATER_YEARS
    if enough and headline and (later_value := checked.recompute_headline(from_year=year + 1)) is not None:
        alone, value = headline.to_text(later_value), headline.to_text(headline.value)
        # A break that leaves this one value as it was may still move the others.
        if alone != value:
            later = remedy("from_year", year + 1)
            notice = _BREAK_WITH_EFFECT(
                **notice.arguments, later=later, name=headline.name, alone=alone, value=value
            )
    return with_subject(checked.name, notice)
