"""Perception thresholds, as periods and year by year."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import groupby, pairwise

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import FloodSettings, Threshold
from rainbow_tui.engine.yearly.series import MAX_YEARS, year_ranges

ByYear = dict[int, tuple[float, float]]


def ranges_of(thresholds: Iterable[Threshold]) -> ByYear:
    """A later threshold overrides an earlier one."""
    return {year: (each.low, each.high) for each in thresholds for year in each.years}


def periods(ranges: ByYear) -> list[Threshold]:
    """Runs of years with the same range."""
    runs = groupby(enumerate(sorted(ranges)), lambda pair: (pair[1] - pair[0], ranges[pair[1]]))
    spans = ([year for _, year in run] for _, run in runs)
    return [Threshold(span[0], span[-1], *ranges[span[0]]) for span in spans]


def check_span(thresholds: Collection[Threshold], years: Iterable[int] = ()) -> None:
    ends = [*years, *(year for each in thresholds for year in (each.first, each.last))]
    if ends and max(ends) - min(ends) >= MAX_YEARS:
        raise RainbowError(f"From {min(ends)} to {max(ends)} is past the limit of {MAX_YEARS:,} years.")


def check_periods(thresholds: Collection[Threshold]) -> None:
    check_span(thresholds)
    for earlier, later in pairwise(sorted(thresholds)):
        if later.first <= earlier.last:
            shared = year_ranges(range(later.first, min(earlier.last, later.last) + 1))
            raise RainbowError(
                f"The periods {earlier.span} and {later.span} overlap in {shared}. "
                "A year can be in one only: shorten or remove the other."
            )


def trimmed(thresholds: Collection[Threshold], others: Collection[Threshold]) -> list[Threshold]:
    """Without the years that the others cover."""
    check_span([*thresholds, *others])
    check_periods(thresholds)
    covered = ranges_of(others)
    return periods({year: seen for year, seen in ranges_of(thresholds).items() if year not in covered})


def with_overrides(base: FloodSettings, *, overrides: FloodSettings) -> FloodSettings:
    """Apply the flood settings that are set in `overrides`. History is replaced only in the same years."""
    years = {flood.year for flood in overrides.historical}
    return replace(
        replace(base, **{name: value for name, value in vars(overrides).items() if value is not None}),
        historical=(*(flood for flood in base.historical if flood.year not in years), *overrides.historical),
        threshold=(*trimmed(base.threshold, overrides.threshold), *overrides.threshold),
    )
