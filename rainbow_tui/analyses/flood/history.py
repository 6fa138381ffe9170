"""What the history of a record adds to an analysis of its gauged years alone."""

from collections.abc import Sequence

import numpy as np

from rainbow_tui.analyses.flood.compute import FloodStudy, study_floods
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodFacts, FloodSettings
from rainbow_tui.engine.settings import Request, Settings
from rainbow_tui.engine.yearly.selection import Sample

# Exceedances in percent, from the median to the 100,000-year flood, between which a rarity is interpolated.
_CURVE = tuple(np.geomspace(50, 0.001, 40).tolist())


def ungauged_floods(sample: Sample) -> list[AnnualPeak]:
    """List the historical floods of years that have no gauged value, in order."""
    facts, stated = sample.series.floods or FloodFacts(), sample.history or FloodSettings()
    by_year = {peak.year: peak for peak in (*facts.peaks, *stated.historical) if peak.kind == "historical"}
    return [by_year[year] for year in sorted(by_year.keys() - dict(sample.series.observed).keys())]


def floods_left_out(sample: Sample) -> list[AnnualPeak]:
    """List the historical floods that the sample lacks though its selection does not rule them out."""
    first, last = sample.selection.bounds
    return [
        peak
        for peak in ungauged_floods(sample)
        if first <= peak.year <= last and peak.year not in sample.selection.exclude
    ]


def study_with_history(sample: Sample, percents: Sequence[float]) -> FloodStudy | None:
    """Make the study that `flood` would make of this record, if there can be one."""
    try:
        return study_floods(
            sample.series, Settings(sample.selection, request=Request(tuple(percents)), flood=sample.history)
        )
    except RainbowError:
        return None


def return_period_with_history(sample: Sample, flow: float) -> float | None:
    """None where the sample lacks no flood, or the flow lies outside the upper half of the curve."""
    study = study_with_history(sample, _CURVE) if floods_left_out(sample) else None
    if study is None:
        return None
    flows = [estimate.value for estimate in study.estimates]
    if not flows[0] < flow < flows[-1]:
        return None
    return float(100 / np.exp(np.interp(flow, flows, np.log(_CURVE))))
