"""Find the rain and ET0 of each decade under four weather conditions, from a record or monthly means."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from rainbow_tui.analyses.dependable.compute import YearDivision, dependable_values, estimate_at
from rainbow_tui.analyses.dependable.period_values import misfit_ratio
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.derivation import Derivation, Quantity
from rainbow_tui.engine.dated.periods import MONTH_LENGTHS, PARTS_OF_YEAR, DayRange
from rainbow_tui.engine.dated.record import Record, with_assumed_quantity
from rainbow_tui.engine.dated.units import MILLIMETRES
from rainbow_tui.engine.dated.windows import find_year_windows, warnings_within_windows
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType, with_subject
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.findings import warnings_for_years
from rainbow_tui.engine.yearly.series import format_year_ranges

T = TypeVar("T")

# No month averages more ET0 than this many mm a day, and every climate has a month with more mm in all.
_HIGHEST_DAILY_ETO = 20
_WETTEST_MONTH = 10_000
_DAYS_IN_MONTHS = (31, 28, *MONTH_LENGTHS[2:])

_TYPED_RAIN = NoticeType(
    "typed_means",
    "caution",
    "Typed rain says nothing of how years differ",
    "Typed rain says nothing of how years differ: normal and wet take it as it is, and dry takes the FAO "
    "formula for dependable rain. A record gives a safer chart.",
)
_TYPED_ETO = NoticeType(
    "typed_means",
    "caution",
    "Typed ET0 is the same in all weather",
    "Typed ET0 is the same under all four conditions, so a hot spell needs more than shown.",
)
_NO_UNIT = NoticeType(
    "assumed_unit",
    "caution",
    "The record is taken to be in mm",
    "The record names no unit and is taken to be in mm. If it is not, give its unit.",
)
_MONTHLY = NoticeType(
    "monthly_record",
    "caution",
    "A monthly record makes the season's need too low",
    "The record is monthly, and months vary less than decades: the conditions lie closer together than they "
    "should, and the season's need is too low.",
)


@frozen()
class WeatherCondition:
    name: str
    label: str
    eto: float
    """This and `rain` are exceedances in percent."""
    rain: float | None
    """None means that no rain falls."""


CONDITIONS = (
    WeatherCondition("hot_dry", "Hot and dry", 20, None),
    WeatherCondition("dry", "Dry", 40, 80),
    WeatherCondition("normal", "Normal", 50, 50),
    WeatherCondition("wet", "Wet", 60, 20),
)
"""These are the conditions of table 10 of Raes (2004)."""


@frozen()
class ClimateLevels:
    """This holds the rain, or the ET0, of each ten-day period under each weather condition."""

    daily: tuple[tuple[float, ...], ...]
    """These are mm a day, or NaN if unknown: a row for each of 36 decades, a column for each condition."""
    source: str
    warnings: tuple[Notice, ...] = ()
    doubtful: frozenset[int] = frozenset()
    """No model fitted these decades well."""
    recorded: tuple[Mapping[int, float], ...] = ()
    """For each decade, this holds the mm a day of every year in use. It is empty for typed means."""
    record: Record | None = None
    sample: SampleToCheck | None = None
    """These are the yearly totals of the record, for the shared checks."""

    def warnings_in(self, season: DayRange) -> tuple[Notice, ...]:
        """Return the warnings, keeping only the suspect values in the crop's season and the years in use."""
        if self.record is None or self.sample is None:
            return self.warnings
        months = Derivation(days=season).months_touched
        period = Derivation(days=season) if isinstance(self.record.step, int) else Derivation(months=months)
        # A season across New Year is named for its second year, while its first decades are of the first.
        years = {year for each in self.recorded for year in each}
        if season.first > season.last:
            years |= {year + 1 for year in years}
        in_season = warnings_within_windows(self.warnings, find_year_windows(self.record, period))
        return tuple(with_subject(self.sample.name, each) for each in warnings_for_years(in_season, years))


def rain_levels(
    rain: Record | Sequence[float], selection: Selection, max_missing: float | None = None
) -> ClimateLevels:
    """Find each decade's daily rain under each weather condition, from a record or twelve monthly means."""
    if isinstance(rain, Record):
        return _levels_from_record(rain, "rain", selection, max_missing)
    _check_monthly_values(rain, "rain", _WETTEST_MONTH)
    monthly = [
        # This is the FAO formula for rain that is dependable four years in five (Smith 1992).
        tuple(mm / days for mm in (0, max(0, 0.6 * mean - 10, 0.8 * mean - 24), mean, mean))
        for mean, days in zip(rain, _DAYS_IN_MONTHS, strict=True)
    ]
    return ClimateLevels(_months_to_decades(monthly), "typed, in mm a month", warnings=(_TYPED_RAIN(),))


def eto_levels(
    eto: Record | Sequence[float], selection: Selection, max_missing: float | None = None
) -> ClimateLevels:
    """Find each decade's daily ET0 under each weather condition, from a record or twelve monthly means."""
    if isinstance(eto, Record):
        selection = replace(selection, nil=None)  # A nil value is meant for the rain.
        levels = _levels_from_record(eto, "evaporation", selection, max_missing)
        if (highest := max(row[2] for row in levels.daily if not math.isnan(row[2]))) > _HIGHEST_DAILY_ETO:
            raise RainbowError(
                f"The ET0 record reaches {highest:.0f} mm a day in a normal year. Check its unit."
            )
        return levels
    _check_monthly_values(eto, "ET0", 31 * _HIGHEST_DAILY_ETO)
    totals = max(eto) > _HIGHEST_DAILY_ETO
    if totals and sum(value > _HIGHEST_DAILY_ETO for value in eto) < 4:
        raise RainbowError(
            f"An ET0 of {max(eto):g} is too high for mm a day, and the others are too low for mm a month."
        )
    daily = [mm / days for mm, days in zip(eto, _DAYS_IN_MONTHS, strict=True)] if totals else eto
    monthly = [(float(mm),) * len(CONDITIONS) for mm in daily]
    source = f"typed, in mm a {'month' if totals else 'day'}"
    return ClimateLevels(_months_to_decades(monthly), source, warnings=(_TYPED_ETO(),))


def _check_monthly_values(values: Sequence[float], what: str, highest: float) -> None:
    if len(values) != 12:
        raise RainbowError(f"Give 12 values of {what}, January to December, not {len(values)}.")
    for value in values:
        if not 0 <= value <= highest:
            raise RainbowError(f"A month's {what} must lie between 0 and {highest:,} mm, not {value:g}.")


def _mean_length_in_days(days: DayRange) -> float:
    last_day = 28.25 if days.last == (2, 29) else days.last[1]
    return last_day - days.first[1] + 1


def _months_to_decades(monthly: Iterable[T]) -> tuple[T, ...]:
    """Repeat each month's item three times, once for each of its ten-day periods."""
    return tuple(each for each in monthly for _ in range(3))


def _millimetres_per_unit(unit: str, what: str) -> float:
    match = re.fullmatch(r"(\d*\.?\d+)? ?([a-z]*)(?:/(?:day|d))?", unit.strip().lower())
    if not match or (match[2] or "mm") not in MILLIMETRES:
        raise RainbowError(f"The {what} record is in {unit}, which is not a depth such as mm or in.")
    return float(match[1] or 1) * float(MILLIMETRES[match[2] or "mm"])


def _levels_from_record(
    record: Record, quantity: Quantity, selection: Selection, max_missing: float | None
) -> ClimateLevels:
    """Estimate each decade's daily rain or ET0 under each weather condition from a dated record."""
    what = "rain" if quantity == "rain" else "ET0"
    percents = [each.rain if quantity == "rain" else each.eto for each in CONDITIONS]
    record = with_assumed_quantity(record, quantity)
    if record.quantity != quantity:
        raise RainbowError(
            f"The record given for {what} holds {record.quantity} values. Choose another column or file."
        )
    factor = _millimetres_per_unit(record.unit, what)
    request = Request(tuple(percent for percent in percents if percent), resamples=0)
    division = YearDivision(derivation=Derivation("total", max_missing=max_missing))
    result = dependable_values(record, division, Settings(selection, Model(), request))
    periods = tuple(zip(result.periods, map(_mean_length_in_days, PARTS_OF_YEAR[result.step]), strict=True))
    warnings = list(result.warnings) if record.unit else [_NO_UNIT(), *result.warnings]
    if result.step == "month":
        periods = _months_to_decades(periods)
        warnings.append(_MONTHLY())
    daily, recorded, doubtful = [], [], set()
    for index, (period, days) in enumerate(periods):
        totals = [
            result.reliable_value(estimate_at(period, percent)) if percent else 0.0 for percent in percents
        ]
        daily.append(tuple(total * factor / days for total in totals))
        by_year = dict.fromkeys(period.sample.years, 0.0) | dict(period.sample.non_nil)
        recorded.append({year: total * factor / days for year, total in by_year.items()})
        if period.analysis and misfit_ratio(period.analysis) > 1:
            doubtful.add(index)
    years = [year for period in result.periods for year in period.sample.years]
    source = f"record of {min(years)}-{max(years)}"
    if selection.exclude:
        source += f" without {format_year_ranges(selection.exclude)}"
    if result.year.nil:
        source += f", nil ≤ {result.year.nil:g}"
    sample = SampleToCheck(result.year, request.seed, "Rain" if quantity == "rain" else "ET0")
    return ClimateLevels(
        tuple(daily), source, tuple(warnings), frozenset(doubtful), tuple(recorded), record, sample
    )
