"""The water that a crop needs in a whole season, from the balance run on each recorded year."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.irrigation.climate import CONDITIONS, Levels
from rainbow_tui.analyses.irrigation.crops import Practice
from rainbow_tui.engine.numerics.arrays import Array

FEWEST_SEASONS = 5
_NORMAL = [each.name for each in CONDITIONS].index("normal")


class Stretch(NamedTuple):
    """The days of a season that lie in one decade."""

    decade: int
    """From 0 to 35."""
    years_on: int
    """1 once the season has passed New Year."""
    days: int
    kc: float


class SeasonNeed(NamedTuple):
    gross: tuple[float, ...]
    """In mm, in the order of CONDITIONS."""
    seasons: int
    """How many recorded seasons it rests on. 0: it is the sum of the chart's decades."""


def season_need(rain: Levels, eto: Levels, stretches: Sequence[Stretch], practice: Practice) -> SeasonNeed:
    """No season is dry, or wet, in all its decades, so their sum serves only where there are no years."""
    decades, _, days, kc = map(np.array, zip(*stretches, strict=True))

    def gross(eto: Array, rain: Array | float) -> Array:
        deficits = np.maximum(kc * eto - rain * practice.effective_rain / 100, 0)
        return np.asarray(deficits @ days / (practice.efficiency / 100))

    eto_levels, rain_levels = (np.array(levels.daily)[decades].T for levels in (eto, rain))
    rains, etos = _seasons(rain, stretches), _seasons(eto, stretches)
    if len(rains) < FEWEST_SEASONS:
        return SeasonNeed(tuple(gross(eto_levels, rain_levels).tolist()), 0)
    years = sorted(rains.keys() & etos.keys())
    # ET0 varies far less than rain, so a few years of it must not cut a long record of rain short.
    if len(years) < min(len(rains), 20):
        years = sorted(rains)
    demand = np.array([etos.get(year, eto_levels[_NORMAL]) for year in years])
    with_rain, without = gross(demand, np.array([rains[year] for year in years])), gross(demand, 0.0)
    if len(etos) >= FEWEST_SEASONS:
        without = gross(np.array(list(etos.values())), 0.0)
    needs = (
        # The need is high where the rain is low.
        np.percentile(with_rain, each.rain, method="weibull")
        if each.rain
        else np.percentile(without, 100 - each.eto, method="weibull")
        for each in CONDITIONS
    )
    return SeasonNeed(tuple(map(float, needs)), len(years))


def _seasons(levels: Levels, stretches: Sequence[Stretch]) -> dict[int, Array]:
    """For each year of planting whose season is complete, the mm a day of each stretch."""
    if not levels.recorded:
        return {}
    rows = {
        year: np.array([levels.recorded[each.decade].get(year + each.years_on, np.nan) for each in stretches])
        for year in levels.recorded[stretches[0].decade]
    }
    return {year: row for year, row in rows.items() if not np.isnan(row).any()}
