"""Select the values of a series that take part in an analysis, and summarise them."""

import math
import statistics
from collections.abc import Iterable, Sequence
from typing import Any

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.findings import warnings_for_years
from rainbow_tui.engine.yearly.near_zero import largest_negligible
from rainbow_tui.engine.yearly.series import Series, format_year_ranges

NOTHING_TO_EXCLUDE = NoticeType(
    "nothing_to_exclude",
    "caution",
    "An excluded year has no value",
    "There is no value to exclude in {years}.",
)
_NEGATIVE_AS_NIL = NoticeType(
    "negative_as_nil",
    "caution",
    "Negative values count as nil",
    "The negative values of {years} count as nil.",
)


@frozen()
class Sample:
    """This holds the selected values of a series in time order, nil values included. It may be empty."""

    series: Series
    selection: Selection
    years: tuple[int, ...]
    values: tuple[float, ...]
    nil: float | None
    """Values up to this count as nil. It is None when nil handling is off."""
    excluded: tuple[int, ...]
    """These are the excluded years that have a value inside the period."""
    warnings: tuple[Notice, ...]
    """These come from the series and the selection. The checks on the values are in `engine.checks`."""
    history: FloodSettings | None = None
    """These are the historical floods that the user has stated, besides those of the series' own file."""

    @property
    def n(self) -> int:
        """Return the number of values, nil values included."""
        return len(self.values)

    @property
    def non_nil(self) -> list[tuple[int, float]]:
        """Return the (year, value) pairs whose value lies above the nil value."""
        pairs = zip(self.years, self.values, strict=True)
        return [(year, value) for year, value in pairs if self.nil is None or value > self.nil]

    @property
    def near_zero_years(self) -> list[int]:
        """Return the years whose values are taken for zero because they are negligible."""
        if self.selection.nil is not None or not self.nil:
            return []
        return [year for year, value in zip(self.years, self.values, strict=True) if 0 < value <= self.nil]

    @property
    def nil_count(self) -> int:
        return self.n - len(self.non_nil)

    @property
    def missing_years(self) -> list[int]:
        """Return the years inside the selected period that have no value."""
        first, last = selected_period(self.series, self.selection)
        return [year for year in self.series.missing_years if first <= year <= last]


@frozen()
class SampleStatistics:
    """These statistics describe a sample. Each is None where there are too few values for it."""

    n: int
    mean: float | None = None
    sd: float | None = None
    skew: float | None = None
    minimum: float | None = None
    median: float | None = None
    maximum: float | None = None


def selected_period(series: Series, selection: Selection) -> tuple[int, int]:
    """Return the first and last year of the series that the selection allows."""
    first, last = selection.bounds
    return int(max(first, series.first_year)), int(min(last, series.last_year))


def select_sample(series: Series, selection: Selection, history: FloodSettings | None = None) -> Sample:
    """Take the values of a series that lie in the selected period and are not excluded."""
    first, last = selected_period(series, selection)
    observed = dict(series.observed)
    exclude = set(selection.exclude)
    kept = {y: v for y, v in observed.items() if first <= y <= last and y not in exclude}
    excluded = tuple(y for y in sorted(exclude) if first <= y <= last and y in observed)

    warnings = list(warnings_for_years(series.warnings, kept))
    if unknown := exclude - observed.keys():
        warnings.append(NOTHING_TO_EXCLUDE(years=format_year_ranges(unknown)))
    negative = [year for year, value in kept.items() if value < 0]
    nil = nil_threshold(selection.nil, bool(negative), kept.values())
    if negative and nil is not None and nil >= 0:
        warnings.append(_NEGATIVE_AS_NIL(years=format_year_ranges(negative)))
    years, values = tuple(kept), tuple(kept.values())
    return Sample(series, selection, years, values, nil, excluded, tuple(warnings), history)


def nil_threshold(
    chosen: float | str | None, has_negative: bool, values: Iterable[float] = ()
) -> float | None:
    """Return the value up to which values count as nil, or None if none do."""
    if chosen is None:
        return None if has_negative else largest_negligible(values)
    return None if chosen == "off" else float(chosen)


def require_enough_values(sample: Sample, fewest: int, purpose: str, *, count_nil: bool = False) -> None:
    """Raise FitError if a sample is too short for `purpose`, or if all its values are equal."""
    if sample.n == 0:
        series = sample.series
        if not series.observed:
            raise FitError(f"The series has no values, so {purpose} is not possible.")
        first, last = selected_period(series, sample.selection)
        where = f"in {first}-{last}" if first <= last else "in the period chosen"
        raise FitError(
            f"No value is left {where}; the series runs from {series.first_year} to {series.last_year}."
        )
    if sample.nil_count == sample.n:
        raise FitError(
            f"All {sample.n} values are nil ({sample.nil:g} or less), so {purpose} is not possible."
        )
    values = sample.values if count_nil else [value for _, value in sample.non_nil]
    kind = "non-nil value" if len(values) < sample.n else "value"
    if len(values) < fewest:
        have = f"is only 1 {kind}" if len(values) == 1 else f"are only {len(values)} {kind}s"
        raise FitError(f"There {have}; {purpose} needs at least {fewest}.")
    if all_equal(min(values), max(values)):
        raise FitError(f"All {len(values)} {kind}s are equal ({values[0]:g}), so {purpose} is not possible.")


def all_equal(lowest: Any, highest: Any) -> Any:
    """Return whether the lowest and highest value are equal but for rounding. It takes arrays too."""
    return (highest - lowest <= 1e-13 * abs(lowest)) | (highest - lowest <= 1e-60)


def lowest_possible_estimate(lowest: float, nil: float | None) -> float:
    """Return the floor under all estimates: the nil value, or zero for a sample with no negative value."""
    return max(-math.inf if nil is None else nil, 0.0 if lowest >= 0 else -math.inf)


def summarise(values: Sequence[float]) -> SampleStatistics:
    """Compute descriptive statistics, with n−1 in the standard deviation and an adjusted skewness."""
    n = len(values)
    if n == 0:
        return SampleStatistics(0)
    mean = statistics.fmean(values)
    sd = skew = None
    if n > 1:
        spread = max(values) > min(values)
        sd = math.sqrt(math.fsum((v - mean) ** 2 for v in values) / (n - 1)) if spread else 0.0
    if n > 2 and sd:
        skew = n / ((n - 1) * (n - 2)) * math.fsum(((v - mean) / sd) ** 3 for v in values)
    return SampleStatistics(n, mean, sd, skew, min(values), statistics.median(values), max(values))
