"""The irrigation chart: days between applications, for each decade and weather condition.

An application refills the root zone, which then loses Kc × ET0 and gains the effective rain each day.
The next is due when the loss equals the net depth. Surplus rain drains: it is not kept for a later decade.
"""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from statistics import fmean

import numpy as np

from rainbow_tui.analyses.irrigation.climate import Levels
from rainbow_tui.analyses.irrigation.crops import STAGES, Crop, Practice
from rainbow_tui.analyses.irrigation.season import SeasonNeed, Stretch, season_need
from rainbow_tui.engine.dated.periods import Days
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import Notice, NoticeType

_COMMON_YEAR = 2001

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


@dataclass(frozen=True)
class Balance:
    """In mm a day, under one condition."""

    eto: float
    rain: float
    deficit: float
    """Crop demand less effective rain, or 0."""
    interval: int | None
    """In days, rounded down. None: rain meets the demand."""


@dataclass(frozen=True)
class Decade:
    """The part of a decade that lies in the growing season."""

    span: Days
    days: int
    stage: str
    kc: float
    balances: tuple[Balance, ...]
    """In the order of CONDITIONS."""


@dataclass(frozen=True)
class IrrigationChart:
    practice: Practice
    rain: Levels
    eto: Levels
    decades: tuple[Decade, ...]
    need: SeasonNeed
    warnings: tuple[Notice, ...]


def daily_kc(crop: Crop) -> list[float]:
    """Equation 66 of FAO-56: level, rising, level, then falling in a straight line."""
    ends = np.cumsum(crop.stages)
    initial, middle, final = crop.kc
    return list(np.interp(np.arange(1, ends[-1] + 1), ends, [initial, middle, middle, final]).tolist())


def irrigation_chart(rain: Levels, eto: Levels, practice: Practice) -> IrrigationChart:
    kc = daily_kc(practice.crop)
    stages = [name for name, days in zip(STAGES, practice.crop.stages, strict=True) for _ in range(int(days))]
    dates = [date(_COMMON_YEAR, *practice.planting_day) + timedelta(day) for day in range(len(kc))]
    decades, stretches, doubtful = [], [], []
    for index, group in groupby(range(len(kc)), lambda day: _decade_index(dates[day])):
        days = list(group)
        first, last = dates[days[0]], dates[days[-1]]
        span = Days((first.month, first.day), (last.month, last.day))
        if any(map(math.isnan, (*rain.daily[index], *eto.daily[index]))):
            raise RainbowError(
                f"The record has too few complete years for {span.label}, which the crop needs."
            )
        mean_kc = fmean(kc[day] for day in days)
        balances = tuple(
            _balance(mean_kc, *levels, practice)
            for levels in zip(eto.daily[index], rain.daily[index], strict=True)
        )
        decades.append(Decade(span, len(days), stages[days[len(days) // 2]], mean_kc, balances))
        stretches.append(Stretch(index, first.year - _COMMON_YEAR, len(days), mean_kc))
        doubtful += [span.label] * (index in rain.doubtful | eto.doubtful)

    season = Days(decades[0].span.first, decades[-1].span.last)
    warnings = [*rain.warnings_in(season), *eto.warnings_in(season)]
    if doubtful:
        warnings.append(_NO_GOOD_MODEL(decades=", ".join(doubtful)))
    balances = tuple(balance for decade in decades for balance in decade.balances)
    if any(balance.interval == 0 for balance in balances):
        needed = max(balance.deficit for balance in balances) / practice.efficiency * 100
        warnings.append(_APPLICATION_TOO_SMALL(needed=needed))
    need = season_need(rain, eto, stretches, practice)
    return IrrigationChart(practice, rain, eto, tuple(decades), need, tuple(warnings))


def _decade_index(day: date) -> int:
    return 3 * (day.month - 1) + min((day.day - 1) // 10, 2)


def _balance(kc: float, eto: float, rain: float, practice: Practice) -> Balance:
    deficit = kc * eto - rain * practice.effective_rain / 100
    if deficit <= 1e-9:
        return Balance(eto, rain, 0.0, None)
    return Balance(eto, rain, deficit, math.floor(practice.net_depth / deficit + 1e-9))
