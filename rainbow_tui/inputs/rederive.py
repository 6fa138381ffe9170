"""Take another yearly series from the dated record behind the open one."""

from dataclasses import replace

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.import_steps import ImportState
from rainbow_tui.inputs.sources import record_in_series_unit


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
    if before.source and state.reading == before.source.reading:
        series = _with_unit_of(before, series)
        if _takes_same_values(before, state):
            return Document(series, before.settings, source=state.source)
    request = before.settings.request
    if series.statistic != before.series.statistic:
        # The probabilities of dry years would answer another question about storms.
        request = replace(request, exceedance=(), return_periods=(), tail=None)
    return Document(series, replace(_lasting_settings(before), request=request), source=state.source)


def _takes_same_values(before: Document, state: ImportState) -> bool:
    """Tell whether a new series differs from the last only in the start and the gaps of its years."""
    assert before.source and state.series
    old, new = before.source.derivation, state.derivation
    same_part = (old.months, old.days, old.duration) == (new.months, new.days, new.duration)
    return same_part and state.series.statistic == before.series.statistic


def _lasting_settings(document: Document) -> Settings:
    """Return the settings that hold for any series of a record. A model, nil value or outlier does not."""
    selection = document.settings.selection
    return Settings(Selection(selection.from_year, selection.to_year), request=document.settings.request)


def _with_unit_of(before: Document, series: Series) -> Series:
    """Give a new series the unit that the user set for the last one."""
    if before.record and (relabelled := record_in_series_unit(before)) and series.unit == before.record.unit:
        return replace(series, unit=relabelled.unit)
    return replace(series, unit=series.unit or before.series.unit)


def settings_caveat(before: Document, after: Document) -> str:
    """Say what became of the user's settings when another series was taken, if it needs saying."""
    if before.settings == _lasting_settings(before) or not (before.source and after.source):
        return ""
    if after.settings != before.settings:
        return "The model, nil value, outliers, split and flood history of the last series are not used here."
    moved = before.source.derivation.year_start != after.source.derivation.year_start
    if moved and before.settings.selection.exclude:
        return "The years start in another month now: check the excluded ones under Settings."
    return ""
