"""The charts of a flood study: the frequency curve and the chronology."""

import math
from collections.abc import Sequence

import numpy as np

from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.engine.flood_inputs import AnnualPeak
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import normal_quantile
from rainbow_tui.views.frequency.charts import interval_band
from rainbow_tui.views.page.axes import array_layer, mapped_axis
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick
from rainbow_tui.views.page.numbers import titled
from rainbow_tui.views.yearly.series import YEAR_AXIS, points_layer

_PERIODS = (100, 2, 10, 1.01, 1000, 1.1, 1e4, 1e5, 1e6, 500, 5, 25)
_GAUGED, _FITTED, _HISTORICAL, _LOW = range(4)


def _normal_deviate(exceedance: Array) -> Array:
    return -normal_quantile(exceedance)


def _group_peaks(peaks: Sequence[AnnualPeak], threshold: float) -> list[tuple[str, int, list[AnnualPeak]]]:
    """Sort the peaks of known size into gauged, historical and low outliers, each with a label and style."""
    sized = [peak for peak in peaks if not peak.less_than]
    kept = [peak for peak in sized if peak.high >= threshold]
    groups = [
        ("gauged", _GAUGED, [peak for peak in kept if peak.kind == "systematic"]),
        ("historical", _HISTORICAL, [peak for peak in kept if peak.kind != "systematic"]),
        ("low outlier", _LOW, [peak for peak in sized if peak.high < threshold]),
    ]
    return [group for group in groups if group[2]]


@ignore_float_errors
def flood_curve_chart(study: FloodStudy) -> Chart:
    """Draw the flood frequency curve on log-normal paper, which has no place for a year without flow."""
    flows = study.flows
    peaks = [peak for peak in study.chronology.peaks if peak.low > 0]
    layers = []
    for label, style, group in _group_peaks(peaks, study.low_outliers.threshold):
        x = _normal_deviate(np.array([study.positions[peak.year] for peak in group]))
        layers.append(array_layer("points", label, x, np.log10([peak.size for peak in group]), style))
    x = _normal_deviate(flows.exceedance)
    left, right = min(min(layer.x) for layer in layers) - 0.1, float(x[-1]) + 0.05
    layers.append(array_layer("line", "fitted", x, np.log10(flows.value), _FITTED))
    if study.has_limits:
        layers.append(interval_band(study.request, x, np.log10(flows.lower), np.log10(flows.upper)))
    top = np.fmin(flows.upper[-1], 2 * flows.value[-1])
    shown = np.array([*(peak.size for peak in peaks), top])
    y = mapped_axis(titled("Peak flow", study.series.unit), np.log10, shown[np.isfinite(shown) & (shown > 0)])
    places = zip(_normal_deviate(1 / np.array(_PERIODS)).tolist(), _PERIODS, strict=True)
    ticks = tuple(Tick(place, f"{period:.7g}") for place, period in places if left <= place <= right)
    periods = Axis("Return period (years)", ticks, (left, right))
    return Chart("Flood frequency curve", periods, y, tuple(layers))


def chronology_chart(study: FloodStudy) -> Chart:
    """Chart the peaks by year, with a shaded block for each period whose smaller floods went unrecorded."""
    peaks = study.chronology.peaks
    layers = [
        points_layer(label, [(peak.year, peak.size) for peak in group], style)
        for label, style, group in _group_peaks(peaks, study.low_outliers.threshold)
    ]
    for peak in peaks:
        if 0 < peak.low < peak.high < math.inf:
            layers.append(Layer("line", "", [peak.year] * 2, [peak.low, peak.high], _HISTORICAL))
    for index, each in enumerate(each for each in study.chronology.thresholds if each.low > 0):
        label, years = "" if index else "would go unrecorded", [each.first - 0.5, each.last + 0.5]
        layers.append(Layer("band", label, years, [0, 0], _FITTED, y2=[each.low] * 2))
    top = max((flow for layer in layers for flow in (*layer.y, *layer.y2)), default=0) or 1
    y = Axis(titled("Peak flow", study.series.unit), limits=(0, top * 1.04))
    return Chart("Chronology", YEAR_AXIS, y, tuple(layers))
