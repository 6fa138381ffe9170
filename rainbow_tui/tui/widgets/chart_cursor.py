"""Where the cursor is in the charts of a page, and which curves a low chart shows."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.views.page.blocks import Chart, Layer, Reading

FEW_CURVES = 3
_LOW_CHART, _ROWS_FOR_A_CURVE = 20, 4


class Track(NamedTuple):
    """A track is a layer that the cursor can move along, with the chart that it is in."""

    chart: Chart
    layer: Layer


@frozen()
class ChartCursor:
    tracks: Sequence[Track] = ()
    track_index: int = 0
    reading_index: int = 0
    visible: bool = False
    """The cursor shows only once a key has asked for it."""

    @classmethod
    def at_start(cls, charts: Sequence[Chart]) -> "ChartCursor":
        """Put the cursor on the answer that a chart marks, or else at the start of its first layer."""
        tracks = [Track(chart, layer) for chart in charts for layer in _readable_layers(chart)]
        for index, (chart, layer) in enumerate(tracks):
            for answer in chart.layers:
                if answer.kind == "answer" and answer.style == layer.style and answer.x:
                    return cls(tracks, index, _nearest_reading(layer, answer.x[0]))
        return cls(tracks)

    @property
    def track(self) -> Track | None:
        return self.tracks[self.track_index] if self.tracks else None

    @property
    def reading(self) -> Reading:
        return self.tracks[self.track_index].layer.readings[self.reading_index]

    def on_charts(self, charts: Sequence[Chart]) -> "ChartCursor":
        """Return the cursor for a new page. It stays in place if the charts are a newer state of its own."""
        fresh = ChartCursor.at_start(charts)
        return replace(self, tracks=fresh.tracks) if self.visible and fresh._shape == self._shape else fresh

    @property
    def _shape(self) -> object:
        return [(chart.x.label, chart.y.label, len(layer.readings)) for chart, layer in self.tracks]

    def moved(self, by: int) -> "ChartCursor":
        """Move along the track, stopping at either end. The first key only shows the cursor."""
        last = len(self.tracks[self.track_index].layer.readings) - 1
        index = max(0, min(self.reading_index + by, last)) if self.visible else self.reading_index
        return replace(self, reading_index=index, visible=True)

    def on_next_track(self) -> "ChartCursor":
        index = (self.track_index + 1) % len(self.tracks)
        return ChartCursor(
            self.tracks, index, _nearest_reading(self.tracks[index].layer, self.reading.x), True
        )


def with_curves_that_fit(chart: Chart, current: Layer | None, height: int) -> Chart:
    """Keep only a low chart's top, middle and bottom curves. The current one takes the place of the nearest.

    It is also drawn last, so that no other covers it.
    """
    curves = [layer for layer in _readable_layers(chart) if layer.kind == "line"]
    kept = list(range(len(curves)))
    if len(curves) > FEW_CURVES and height < max(_LOW_CHART, _ROWS_FOR_A_CURVE * len(curves)):
        half_way = (_mean_height(curves[0]) + _mean_height(curves[-1])) / 2
        middle = min(kept[1:-1], key=lambda index: abs(_mean_height(curves[index]) - half_way))
        kept = [0, middle, len(curves) - 1]
        for wanted in (index for index, curve in enumerate(curves) if curve is current):
            kept[kept.index(min(kept, key=lambda index: abs(index - wanted)))] = wanted
    hidden = {curve.style for index, curve in enumerate(curves) if index not in kept}
    shown = (each for each in chart.layers if each.kind == "points" or each.style not in hidden)
    return replace(
        chart, layers=tuple(sorted(shown, key=lambda each: each.kind == "line" and each is current))
    )


def _readable_layers(chart: Chart) -> list[Layer]:
    """List the layers that have readings: the curves from the top down, and then the others."""
    layers = [layer for layer in chart.layers if layer.readings]
    curves = [layer for layer in layers if layer.kind == "line"]
    curves.sort(key=_mean_height, reverse=True)
    return [*curves, *(layer for layer in layers if layer.kind != "line")]


def _mean_height(curve: Layer) -> float:
    return fmean(each.y for each in curve.readings)


def _nearest_reading(layer: Layer, x: float) -> int:
    return min(range(len(layer.readings)), key=lambda index: abs(layer.readings[index].x - x))
