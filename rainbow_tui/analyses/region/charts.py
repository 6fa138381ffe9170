"""The charts of a region: the L-moment ratio diagram and the growth curve."""

from collections.abc import Iterable

import numpy as np

from rainbow_tui.analyses.region.compute import Region
from rainbow_tui.analyses.region.verdict import distribution_label
from rainbow_tui.engine.frequency.estimates import headline_estimate, rarity
from rainbow_tui.engine.frequency.ratio_diagram import lmoment_ratios
from rainbow_tui.engine.frequency.simulation import limits
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.page.axes import array_layer, return_period_axis
from rainbow_tui.views.page.blocks import Axis, Chart, Layer

_CURVE_POINTS = 40
_MARGIN = 0.02


def lmoment_ratio_chart(region: Region, candidates: Iterable[str]) -> Chart:
    """Draw the stations' L-skewness and L-kurtosis among the curves of the candidate distributions."""
    discordant, regional = region.discordant, region.measures.ratios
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
    for style, name in enumerate(candidates, 1):
        layers.append(array_layer("line", distribution_label(name), *lmoment_ratios(name), style))
    _, skewness, kurtosis = np.array([site.ratios for site in region.sites]).T
    across = Axis("L-skewness", limits=(skewness.min() - _MARGIN, skewness.max() + _MARGIN))
    upward = Axis("L-kurtosis", limits=(kurtosis.min() - _MARGIN, kurtosis.max() + _MARGIN))
    return Chart("L-moment ratio diagram", across, upward, tuple(layers))


def growth_curve_chart(region: Region) -> Chart:
    """Draw the growth curve on the side of the leading value, with each year over its station's mean."""
    high = headline_estimate(region.growth_curve).exceedance_percent <= 50
    longest = max(100, *(rarity(each.exceedance_percent) for each in region.growth_curve))
    x = np.linspace(np.log10(1.1), np.log10(longest), _CURVE_POINTS)
    non_exceedance = 1 - 10**-x if high else 10**-x
    layers = [
        array_layer("line", distribution_label(region.distribution), x, region.growth(non_exceedance), 1)
    ]
    if region.runs:
        level = region.request.confidence
        lower, upper = limits(next(region.runs.plausible(non_exceedance)), level)
        layers.append(array_layer("band", f"{level:g} % bounds", x, lower, 1, x2=x, y2=upper))
    if shares := [value / s.mean for s in region.sites if s.sample for value in s.sample.values]:
        ranked = np.sort(shares)[:: 1 if high else -1]
        periods = -np.log10(POSITIONS["gringorten"].exceedance(len(ranked)))
        # Thousands of years would hide the curve, so the nearest to each of its points stands for them.
        shown = np.unique(np.searchsorted(periods, x[x < periods[-1]]))
        layers.append(array_layer("points", "all years pooled", periods[shown], ranked[shown]))
    title = "Growth curve" if high else "Growth curve of low values"
    return Chart(title, return_period_axis(longest), Axis("Value / station's mean"), tuple(layers))
