"""Tell the analyses that use only gauged years about the historical floods that they leave unused."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.analyses.flood.compute import FloodStudy, study_floods
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import (
    HISTORIC_PEAKS_LEFT_OUT,
    UNUSED_HISTORY,
    AnnualPeak,
    FloodFacts,
    FloodSettings,
)
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.frequency.rounding import round_estimate
from rainbow_tui.engine.messages import analysis_remedy, figure_text, list_names
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Request, Settings
from rainbow_tui.engine.yearly.selection import Sample

# A return period is interpolated between these exceedances in percent, from the median to 100,000 years.
_CURVE_PERCENTS = tuple(np.geomspace(50, 0.001, 40).tolist())
_FLOODS_UNUSED = NoticeType(
    UNUSED_HISTORY,
    "grave",
    "Historical floods are not used here",
    "The historical flood of {floods} is not used here: {flood} can use it.",
    plural="The historical floods of {floods} are not used here: {flood} can use them.",
    supersedes=HISTORIC_PEAKS_LEFT_OUT,
)
_FLOODS_WITH_EFFECT = replace(
    _FLOODS_UNUSED,
    template="The historical flood of {floods} is not used here. With it the {name} is {value}, by {flood}.",
    plural="The historical floods of {floods} are not used here. With them the {name} is {value}, by "
    "{flood}.",
)
_FLOODS_OUTSIDE_YEARS = NoticeType(
    UNUSED_HISTORY,
    "caution",
    "Historical floods lie outside the years chosen",
    "The years chosen leave out the historical flood of {floods}. If it could come again, use {flood} on "
    "all years.",
    plural="The years chosen leave out the historical floods of {floods}. If they could come again, use "
    "{flood} on all years.",
    supersedes=HISTORIC_PEAKS_LEFT_OUT,
)
_THRESHOLDS_UNUSED = NoticeType(
    UNUSED_HISTORY,
    "caution",
    "Perception thresholds are not used here",
    "The perception thresholds of this record are not used here: {flood} can use them.",
)


def _ungauged_floods(sample: Sample) -> list[AnnualPeak]:
    """List the historical floods of years that have no gauged value, in order."""
    facts, stated = sample.series.floods or FloodFacts(), sample.history or FloodSettings()
    by_year = {peak.year: peak for peak in (*facts.peaks, *stated.historical) if peak.kind == "historical"}
    return [by_year[year] for year in sorted(by_year.keys() - dict(sample.series.observed).keys())]


def unused_historical_floods(sample: Sample) -> list[AnnualPeak]:
    """List the historical floods that the sample lacks though its selection does not rule them out."""
    first, last = sample.selection.bounds
    return [
        peak
        for peak in _ungauged_floods(sample)
        if first <= peak.year <= last and peak.year not in sample.selection.exclude
    ]


def _study_with_history(sample: Sample, percents: Sequence[float]) -> FloodStudy | None:
    """Run a Bulletin 17C study of a sample with its historical floods, or return None if that fails."""
    try:
        settings = Settings(sample.selection, request=Request(tuple(percents)), flood=sample.history)
        return study_floods(sample.series, settings)
    except RainbowError:
        return None


def return_period_with_history(sample: Sample, flow: float) -> float | None:
    """Return a flow's return period counting unused historical floods, if any, on the curve's upper half."""
    study = _study_with_history(sample, _CURVE_PERCENTS) if unused_historical_floods(sample) else None
    if study is None:
        return None
    flows = [estimate.value for estimate in study.estimates]
    if not flows[0] < flow < flows[-1]:
        return None
    return float(100 / np.exp(np.interp(flow, flows, np.log(_CURVE_PERCENTS))))


def _list_floods(floods: Sequence[AnnualPeak]) -> str:
    names = [str(peak.year) if peak.is_unknown else f"{peak.year} ({peak.flow_text})" for peak in floods]
    return list_names(names, 6)


def unused_history_notices(checked: SampleToCheck) -> list[Notice]:
    """Warn that an analysis ignores a record's historical floods or thresholds, and say what they change."""
    sample, flood = checked.sample, analysis_remedy("flood")
    if floods := unused_historical_floods(sample):
        arguments = {"count": len(floods), "floods": _list_floods(floods), "flood": flood}
        percent = checked.headline.exceedance_percent if checked.headline else None
        # A flood study says nothing of low values, so those get the 100-year flood.
        study = _study_with_history(sample, [percent if percent and percent <= 20 else 1.0])
        # A flood of unknown size does not count in the study, whose value would then not be "with it".
        if study is None or any(peak.is_unknown for peak in floods):
            return [_FLOODS_UNUSED(**arguments)]
        (estimate,) = study.estimates
        name, value = estimate_name(estimate), figure_text(round_estimate(estimate).value)
        return [_FLOODS_WITH_EFFECT(name=name, value=value, **arguments)]
    if floods := _ungauged_floods(sample):
        return [_FLOODS_OUTSIDE_YEARS(count=len(floods), floods=_list_floods(floods), flood=flood)]
    facts, stated = sample.series.floods or FloodFacts(), sample.history or FloodSettings()
    first, last = sample.selection.bounds
    thresholds = (*facts.thresholds, *stated.threshold)
    if any(each.low > 0 and each.first <= last and each.last >= first for each in thresholds):
        return [_THRESHOLDS_UNUSED(flood=flood)]
    return []
