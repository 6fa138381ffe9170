"""Real recording gauges, each reduced to its daily maxima, to test the inference of short durations."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from rainbow_tui.analyses.idf.maxima import DurationMaxima
from rainbow_tui.analyses.idf.recording_gauge import recording_gauge
from rainbow_tui.analyses.idf.shapes import infer_depth
from rainbow_tui.engine.frequency.design_estimates import design_estimates, design_fit
from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series, fill_years

DURATIONS = (5, 10, 15, 30, 60, 120, 180, 360, 720)
PERIODS = (2, 10, 25, 100)
FEWEST_YEARS = 20
HERSHFIELD = 1.13


def series_of(column):
    return Series(*fill_years(column.dropna().items()), unit="mm", statistic="max")


def recommended_depths(column):
    sample, request = select_sample(series_of(column), Selection()), Request(return_periods=PERIODS)
    return dict(zip(PERIODS, design_estimates(sample, design_fit(sample, "max"), request), strict=True))


@dataclass(eq=False)
class ReferenceGauge:
    name: str
    place: tuple
    maxima: pd.DataFrame
    """A column for each duration in minutes."""
    daily: pd.Series

    @cached_property
    def day(self):
        """What a daily gauge would give for 24 hours."""
        depths = recommended_depths(self.daily)
        return {period: each.converted(lambda value: HERSHFIELD * value) for period, each in depths.items()}

    @cached_property
    def own(self):
        columns = {minutes: self.maxima[minutes] for minutes in DURATIONS if minutes in self.maxima}
        return {
            minutes: recommended_depths(each)
            for minutes, each in columns.items()
            if each.count() >= FEWEST_YEARS
        }

    @cached_property
    def ratio(self):
        hour, day = self.maxima[[60, 1440]].dropna().mean()
        return hour / day

    @property
    def yearly_ratio_error(self):
        both = self.maxima[[60, 1440]].dropna()
        return np.std(both[60] / both[60].mean() - both[1440] / both[1440].mean())

    @cached_property
    def shape(self):
        columns = {minutes: series_of(each) for minutes, each in self.maxima.items() if each.count()}
        return recording_gauge(DurationMaxima(columns, None), self.name).shape


def read_gauges(folder, held_out):
    """Every second gauge with enough years, by country and name."""
    gauges = []
    for country in ("canada", "us"):
        table = pd.read_csv(folder / f"durations-{country}.csv.gz", dtype={"station": str}, index_col="year")
        for name, rows in table.groupby("station"):
            maxima = rows.filter(like="min").rename(columns=lambda heading: int(heading[:-3])).loc[:, :1440]
            if country == "us":
                # These are totals of clock hours, which Weiss's formula takes to true maxima.
                maxima, daily = maxima * maxima.columns / (maxima.columns - 60 / 8), rows.fixed_day
            else:
                # These have no fixed days, so the step from a day to 24 hours is not tested on them.
                daily = maxima[1440] / HERSHFIELD
            if maxima[1440].count() >= FEWEST_YEARS:
                gauges.append(ReferenceGauge(name, (rows.lat.iloc[0], rows.lon.iloc[0]), maxima, daily))
    return gauges[int(held_out) :: 2]


def nearest_gauges(gauges):
    """For each gauge, the nearest other one and its distance in km."""
    latitude, longitude = np.radians([gauge.place for gauge in gauges]).T
    points = np.c_[
        np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)
    ]
    distances = 6371 * np.linalg.norm(points[:, None] - points, axis=2)
    np.fill_diagonal(distances, np.inf)
    return {gauge: (gauges[row.argmin()], row.min()) for gauge, row in zip(gauges, distances, strict=True)}


def compare(gauges, minutes, period, shape_of):
    """Rows of the gauges' own depths, the inferred ones, and their lower and upper limits."""
    found = []
    for gauge in gauges:
        if minutes in gauge.own:
            depth = infer_depth(shape_of(gauge), gauge.day[period], 1440, minutes, 95)
            found.append((gauge.own[minutes][period].value, depth.value, depth.lower, depth.upper))
    return np.array(found).T


class Scores(NamedTuple):
    """All but the width are in percent."""

    within_a_fifth: float
    median_error: float
    coverage: float
    width: float


def scores(gauges, minutes, period, shape_of):
    own, inferred, lower, upper = compare(gauges, minutes, period, shape_of)
    errors = 100 * (inferred / own - 1)
    covered = (lower <= own) & (own <= upper)
    return Scores(
        100 * np.mean(abs(errors) <= 20), np.median(errors), 100 * covered.mean(), np.median(upper / lower)
    )
