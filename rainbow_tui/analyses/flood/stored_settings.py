"""A flood study of a document."""

from dataclasses import replace

from rainbow_tui.analyses.flood.compute import FloodStudy, study_floods
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.flood_periods import with_overrides
from rainbow_tui.engine.settings import Request
from rainbow_tui.files.stored.document import Document


def study_document(document: Document, given: FloodSettings, confidence: float | None) -> FloodStudy:
    """What is given comes first, then what is saved with the series, then what its own file asks for."""
    series, settings = document.series, document.settings
    if series.resolution and series.resolution.quantity == "unknown":
        series = replace(series, resolution=replace(series.resolution, quantity="flow"))
    if confidence is None and settings.request.confidence == Request.confidence and series.floods:
        confidence = series.floods.confidence
    request = replace(settings.request, confidence=confidence or settings.request.confidence)
    flood = with_overrides(settings.flood or FloodSettings(), overrides=given)
    return study_floods(series, replace(settings, request=request, flood=flood))
