"""Check single values for a slipped decimal point, or for standing for zero. This needs no numpy."""

from statistics import fmean

from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.messages import list_names, remedy, three_digits
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.engine.yearly.slips import slipped_years

SLIPPED_DECIMAL = "slipped_decimal"

_SLIP = NoticeType(
    SLIPPED_DECIMAL,
    "grave",
    "A decimal point may have slipped",
    "A decimal point may have slipped: {values} in {years}, where the other years lie from {lowest:g} to "
    "{highest:g}. Without it the {name} is {without}, not {value}: check it, or use {exclude}.",
    plural="Decimal points may have slipped: {values} in {years}, where the other years lie from {lowest:g} "
    "to {highest:g}. Without them the {name} is {without}, not {value}: check them, or use "
    "{exclude}.",
    # The slip is why the tail looks unusual.
    supersedes="unusual_tail",
)
COUNTED_AS_NIL = NoticeType(
    "near_zero",
    "caution",
    "Values near zero count as nil",
    "The value of {years} is {largest:g}, negligible beside the others, so it counts as nil.",
    plural="The values of {years} are {largest:g} or less, negligible beside the others, so they count as "
    "nil.",
)


def slipped_decimal_notices(checked: SampleToCheck) -> list[Notice]:
    """Warn of values whose decimal point may have slipped, and say what the answer is without them."""
    sample, by_year = checked.sample, dict(checked.sample.non_nil)
    if not (years := slipped_years(by_year)):
        return []
    others = [value for year, value in zip(sample.years, sample.values, strict=True) if year not in years]
    refitted = checked.recompute_headline(exclude=(*sample.selection.exclude, *years))
    if (headline := checked.headline) and refitted is not None:
        name, value, without = headline.name, headline.to_text(headline.value), headline.to_text(refitted)
    else:
        name, value, without = "mean", three_digits(fmean(sample.values)), three_digits(fmean(others))
    return [
        _SLIP(
            count=len(years),
            values=list_names([f"{by_year[year]:g}" for year in years]),
            years=list_names([str(year) for year in years]),
            lowest=min(others),
            highest=max(others),
            name=name,
            value=value,
            without=without,
            exclude=remedy("exclude", ",".join(map(str, years))),
        )
    ]


def near_zero_notices(checked: SampleToCheck) -> list[Notice]:
    """Name the years whose values are so small that they count as nil."""
    sample = checked.sample
    if not (years := sample.near_zero_years):
        return []
    return [COUNTED_AS_NIL(count=len(years), years=format_year_ranges(years, 6), largest=sample.nil)]
