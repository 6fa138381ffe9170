"""The options of an analysis of the open document: which it takes from there, and which are its own."""

from typing import Any

from rainbow_tui.analyses.declaration import AnalysisSpec
from rainbow_tui.engine.settings import RECOMMENDED
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import settings_values
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import MODEL, SIMULATION
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import SELECTION


def own_options(analysis: AnalysisSpec[Any]) -> list[Option]:
    """Those with a row on its screen. The import screen and Settings have the rest."""
    others = {"series": (*SELECTION, *DERIVATION), "record": SELECTION, "network": ()}[analysis.reads]
    elsewhere = {option.name for option in (*READING, *others)}
    return [option for option in analysis.options if option.label and option.name not in elsewhere]


def starting_values(analysis: AnalysisSpec[Any], document: Document, changes: OptionValues) -> dict[str, Any]:
    values = settings_values(document)
    if analysis.reads == "record":
        # Its model and probabilities were chosen for another series. Its years are to mean the same here.
        values = {each.name: values.get(each.name) for each in (*SELECTION, *SIMULATION)}
        values["year_start"] = document.source.derivation.year_start if document.source else None
    if values.keys().isdisjoint(option.name for option in MODEL if option.name != "position"):
        values["distribution"] = RECOMMENDED
    if analysis.reads == "network":
        # What was chosen for one station says nothing of the others.
        values = {each.name: values.get(each.name) for each in SIMULATION}
    values |= {**(analysis.screen.start(document) if analysis.screen else {}), **changes}
    if analysis.uses_file and not analysis.uses_file(values):
        values |= dict.fromkeys(option.name for option in SELECTION)
    return {
        option.name: values[option.name]
        for option in analysis.options
        if values.get(option.name) is not None and option.applies(values)
    }
