"""The series with its moving quantiles, and the probability plot of the residuals."""

import numpy as np

from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.model import YEAR
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.distributions.base import NO_SHAPE
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Axis, Chart, Layer
from rainbow_tui.views.yearly.series import YEAR_AXIS, pairs_layer, value_title

_MOST_YEARS = 200


def _thinned(years: list[int]) -> list[int]:
    return [*years[: -1 : 1 + len(years) // _MOST_YEARS], years[-1]]


def moving_chart(trend: Trend) -> Chart:
    sample, last, headline = trend.sample, trend.sample.years[-1], trend.headline
    years = _thinned(list(trend.years))
    layers = [pairs_layer("value", list(zip(sample.years, sample.values, strict=True)))]
    levels = {0.5: "median"} | {headline.exceedance_percent / 100: estimate_name(headline)}
    for style, (exceedance, label) in enumerate(levels.items(), 1):
        values = trend.moving_value(years, exceedance, recorded=True)
        layers.append(array_layer("line", label, np.array(years), values, style))
    if trend.life[-1] > last:
        ahead = _thinned(list(range(last + 1, trend.life[-1] + 1)))
        for exceedance in levels:
            label = "assumed" if exceedance == 0.5 else ""
            layers.append(
                array_layer("line", label, np.array(ahead), trend.moving_value(ahead, exceedance), 3)
            )
    return Chart(
        "The series and its moving values", YEAR_AXIS, Axis(value_title(sample.series)), tuple(layers)
    )


def residual_chart(trend: Trend) -> Chart:
    """With the change taken out, a GEV's values are standard Gumbel, and a normal's standard normal."""
    fitted = trend.choice.recommended
    paper = DISTRIBUTIONS["gumbel" if fitted.model.distribution.for_extremes else "normal"]
    positions = 1 - POSITIONS["gringorten"].exceedance(len(fitted.model.terms[YEAR]))
    expected = paper.variate.quantile(positions, NO_SHAPE)
    found = paper.variate.quantile(np.clip(np.sort(trend.residual_probabilities), 1e-15, 1 - 1e-15), NO_SHAPE)
    ends = expected[[0, -1]].tolist()
    layers = array_layer("points", "years", expected, found), Layer("line", "a perfect fit", ends, ends, 1)
    return Chart(
        "Probability plot of the residuals", Axis(f"Expected {paper.label} variate"), Axis("Residual"), layers
    )
