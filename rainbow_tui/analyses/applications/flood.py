"""Design floods by Bulletin 17C."""

from dataclasses import replace

from rainbow_tui.analyses.declaration import YEARLY_INPUT, Analysis, Form, Shortcut, View
from rainbow_tui.analyses.given import Given
from rainbow_tui.engine.checks.leading import flood_subject
from rainbow_tui.engine.flood.study import Study
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY, FloodSettings
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.floods import study_document
from rainbow_tui.options.floods import HISTORY, METHOD, flood_settings_of
from rainbow_tui.options.model import CONFIDENCE, EXCEEDANCE, RETURN_PERIODS
from rainbow_tui.options.option import Option, Values, changed
from rainbow_tui.options.selection import NO_STORED_SETTINGS, PERIOD
from rainbow_tui.views.flood import pages
from rainbow_tui.views.flood.data import flood_data

_HELP = (
    "Bulletin 17C is the US guideline for flood frequency. It fits log-Pearson III to more than the gauged "
    "peaks: a great flood before the gauge counts, and so do the years known only to have stayed below a "
    "level. Unusually dry years count only as dry, so that they cannot bend the rare end.\n\n"
    "Enter the history on page 4, and a regional skew on page 1. Ctrl+S saves both with the series."
)
_VIEWS = (
    View(
        "Curve",
        pages.curve_page,
        "The line gives the flood that is passed on average once in so many years, and the band how far the "
        "true one may lie from it. The points should follow the line, except the low outliers. Years "
        "without flow have no place on this scale.",
    ),
    View(
        "Floods",
        pages.floods_page,
        "The 100-year flood has a 1 % chance of being passed in any year. Quote its interval with it.",
    ),
    View(
        "History",
        pages.chronology_page,
        "A historical flood needs a threshold: a period, and the flow above which any flood in it would have "
        "been recorded. The other years of the period then count as below that flow, and are shaded. Start "
        "the period when records begin: starting at the first flood makes floods seem more frequent.\n\n"
        "f adds a flood and t a threshold. Enter changes a row, and Delete removes it.",
    ),
    View(
        "Effect",
        pages.effect_page,
        "The same study is made again from the gauged years alone. A large change is no fault, but it shows "
        "how much rests on the old floods and their threshold: try others.",
    ),
    View(
        "Fit",
        pages.fit_page,
        "The moments of the logarithms, and the low-outlier test. p is the chance that a year would lie so "
        "far below the larger ones if all came from one log-normal population.",
    ),
    View(
        "Peaks",
        pages.peaks_page,
        "Every peak that is used, with the share of years that pass it once the thresholds are allowed for.",
    ),
)


def _compute(given: Given) -> Study:
    return study_document(given.document, flood_settings_of(given.values), given["confidence"])


def _start(document: Document) -> Values:
    return changed(document.settings.flood or FloodSettings(), FloodSettings())


def _tailor(option: Option, given: Given, study: Study | None) -> list[Option]:
    """The history has a page of its own. An empty row shows what the specification file asks for."""
    if option in HISTORY:
        return []
    facts = given.document.series.floods
    if option.name == "keep_regulated" and not (
        facts and facts.regulated and not facts.settings.keep_regulated
    ):
        return []
    asked = (vars(facts.settings) | {"confidence": facts.confidence}).get(option.name) if facts else None
    return [option if asked is None else replace(option, unset=f"{option.kind.text(asked)}, as in the file")]


DECLARATION = Analysis(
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
    data=flood_data,
    more_pages=pages.long_pages,
    form=Form(
        help=_HELP,
        views=_VIEWS,
        keys=(Shortcut("y", "return_periods", "Years"),),
        start=_start,
        tailor=_tailor,
        check=lambda given: flood_settings_of(given.values),
    ),
)
