"""The floods of a record that only a flood study can use."""

from rainbow_tui.engine.checks.subject import Subject
from rainbow_tui.engine.flood.history import floods_left_out, study_with_history
from rainbow_tui.engine.flood_inputs import HISTORIC_PEAKS_LEFT_OUT, FloodFacts, FloodSettings
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.messages import analysis_remedy, brief, some_names
from rainbow_tui.engine.notices import Notice, NoticeType

UNUSED_HISTORY = "unused_history"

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
_THRESHOLDS = NoticeType(
    UNUSED_HISTORY,
    "caution",
    "Perception thresholds are not used here",
    "The perception thresholds of this record are not used here: {flood} can use them.",
)


def history_notices(subject: Subject) -> list[Notice]:
    sample, flood = subject.sample, analysis_remedy("flood")
    if floods := floods_left_out(sample):
        named = [str(peak.year) if peak.unknown else f"{peak.year} ({peak.text})" for peak in floods]
        arguments = {"count": len(floods), "floods": some_names(named, 6), "flood": flood}
        asked = subject.leading.exceedance_percent if subject.leading else None
        # A flood study says nothing of low values, so those get the 100-year flood.
        study = study_with_history(sample, [asked if asked and asked <= 20 else 1.0])
        if study is None:
            return [_FLOODS(**arguments)]
        (estimate,) = study.estimates
        return [_FLOODS_WITH_EFFECT(name=estimate_name(estimate), value=brief(estimate.value), **arguments)]
    facts, stated = sample.series.floods or FloodFacts(), sample.history or FloodSettings()
    first, last = sample.selection.bounds
    thresholds = (*facts.thresholds, *stated.threshold)
    if any(each.low > 0 and each.first <= last and each.last >= first for each in thresholds):
        return [_THRESHOLDS(flood=flood)]
    return []
