"""Take another yearly series from the dated record behind the open one."""

from dataclasses import replace

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Selection, Settings
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.import_steps import ImportState


def rederived(document: Document, derivation: Derivation) -> Document:
    """Derive another series from a document's record, or raise the reason why it gives none."""
    assert document.source
    state = ImportState.from_source(document.source).with_derivation(derivation).completed()
    if state.problem:
        raise state.problem
    return document_from_import(state, document)


def document_from_import(state: ImportState, before: Document | None = None) -> Document:
    """Make the document of a finished import. `before` is the series that was taken from the same file."""
    series = state.series
    if series is None or not series.observed:
        raise RainbowError("There is no year to use. Choose another period, or allow more to be missing.")
    if before is None:
        return Document(series, source=state.source)
    # The years in use hold for any period of the record; the model, nil value and outliers do not.
    years = Selection(before.settings.selection.from_year, before.settings.selection.to_year)
    if not series.unit and state.reading == (before.source and before.source.reading):
        series = replace(series, unit=before.series.unit)
    request = before.settings.request
    if series.statistic != before.series.statistic:
        # The probabilities of dry years would answer another question about storms.
        request = replace(request, exceedance=(), return_periods=(), tail=None)
    return Document(series, Settings(years, request=request), source=state.source)
