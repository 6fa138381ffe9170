"""The charts of a regional analysis."""

from collections.abc import Iterable

import numpy as np

from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate, return_period_of
from rainbow_tui.engine.frequency.simulation import interval_of
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.frequency.ratio_diagram import distribution_layer, sample_readings
from rainbow_tui.views.page.axes import answer_layer, array_layer, return_period_axis
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Reading
from rainbow_tui.views.page.numbers import capitalised

_CURVE_POINTS = 40
_MARGIN = 0.02


def lmoment_ratio_chart(region: Region, candidates: Iterable[str]) -> Chart:
    discordant, regional = region.discordant_sites, region.measures.ratios
    groups = {
        "stations": [site.ratios for site in region.sites if site not in discordant],
        "discordant": [site.ratios for site in discordant],
        "region": [regional],
    }
    layers = [
        Layer("points", label, [r.l_skewness for r in group], [r.l_kurtosis for r in group], style)
        for style, (label, group) in enumerate(groups.items())
        if group
    ]
    places = {site.name: (site.ratios.l_skewness, site.ratios.l_kurtosis) for site in region.sites}
    layers[0] = layers[0].with_readings(sample_readings(places))
    _, skewness, kurtosis = np.array([site.ratios for site in region.sites]).T
    across = Axis("L-skewness", limits=(skewness.min() - _MARGIN, skewness.max() + _MARGIN))
    upward = Axis("L-kurtosis", limits=(kurtosis.min() - _MARGIN, kurtosis.max() + _MARGIN))
    layers += [distribution_layer(name, style, across, upward) for style, name in enumerate(candidates, 1)]
    return Chart("L-moment ratio diagram", across, upward, tuple(layers))


def growth_curve_chart(region: Region) -> Chart:
    """Draw the growth curve on the side of the leading value, with each year over its station's mean."""
    headline = headline_estimate(region.growth_curve)
    high = headline.exceedance_percent <= 50
    longest = max(100, *(return_period_of(each.exceedance_percent) for each in region.growth_curve))
    x = np.linspace(np.log10(1.1), np.log10(longest), _CURVE_POINTS)
    non_exceedance = 1 - 10**-x if high else 10**-x
    label = DISTRIBUTIONS[region.distribution].label
    presenter = EstimatePresenter(region.request, "times the mean", [region.growth_curve])
    readings = {
        each: Reading(
            np.log10(100 / (each.exceedance_percent if high else 100 - each.exceedance_percent)),
            each.value,
            presenter.reading_text(capitalised(estimate_name(each)), each),
        )
        for each in region.growth_curve
    }
    layers = [
        array_layer("line", label, x, region.growth_factors(non_exceedance), 1).with_readings(
            readings.values()
        ),
        answer_layer(*readings[headline][:2], presenter.cells(headline)[0].text),
    ]
    if region.runs:
        level = region.request.confidence
        lower, upper = interval_of(next(region.runs.plausible_curves(non_exceedance)), level)
        layers.append(array_layer("band", f"{level:g} % bounds", x, lower, 1, x2=x, y2=upper))
    if shares := [value / s.mean for s in region.sites if s.sample for value in s.sample.values]:
        ranked = np.sort(shares)[:: 1 if high else -1]
        periods = -np.log10(POSITIONS["gringorten"].exceedance(len(ranked)))
        # Thousands of years would hide the curve, so the nearest to each of its points stands for them.
        shown = np.unique(np.searchsorted(periods, x[x < periods[-1]]))
        layers.append(array_layer("points", "all years pooled", periods[shown], ranked[shown]))
    title = "Growth curve" if high else "Growth curve of low values"
    return Chart(title, return_period_axis(longest), Axis("Value / station's mean"), tuple(layers))
