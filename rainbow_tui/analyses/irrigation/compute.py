"""Compute the irrigation chart: the days between applications, for each decade and weather condition.

An application refills the root zone, which then loses Kc × ET0 and gains the effective rain each day. The
next is due when the loss equals the net depth. Surplus rain drains: it is not kept for a later decade.
"""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby
from statistics import fmean

import numpy as np

from rainbow_tui.analyses.irrigation.climate import CONDITIONS, ClimateLevels
from rainbow_tui.analyses.irrigation.crops import STAGES, Crop, CropPractice
from rainbow_tui.engine.dated.periods import DayRange
from rainbow_tui.engine.dated.record import step_numbers
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.numerics.arrays import Array

_COMMON_YEAR = 2001
_FEWEST_SEASONS = 5
_NORMAL = [each.name for each in CONDITIONS].index("normal")

_NO_GOOD_MODEL = NoticeType(
    "doubtful_fit",
    "caution",
    "No model fits some decades well",
    "No model fits rain or ET0 well in {decades}; the closest was used.",
)
_APPLICATION_TOO_SMALL = NoticeType(
    "application_too_small",
    "grave",
    "One application a day is not enough",
    "One application a day is not enough at the peak, which needs {needed:.1f} mm.",
)


@frozen()
class WaterBalance:
    """This is the water balance under one weather condition, in mm a day."""

    eto: float
    rain: float
    deficit: float
    """The deficit is the crop's demand less the effective rain, or 0."""
    interval: int | None
    """The interval is in days, rounded down. It is None where rain meets the demand."""


@frozen()
class SeasonDecade:
    """This is the part of a ten-day period that lies in the growing season."""

    index: int
    """This is the decade's place in the year, from 0 to 35."""
    years_after_planting: int
    """This is 1 once the season has passed New Year."""
    span: DayRange
    days: int
    stage: str
    kc: float
    balances: tuple[WaterBalance, ...]
    """The balances are in the order of CONDITIONS."""


@frozen()
class IrrigationChart:
    practice: CropPractice
    rain: ClimateLevels
    eto: ClimateLevels
    decades: tuple[SeasonDecade, ...]
    gross_need: tuple[float, ...]
    """The whole season's needs are in mm, in the order of CONDITIONS."""
    recorded_seasons: int
    """The need rests on this many recorded seasons. With 0, it is the sum of the chart's decades."""
    warnings: tuple[Notice, ...]


def daily_kc(crop: Crop) -> list[float]:
    """Return each day's crop coefficient by equation 66 of FAO-56: level, rising, level, then falling."""
    ends = np.cumsum(crop.stages)
    initial, middle, final = crop.kc
    return list(np.interp(np.arange(1, ends[-1] + 1), ends, [initial, middle, middle, final]).tolist())


def irrigation_chart(rain: ClimateLevels, eto: ClimateLevels, practice: CropPractice) -> IrrigationChart:
    """Compute the days between irrigations for each decade of a crop's season and each weather condition."""
    kc = daily_kc(practice.crop)
    stages = [name for name, days in zip(STAGES, practice.crop.stages, strict=True) for _ in range(int(days))]
    dates = [date(_COMMON_YEAR, *practice.planting_day) + timedelta(day) for day in range(len(kc))]
    indices = (step_numbers(np.array(dates, "M8[m]"), "decade") % 36).tolist()
    decades = []
    for index, group in groupby(range(len(kc)), lambda day: indices[day]):
        days = list(group)
        first, last = dates[days[0]], dates[days[-1]]
        span = DayRange((first.month, first.day), (last.month, last.day))
        if any(map(math.isnan, (*rain.daily[index], *eto.daily[index]))):
            raise RainbowError(
                f"The record has too few complete years for {span.label}, which the crop needs."
            )
        mean_kc = fmean(kc[day] for day in days)
        balances = tuple(
            _daily_water_balance(mean_kc, *levels, practice)
            for levels in zip(eto.daily[index], rain.daily[index], strict=True)
        )
        stage = stages[days[len(days) // 2]]
        decades.append(
            SeasonDecade(index, first.year - _COMMON_YEAR, span, len(days), stage, mean_kc, balances)
        )

    season = DayRange(decades[0].span.first, decades[-1].span.last)
    warnings = [*rain.warnings_in(season), *eto.warnings_in(season)]
    if doubtful := [decade.span.label for decade in decades if decade.index in rain.doubtful | eto.doubtful]:
        warnings.append(_NO_GOOD_MODEL(decades=", ".join(doubtful)))
    balances = tuple(balance for decade in decades for balance in decade.balances)
    if any(balance.interval == 0 for balance in balances):
        needed = max(balance.deficit for balance in balances) / practice.efficiency * 100
        warnings.append(_APPLICATION_TOO_SMALL(needed=needed))
    need, seasons = _season_need(rain, eto, decades, practice)
    return IrrigationChart(practice, rain, eto, tuple(decades), need, seasons, tuple(warnings))


def _daily_water_balance(kc: float, eto: float, rain: float, practice: CropPractice) -> WaterBalance:
    deficit = kc * eto - rain * practice.effective_rain / 100
    if deficit <= 1e-9:
        return WaterBalance(eto, rain, 0.0, None)
    return WaterBalance(eto, rain, deficit, math.floor(practice.net_depth / deficit + 1e-9))


def _season_need(
    rain: ClimateLevels, eto: ClimateLevels, decades: Sequence[SeasonDecade], practice: CropPractice
) -> tuple[tuple[float, ...], int]:
    """Return a whole season's water need from the balance of each recorded year, and the number of years.

    No season is dry, or wet, in all its decades, so their sum serves only where there are no years.
    """
    days, kc = np.array([each.days for each in decades]), np.array([each.kc for each in decades])
    indices = [each.index for each in decades]

    def gross_water_need(eto: Array, rain: Array | float) -> Array:
        deficits = np.maximum(kc * eto - rain * practice.effective_rain / 100, 0)
        return np.asarray(deficits @ days / (practice.efficiency / 100))

    eto_levels, rain_levels = (np.array(levels.daily)[indices].T for levels in (eto, rain))
    rains, etos = _recorded_seasons(rain, decades), _recorded_seasons(eto, decades)
    if len(rains) < _FEWEST_SEASONS:
        return tuple(gross_water_need(eto_levels, rain_levels).tolist()), 0
    years = sorted(rains.keys() & etos.keys())
    # ET0 varies far less than rain, so a few years of it must not cut a long record of rain short.
    if len(years) < min(len(rains), 20):
        years = sorted(rains)
    demand = np.array([etos.get(year, eto_levels[_NORMAL]) for year in years])
    with_rain = gross_water_need(demand, np.array([rains[year] for year in years]))
    without = gross_water_need(np.array(list(etos.values())) if len(etos) >= _FEWEST_SEASONS else demand, 0.0)
    needs = (
        # The need is high where the rain is low.
        np.percentile(with_rain, each.rain, method="weibull")
        if each.rain
        else np.percentile(without, 100 - each.eto, method="weibull")
        for each in CONDITIONS
    )
    return tuple(map(float, needs)), len(years)


def _recorded_seasons(levels: ClimateLevels, decades: Sequence[SeasonDecade]) -> dict[int, Array]:
    """Return the recorded mm a day of each decade, for each year of planting whose season is complete."""
    if not levels.recorded:
        return {}
    recorded = [(levels.recorded[each.index], each.years_after_planting) for each in decades]
    rows = {
        year: np.array([by_year.get(year + offset, np.nan) for by_year, offset in recorded])
        for year in levels.recorded[decades[0].index]
    }
    return {year: row for year, row in rows.items() if not np.isnan(row).any()}
