"""The charts of a flood study."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.analyses.flood import sentences
from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.engine.flood_inputs import AnnualPeak
from rainbow_tui.engine.frequency.estimates import Estimate, estimates_of, headline_estimate
from rainbow_tui.engine.numerics.arrays import ignore_float_errors
from rainbow_tui.engine.numerics.special import normal_quantile
from rainbow_tui.views.frequency.charts import interval_band
from rainbow_tui.views.page.axes import answer_layer, array_layer, mapped_axis, range_with_interval
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Reading, Tick
from rainbow_tui.views.page.geometry import visible_points
from rainbow_tui.views.page.numbers import period_text, titled, with_unit
from rainbow_tui.views.yearly.series import YEAR_AXIS, points_layer

_GAUGED, _FITTED, _HISTORICAL, _LOW = range(4)
_TICK_PERIODS = (100, 2, 10, 1.01, 1000, 1.1, 1e4, 1e5, 1e6, 500, 5, 25)


def _group_peaks(peaks: Sequence[AnnualPeak], threshold: float) -> list[tuple[str, int, list[AnnualPeak]]]:
    """Sort the peaks of known size into gauged, historical and low outliers, each with a label and style."""
    sized = [peak for peak in peaks if not peak.is_upper_limit]
    kept = [peak for peak in sized if peak.high >= threshold]
    groups = [
        ("gauged", _GAUGED, [peak for peak in kept if peak.kind == "systematic"]),
        ("historical", _HISTORICAL, [peak for peak in kept if peak.kind != "systematic"]),
        ("low outlier", _LOW, [peak for peak in sized if peak.high < threshold]),
    ]
    return [group for group in groups if group[2]]


def _peak_text(study: FloodStudy, peak: AnnualPeak, kind: str) -> str:
    return f"{peak.year}: {with_unit(peak.flow_text, study.series.unit)}, {kind}"


def _place_on_paper(estimate: Estimate) -> tuple[float, float]:
    x = -normal_quantile(np.array([estimate.exceedance_percent / 100])).item()
    return x, float(np.log10(estimate.value))


def _flood_readings(study: FloodStudy) -> Iterator[Reading]:
    """Read off the floods that were asked for, and the others at which the curve was worked out."""
    flows, presenter = study.flows, sentences.flood_presenter(study)
    request = replace(study.request, exceedance=tuple((100 * flows.exceedance).tolist()), return_periods=())
    asked = {round(each.exceedance_percent, 9): each for each in study.estimates}
    for index, each in enumerate(estimates_of(request, flows.value, study.n, 0.0)):
        if study.has_confidence_limits:
            each = replace(each, lower=flows.lower[index].item(), upper=flows.upper[index].item())
        estimate = asked.get(round(each.exceedance_percent, 9), each)
        place = f"{period_text(estimate.return_period)}-year flood"
        yield Reading(*_place_on_paper(estimate), presenter.reading_text(place, estimate))


@ignore_float_errors
def flood_curve_chart(study: FloodStudy) -> Chart:
    """Draw the flood frequency curve on log-normal paper, which has no place for a year without flow."""
    flows = study.flows
    peaks = [peak for peak in study.chronology.peaks if peak.low > 0]
    layers, readings = [], list[Reading]()
    for label, style, group in _group_peaks(peaks, study.low_outliers.threshold):
        x = -normal_quantile(np.array([study.positions[peak.year] for peak in group]))
        heights = np.log10([peak.size for peak in group])
        layers.append(array_layer("points", label, x, heights, style))
        readings += map(Reading, x, heights, (_peak_text(study, peak, label) for peak in group))
    layers[0] = layers[0].with_readings(readings)
    x = -normal_quantile(flows.exceedance)
    asked = [_place_on_paper(each)[0] for each in study.estimates]
    left, right = min(*asked, *(min(layer.x) for layer in layers)) - 0.1, float(x[-1]) + 0.05
    curve = array_layer("line", "fitted", x, np.log10(flows.value), _FITTED)
    layers.append(curve.with_readings(each for each in _flood_readings(study) if each.x >= left))
    leading = headline_estimate(study.estimates)
    label = sentences.flood_presenter(study).value_text(leading)
    layers.append(answer_layer(*_place_on_paper(leading), label, _FITTED))
    if study.has_confidence_limits:
        layers.append(interval_band(study.request, x, np.log10(flows.lower), np.log10(flows.upper)))
    places = zip(-normal_quantile(1 / np.array(_TICK_PERIODS)), _TICK_PERIODS, strict=True)
    ticks = tuple(Tick(float(place), f"{period:.7g}") for place, period in places if left <= place <= right)
    periods = Axis("Return period (years)", ticks, (left, right))
    chart = Chart("Flood frequency curve", periods, Axis(""), tuple(layers))
    in_view = [height for layer in layers for _, height in visible_points(chart, layer)]
    ends = range_with_interval([math.log10(peak.size) for peak in peaks], in_view)
    return replace(
        chart, y=mapped_axis(titled("Peak flow", study.series.unit), np.log10, 10 ** np.array(ends))
    )


def chronology_chart(study: FloodStudy) -> Chart:
    """Chart the peaks by year, with a shaded block for each period whose smaller floods went unrecorded."""
    peaks = study.chronology.peaks
    groups = _group_peaks(peaks, study.low_outliers.threshold)
    layers = [
        points_layer(label, [(peak.year, peak.size) for peak in group], style)
        for label, style, group in groups
    ]
    layers[0] = layers[0].with_readings(
        Reading(peak.year, peak.size, _peak_text(study, peak, label))
        for label, _, group in groups
        for peak in group
    )
    for peak in peaks:
        if 0 < peak.low < peak.high < math.inf:
            layers.append(Layer("line", "", [peak.year] * 2, [peak.low, peak.high], _HISTORICAL))
    for index, each in enumerate(each for each in study.chronology.thresholds if each.low > 0):
        label, years = "" if index else "would go unrecorded", [each.first - 0.5, each.last + 0.5]
        layers.append(Layer("band", label, years, [0, 0], _FITTED, y2=[each.low] * 2))
    top = max((flow for layer in layers for flow in (*layer.y, *layer.y2)), default=0) or 1
    y = Axis(titled("Peak flow", study.series.unit), limits=(0, top * 1.04))
    return Chart("Chronology", YEAR_AXIS, y, tuple(layers))
