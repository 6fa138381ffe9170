"""Design floods by Bulletin 17C."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec, EditKey, PageSpec, ScreenSpec
from rainbow_tui.analyses.flood import pages
from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.analyses.flood.history_check import flood_subject
from rainbow_tui.analyses.flood.options import HISTORY, METHOD, flood_settings_of
from rainbow_tui.analyses.flood.stored_settings import study_document
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY, FloodSettings
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.model import CONFIDENCE, EXCEEDANCE, RETURN_PERIODS
from rainbow_tui.options.option import Option, OptionValues, changed
from rainbow_tui.options.selection import NO_STORED_SETTINGS, PERIOD

_HELP = (
    "Bulletin 17C is the US guideline for flood frequency. It fits log-Pearson III to more than the gauged "
    "peaks: a great flood before the gauge counts, and so do the years known only to have stayed below a "
    "level. Unusually dry years count only as dry, so that they cannot bend the rare end.\n\n"
    "Enter the history on page 4, and a regional skew on page 1. Ctrl+S saves both with the series."
)
_VIEWS = (
    PageSpec(
        "Curve",
        pages.curve_page,
        "The line gives the flood that is passed on average once in so many years, and the band how far the "
        "true one may lie from it. The points should follow the line, except the low outliers. Years "
        "without flow have no place on this scale.",
    ),
    PageSpec(
        "Floods",
        pages.floods_page,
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
        pages.effect_page,
        "The same study is made again from the gauged years alone. A large change is no fault, but it shows "
        "how much rests on the old floods and their threshold: try others.",
    ),
    PageSpec(
        "Fit",
        pages.fit_page,
        "The moments of the logarithms, and the low-outlier test. p is the chance that a year would lie so "
        "far below the larger ones if all came from one log-normal population.",
    ),
    PageSpec(
        "Peaks",
        pages.peaks_page,
        "Every peak that is used, with the share of years that pass it once the thresholds are allowed for.",
    ),
)


def _compute(given: AnalysisContext) -> FloodStudy:
    return study_document(given.document, flood_settings_of(given.values), given["confidence"])


def _start(document: Document) -> OptionValues:
    return changed(document.settings.flood or FloodSettings(), FloodSettings())


def _tailor(option: Option, given: AnalysisContext, study: FloodStudy | None) -> list[Option]:
    """The history has a page of its own. An empty row shows what the specification file asks for."""
    if option in HISTORY:
        return []
    facts = given.document.series.floods
    if option.name == "keep_regulated" and not (
        facts and facts.regulated and not facts.settings.keep_regulated
    ):
        return []
    asked = (vars(facts.settings) | {"confidence": facts.confidence}).get(option.name) if facts else None
    return [
        option if asked is None else replace(option, unset=f"{option.value_type.text(asked)}, as in the file")
    ]


SPEC = AnalysisSpec(
    name="flood",
    title="Floods",
    example="rainbow flood usgs-big-sandy --regional-skew=-0.5 --regional-skew-mse 0.3025",
    reads="series",
    groups={
        "history": HISTORY,
        "skew and low outliers": METHOD,
        "estimates": (EXCEEDANCE, RETURN_PERIODS, replace(CONFIDENCE, default=None, unset="95")),
        **YEARLY_INPUT,
        "selection": (*PERIOD, NO_STORED_SETTINGS),
    },
    compute=_compute,
    subjects=lambda study: [flood_subject(study)],
    handles=(UNUSED_HISTORY,),
    page=pages.whole_page,
    data=pages.flood_data,
    more_pages=pages.long_pages,
    screen=ScreenSpec(
        help=_HELP,
        pages=_VIEWS,
        keys=(EditKey("y", "return_periods", "Years"),),
        start=_start,
        rows_for=_tailor,
        check=lambda given: flood_settings_of(given.values),
    ),
)
