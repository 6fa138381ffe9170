"""The charts of a trend analysis."""

import math

import numpy as np

from rainbow_tui.analyses.trend import verdict
from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.compute_model import YEAR
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.distributions.base import NO_SHAPE
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.frequency.charts import interval_band
from rainbow_tui.views.page.axes import answer_layer, array_layer, curve_layer, value_axis
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Reading
from rainbow_tui.views.page.numbers import number
from rainbow_tui.views.yearly.series import YEAR_AXIS, points_layer, value_title, yearly_readings

_MOST_YEARS = 200
_ASSUMED_STYLE = 3


def _thin_years(years: list[int]) -> list[int]:
    """Keep few enough evenly spaced years to draw, and always the last."""
    return [*years[: -1 : 1 + len(years) // _MOST_YEARS], years[-1]]


def _moving_value_layers(trend: Trend, label: str, like: Estimate, style: int) -> list[Layer]:
    """Draw one estimate through the recorded years, and in another style through those that are assumed."""
    estimates, readings = _estimates_and_readings(trend, list(trend.years), label, like, recorded=True)
    curve, is_headline = curve_layer(label, readings, style), like is trend.headline_estimate
    layers = [curve]
    if future := list(range(trend.sample.years[-1] + 1, trend.lifetime_years[-1] + 1)):
        more, ahead = _estimates_and_readings(trend, future, label, like, recorded=False)
        estimates, readings = (*estimates, *more), [*readings, *ahead]
        # The cursor runs on from the recorded years, so the assumed ones are no curve of their own to it.
        assumed = curve_layer("assumed" if is_headline else "", ahead, _ASSUMED_STYLE).with_readings(())
        layers = [curve.with_readings(readings), assumed]
    if is_headline and trend.request.resamples:
        lower, upper = np.array([(each.lower, each.upper) for each in estimates]).T
        layers.append(interval_band(trend.request, np.array([each.x for each in readings]), lower, upper))
    return layers


def _estimates_and_readings(
    trend: Trend, years: list[int], label: str, like: Estimate, *, recorded: bool
) -> tuple[tuple[Estimate, ...], list[Reading]]:
    years = _thin_years(years)
    terms, presenter = trend.terms(years, recorded=recorded), verdict.trend_presenter(trend)
    names = [f"{year}, {label}" for year in years]
    if covariate := trend.followed_covariate:
        # A year's own covariate may differ from the one that the verdict is for.
        values = zip(years, terms[covariate.name].tolist(), strict=True)
        names = [f"{year} ({covariate.name} {number(value)}), {label}" for year, value in values]
    estimates = trend.estimates_by_year(terms, like)
    texts = map(presenter.reading_text, names, estimates)
    return estimates, list(map(Reading, years, (each.value for each in estimates), texts))


def quantiles_chart(trend: Trend) -> Chart:
    """Chart the series with its median and leading design value as they change over the years."""
    sample, headline = trend.sample, trend.headline_estimate
    pairs = list(zip(sample.years, sample.values, strict=True))
    layers = [points_layer("value", pairs).with_readings(yearly_readings(pairs, sample.series.unit))]
    if headline.exceedance_percent != 50:
        layers += _moving_value_layers(trend, "median", Estimate(50, 2, math.nan), 1)
    layers += _moving_value_layers(trend, estimate_name(headline), headline, 2)
    layers.append(
        answer_layer(trend.year, headline.value, verdict.trend_presenter(trend).value_text(headline), 2)
    )
    y = value_axis(value_title(sample.series), layers)
    return Chart("The series and its moving values", YEAR_AXIS, y, tuple(layers))


def residual_chart(trend: Trend) -> Chart:
    """Draw the probability plot of the residuals, which are standard Gumbel for a GEV, or else normal."""
    fitted = trend.choice.recommended
    paper = DISTRIBUTIONS["gumbel" if fitted.model.distribution.for_extremes else "normal"]
    positions = 1 - POSITIONS["gringorten"].exceedance(len(fitted.model.terms[YEAR]))
    expected = paper.variate.quantile(positions, NO_SHAPE)
    ranked = np.clip(np.sort(trend.residual_probabilities), 1e-15, 1 - 1e-15)
    actual = paper.variate.quantile(ranked, NO_SHAPE)
    ends = expected[[0, -1]].tolist()
    years = np.array(trend.years)[np.argsort(trend.residual_probabilities)]
    readings = (
        Reading(x, y, f"{year}: residual {number(y, 2)}, against {number(x, 2)} for its rank")
        for year, x, y in zip(years, expected, actual, strict=True)
    )
    points = array_layer("points", "years", expected, actual).with_readings(readings)
    layers = points, Layer("line", "a perfect fit", ends, ends, 1)
    x = Axis(f"Expected {paper.label} variate")
    return Chart("Probability plot of the residuals", x, Axis("Residual"), layers)
