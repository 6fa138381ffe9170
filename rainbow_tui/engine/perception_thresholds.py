"""Convert and check perception thresholds, as periods and year by year."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import groupby, pairwise

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import FloodSettings, Threshold
from rainbow_tui.engine.yearly.series import MAX_YEARS, format_year_ranges

FlowRangeByYear = dict[int, tuple[float, float]]


def perception_ranges(thresholds: Iterable[Threshold]) -> FlowRangeByYear:
    """Map each year to the flows that would have been recorded. Later thresholds override earlier ones."""
    return {year: (each.low, each.high) for each in thresholds for year in each.years}


def to_thresholds(ranges: FlowRangeByYear) -> list[Threshold]:
    """Join each run of years that share a range of recorded flows into one perception threshold."""
    runs = groupby(enumerate(sorted(ranges)), lambda pair: (pair[1] - pair[0], ranges[pair[1]]))
    spans = ([year for _, year in run] for _, run in runs)
    return [Threshold(span[0], span[-1], *ranges[span[0]]) for span in spans]


def check_year_limit(thresholds: Collection[Threshold], years: Iterable[int] = ()) -> None:
    """Raise an error if the thresholds and years together cover more years than a series may."""
    ends = [*years, *(year for each in thresholds for year in (each.first, each.last))]
    if ends and max(ends) - min(ends) >= MAX_YEARS:
        raise RainbowError(f"From {min(ends)} to {max(ends)} is past the limit of {MAX_YEARS:,} years.")


def check_no_overlap(thresholds: Collection[Threshold]) -> None:
    """Raise an error if the periods of two perception thresholds overlap, or if they span too many years."""
    check_year_limit(thresholds)
    for earlier, later in pairwise(sorted(thresholds)):
        if later.first <= earlier.last:
            shared = format_year_ranges(range(later.first, min(earlier.last, later.last) + 1))
            raise RainbowError(
                f"The periods {earlier.span} and {later.span} overlap in {shared}. "
                "A year can be in one only: shorten or remove the other."
            )


def trim_thresholds(thresholds: Collection[Threshold], others: Collection[Threshold]) -> list[Threshold]:
    """Return the thresholds without the years that the other thresholds cover."""
    check_year_limit([*thresholds, *others])
    check_no_overlap(thresholds)
    ranges, covered = perception_ranges(thresholds), perception_ranges(others)
    return to_thresholds({year: flows for year, flows in ranges.items() if year not in covered})


def with_overrides(base: FloodSettings, *, overrides: FloodSettings) -> FloodSettings:
    """Apply the flood settings that are set in `overrides`. History is replaced only in the same years."""
    years = {flood.year for flood in overrides.historical}
    return replace(
        replace(base, **{name: value for name, value in vars(overrides).items() if value is not None}),
        historical=(*(flood for flood in base.historical if flood.year not in years), *overrides.historical),
        threshold=(*trim_thresholds(base.threshold, overrides.threshold), *overrides.threshold),
    )
