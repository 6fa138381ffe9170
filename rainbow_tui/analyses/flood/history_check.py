"""The floods of a record that only a flood study can use."""

from collections.abc import Iterable
from dataclasses import replace

from rainbow_tui.analyses.flood.compute import FloodStudy, study_floods
from rainbow_tui.analyses.flood.history import floods_left_out, study_with_history, ungauged_floods
from rainbow_tui.engine.checks.subject import LeadingValue, SampleToCheck
from rainbow_tui.engine.flood_inputs import (
    HISTORIC_PEAKS_LEFT_OUT,
    UNUSED_HISTORY,
    AnnualPeak,
    FloodFacts,
    FloodSettings,
)
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.engine.messages import analysis_remedy, brief, list_names
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Selection, Settings

_FLOODS = NoticeType(
    UNUSED_HISTORY,
    "grave",
    "Historical floods are not used here",
    "The historical flood of {floods} is not used here: {flood} can use it.",
    plural="The historical floods of {floods} are not used here: {flood} can use them.",
    supersedes=HISTORIC_PEAKS_LEFT_OUT,
)
_FLOODS_WITH_EFFECT = NoticeType(
    UNUSED_HISTORY,
    "grave",
    "Historical floods are not used here",
    "The historical flood of {floods} is not used here. With it the {name} is {value}, by {flood}.",
    plural="The historical floods of {floods} are not used here. With them the {name} is {value}, by "
    "{flood}.",
    supersedes=HISTORIC_PEAKS_LEFT_OUT,
)
_RULED_OUT = NoticeType(
    UNUSED_HISTORY,
    "caution",
    "Historical floods lie outside the years chosen",
    "The years chosen leave out the historical flood of {floods}. If it could come again, use {flood} on "
    "all years.",
    plural="The years chosen leave out the historical floods of {floods}. If they could come again, use "
    "{flood} on all years.",
    supersedes=HISTORIC_PEAKS_LEFT_OUT,
)
_THRESHOLDS = NoticeType(
    UNUSED_HISTORY,
    "caution",
    "Perception thresholds are not used here",
    "The perception thresholds of this record are not used here: {flood} can use them.",
)


def _flood_names(floods: Iterable[AnnualPeak]) -> str:
    return list_names(
        [str(peak.year) if peak.unknown else f"{peak.year} ({peak.text})" for peak in floods], 6
    )


def history_notices(subject: SampleToCheck) -> list[Notice]:
    sample, flood = subject.sample, analysis_remedy("flood")
    if floods := floods_left_out(sample):
        arguments = {"count": len(floods), "floods": _flood_names(floods), "flood": flood}
        asked = subject.leading.exceedance_percent if subject.leading else None
        # A flood study says nothing of low values, so those get the 100-year flood.
        study = study_with_history(sample, [asked if asked and asked <= 20 else 1.0])
        if study is None:
            return [_FLOODS(**arguments)]
        (estimate,) = study.estimates
        return [_FLOODS_WITH_EFFECT(name=estimate_name(estimate), value=brief(estimate.value), **arguments)]
    if floods := ungauged_floods(sample):
        return [_RULED_OUT(count=len(floods), floods=_flood_names(floods), flood=flood)]
    facts, stated = sample.series.floods or FloodFacts(), sample.history or FloodSettings()
    first, last = sample.selection.bounds
    thresholds = (*facts.thresholds, *stated.threshold)
    if any(each.low > 0 and each.first <= last and each.last >= first for each in thresholds):
        return [_THRESHOLDS(flood=flood)]
    return []


def flood_subject(study: FloodStudy) -> SampleToCheck:
    headline = headline_estimate(study.estimates)
    settings = Settings(request=study.request, flood=study.curve.method)

    def recompute(selection: Selection) -> float:
        again = study_floods(study.series, replace(settings, selection=selection))
        return headline_estimate(again.estimates).value

    leading = LeadingValue(estimate_name(headline), headline.value, recompute, headline.exceedance_percent)
    return SampleToCheck(study.sample, study.request.seed, leading=leading)
