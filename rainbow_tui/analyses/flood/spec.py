"""Design floods by Bulletin 17C."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    YEARLY_INPUT,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    with_inputs_page,
)
from rainbow_tui.analyses.flood import pages
from rainbow_tui.analyses.flood.compute import FloodStudy, study_floods
from rainbow_tui.analyses.flood.notices import flood_sample_to_check
from rainbow_tui.analyses.flood.options import FLOOD_METHOD_OPTIONS, FLOOD_OPTIONS, HISTORY_OPTIONS
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY, FloodFacts
from rainbow_tui.engine.settings import Request
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.model import CONFIDENCE, EXCEEDANCE, RETURN_PERIODS
from rainbow_tui.options.option import Option
from rainbow_tui.options.selection import NO_STORED_SETTINGS, PERIOD

_HELP = (
    "Bulletin 17C is the US guideline for flood frequency. It fits log-Pearson III to more than the gauged "
    "peaks: a great flood before the gauge counts, and so do the years known only to have stayed below a "
    "level. Unusually dry years count only as dry, so that they cannot bend the rare end.\n\n"
    "Enter the history on page 4, and a regional skew on page 1. Ctrl+S saves both with the series."
)
_PAGES = with_inputs_page(
    PageSpec(
        "Curve",
        pages.flood_curve_page,
        "The line gives the flood that is passed on average once in so many years, and the band how far the "
        "true one may lie from it. The points should follow the line, except the low outliers. Years "
        "without flow have no place on this scale.",
    ),
    PageSpec(
        "Floods",
        pages.design_floods_page,
        "The 100-year flood has a 1 % chance of being passed in any year. Quote its interval with it.",
    ),
    PageSpec(
        "History",
        pages.chronology_page,
        "A historical flood needs a threshold: a period, and the flow above which any flood in it would have "
        "been recorded. The other years of the period then count as below that flow, and are shaded. Start "
        "the period when records begin: starting at the first flood makes floods seem more frequent.\n\n"
        "f adds a flood and t a threshold. Enter changes a row, and Delete removes it.",
    ),
    PageSpec(
        "Effect",
        pages.history_effect_page,
        "The same study is made again from the gauged years alone. A large change is no fault, but it shows "
        "how much rests on the old floods and their threshold: try others.",
    ),
    PageSpec(
        "Fit",
        pages.moments_and_outliers_page,
        "The moments of the logarithms, and the low-outlier test. p is the chance that a year would lie so "
        "far below the larger ones if all came from one log-normal population.",
    ),
    PageSpec(
        "Peaks",
        pages.ranked_peaks_page,
        "Every peak that is used, with the share of years that pass it once the thresholds are allowed for.",
    ),
)


def flood_study_of(document: Document, confidence: float | None) -> FloodStudy:
    """Make the flood study of a document. A PeakFQ file sets the confidence unless the user has."""
    series, settings = document.series, document.settings
    if series.resolution and series.resolution.quantity == "unknown":
        series = replace(series, resolution=replace(series.resolution, quantity="flow"))
    if confidence is None and settings.request.confidence == Request.confidence and series.floods:
        confidence = series.floods.confidence
    request = replace(settings.request, confidence=confidence or settings.request.confidence)
    return study_floods(series, replace(settings, request=request))


def _rows_for_option(option: Option, context: AnalysisContext, study: FloodStudy | None) -> list[Option]:
    """Leave the history to its own page, and let an empty row show what the specification file asks for."""
    if option in HISTORY_OPTIONS:
        return []
    facts = context.document.series.floods or FloodFacts()
    if option.name == "keep_regulated" and (facts.settings.keep_regulated or not facts.regulated):
        return []
    in_file = (vars(facts.settings) | {"confidence": facts.confidence}).get(option.name)
    if in_file is None:
        return [option]
    return [replace(option, unset=f"{option.value_type.to_text(in_file)}, as in the file")]


SPEC = AnalysisSpec(
    name="flood",
    title="Floods",
    example="rainbow flood usgs-big-sandy --regional-skew=-0.5 --regional-skew-mse 0.3025",
    main_options=("historical", "threshold", "regional_skew", "regional_skew_mse"),
    reads="series",
    inherits=(*PERIOD, *FLOOD_OPTIONS, EXCEEDANCE, RETURN_PERIODS, CONFIDENCE),
    groups={
        "history": HISTORY_OPTIONS,
        "skew and low outliers": FLOOD_METHOD_OPTIONS,
        "estimates": (EXCEEDANCE, RETURN_PERIODS, replace(CONFIDENCE, default=None, unset="95")),
        **YEARLY_INPUT,
        "selection": (*PERIOD, NO_STORED_SETTINGS),
    },
    compute=lambda context: flood_study_of(context.document, context["confidence"]),
    samples_to_check=lambda study: [flood_sample_to_check(study)],
    handles=(UNUSED_HISTORY,),
    page=pages.whole_result_page,
    json_data=pages.flood_json,
    more_pages=pages.appendix_pages,
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(EditKey("y", "return_periods", "Years"),),
        saves=FLOOD_OPTIONS,
        rows_for=_rows_for_option,
    ),
)
