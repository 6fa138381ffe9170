"""The charts of a trend analysis: the series with its moving quantiles, and the residuals."""

import numpy as np

from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.model import YEAR
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.distributions.base import NO_SHAPE
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Axis, Chart, Layer
from rainbow_tui.views.yearly.series import YEAR_AXIS, points_layer, value_title

_MOST_YEARS = 200


def _thin_years(years: list[int]) -> list[int]:
    """Keep few enough evenly spaced years to draw, and always the last."""
    return [*years[: -1 : 1 + len(years) // _MOST_YEARS], years[-1]]


def moving_quantiles_chart(trend: Trend) -> Chart:
    """Chart the series with its median and leading design value as they change over the years."""
    sample, last, headline = trend.sample, trend.sample.years[-1], trend.headline
    years = _thin_years(list(trend.years))
    layers = [points_layer("value", list(zip(sample.years, sample.values, strict=True)))]
    levels = {0.5: "median"} | {headline.exceedance_percent / 100: estimate_name(headline)}
    for style, (exceedance, label) in enumerate(levels.items(), 1):
        values = trend.moving_value(years, exceedance, recorded=True)
        layers.append(array_layer("line", label, np.array(years), values, style))
    if trend.life[-1] > last:
        ahead = _thin_years(list(range(last + 1, trend.life[-1] + 1)))
        for exceedance in levels:
            values = trend.moving_value(ahead, exceedance)
            layers.append(
                array_layer("line", "assumed" if exceedance == 0.5 else "", np.array(ahead), values, 3)
            )
    y = Axis(value_title(sample.series))
    return Chart("The series and its moving values", YEAR_AXIS, y, tuple(layers))


def residual_chart(trend: Trend) -> Chart:
    """Draw the probability plot of the residuals, which are standard Gumbel for a GEV, or else normal."""
    fitted = trend.choice.recommended
    paper = DISTRIBUTIONS["gumbel" if fitted.model.distribution.for_extremes else "normal"]
    positions = 1 - POSITIONS["gringorten"].exceedance(len(fitted.model.terms[YEAR]))
    expected = paper.variate.quantile(positions, NO_SHAPE)
    actual = paper.variate.quantile(
        np.clip(np.sort(trend.residual_probabilities), 1e-15, 1 - 1e-15), NO_SHAPE
    )
    ends = expected[[0, -1]].tolist()
    layers = array_layer("points", "years", expected, actual), Layer("line", "a perfect fit", ends, ends, 1)
    x = Axis(f"Expected {paper.label} variate")
    return Chart("Probability plot of the residuals", x, Axis("Residual"), layers)
