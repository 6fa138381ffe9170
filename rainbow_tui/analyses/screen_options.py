"""The options of an analysis on its screen: which have a row there, and which values they start with."""

from dataclasses import replace
from typing import Any

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.sources import Input, NoInput, OpenDocumentInput
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.options.store import replace_settings, saved_values


def options_with_rows(spec: AnalysisSpec[Any]) -> list[Option]:
    """List the options that are set on the analysis's own screen, and not under Import or Settings."""
    elsewhere = [*READING, *(option for option in SELECTION if option in spec.inherits)]
    if spec.reads == "series":
        elsewhere += DERIVATION
    names = {option.name for option in elsewhere}
    return [option for option in spec.options if option.label and option.name not in names]


def screen_context(
    spec: AnalysisSpec[Any], document: Document, changes: OptionValues, source: Input | None = None
) -> AnalysisContext:
    """Build the context of an analysis of the open document, or of `source`, with the user's changes.

    A change to None empties an option that the screen would start with.
    """
    assert spec.screen
    values = {**saved_values(document, spec.inherits), **spec.screen.starting_values(document), **changes}
    if spec.uses_file and not spec.uses_file(values):
        source, values = NoInput(), values | dict.fromkeys(option.name for option in SELECTION)
    chosen = {
        option.name: values[option.name]
        for option in spec.options
        if values.get(option.name) is not None and option.applies(values)
    }
    # An empty row means the default, so the setting behind it must not show through.
    rows = [option.name for option in options_with_rows(spec) if option not in spec.screen.saves]
    settings = replace_settings(document.settings, dict.fromkeys(rows))
    return spec.make_context(source or OpenDocumentInput(replace(document, settings=settings)), chosen)
