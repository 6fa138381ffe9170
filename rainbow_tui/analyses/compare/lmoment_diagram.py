"""The L-moment ratio diagram: the sample among the distributions that it might follow."""

from typing import Literal

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.ratio_diagram import lmoment_ratios
from rainbow_tui.engine.numerics.lmoments import sample_lmoments
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.views.page.axes import array_layer
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Paragraph


def lmoment_chart(sample: Sample) -> Chart | Paragraph:
    """Draw a sample's L-skewness and L-kurtosis among those of the candidate distributions."""
    values = np.array([value for _, value in sample.non_nil])
    if len(values) < 4:
        return Paragraph("The L-moment ratio diagram needs at least four values.")
    moments = sample_lmoments(values)
    skewness, kurtosis = moments.skewness.item(), moments.kurtosis.item()
    layers: list[Layer] = []
    # Gamma lies on the curve of Pearson III; distributions of logarithms have no place of their own.
    drawn = [
        each
        for each in DISTRIBUTIONS.values()
        if not each.logarithmic and not (each.starts_at_zero and each.variate.shape_limits)
    ]
    for distribution in drawn:
        x, y = lmoment_ratios(distribution.name)
        kind: Literal["line", "points"] = "line" if len(x) > 1 else "points"
        style = 1 + sum(layer.kind == kind for layer in layers)
        layers.append(array_layer(kind, distribution.label, x, y, style))
    layers.append(Layer("points", f"sample ({skewness:.2f}, {kurtosis:.2f})", [skewness], [kurtosis]))
    across = Axis("L-skewness", limits=(min(-0.1, skewness - 0.1), max(0.5, skewness + 0.1)))
    upward = Axis("L-kurtosis", limits=(min(0.0, kurtosis - 0.05), max(0.35, kurtosis + 0.05)))
    return Chart("L-moment ratio diagram", across, upward, tuple(layers))
