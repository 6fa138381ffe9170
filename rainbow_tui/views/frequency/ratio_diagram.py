"""The layers of an L-moment ratio diagram."""

from collections.abc import Mapping

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.ratio_diagram import lmoment_ratios
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Axis, Layer, Reading
from rainbow_tui.views.page.numbers import capitalised, number

_READ_STEP = 0.02


def _reading(name: str, skewness: float, kurtosis: float) -> Reading:
    return Reading(
        skewness, kurtosis, f"{name}: L-skewness {number(skewness, 3)}, L-kurtosis {number(kurtosis, 3)}"
    )


def distribution_layer(name: str, style: int, across: Axis, upward: Axis) -> Layer:
    """Draw a distribution as a curve that is read within the axes, or as a point if it has no shape."""
    label, (x, y) = DISTRIBUTIONS[name].label, lmoment_ratios(name)
    if len(x) == 1:
        return array_layer("points", label, x, y, style)
    assert across.limits and upward.limits
    first, last = np.array(across.limits) / _READ_STEP
    stops, order = _READ_STEP * np.arange(np.ceil(first), last), np.argsort(x)
    heights = np.interp(stops, x[order], y[order], left=np.nan, right=np.nan)
    return array_layer("line", label, x, y, style).with_readings(
        _reading(capitalised(label), skewness, kurtosis)
        for skewness, kurtosis in zip(stops, heights, strict=True)
        if upward.limits[0] <= kurtosis <= upward.limits[1]
    )


def sample_readings(ratios: Mapping[str, tuple[float, float]]) -> list[Reading]:
    """Read off the L-skewness and L-kurtosis of named samples."""
    return [_reading(name, *place) for name, place in ratios.items()]
