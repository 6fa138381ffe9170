"""How rare a value is, and the risk over a lifetime."""

from dataclasses import replace
from functools import partial

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    YEARLY_INPUT,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    StepKey,
    with_inputs_page,
)
from rainbow_tui.analyses.event import pages
from rainbow_tui.analyses.event.compute import EventQuery, EventResult, assess_event
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.aggregate import derive_with_gaps
from rainbow_tui.engine.frequency import choices
from rainbow_tui.engine.frequency.rounding import headline_as_shown
from rainbow_tui.engine.settings import RECOMMENDED, Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options import value_types
from rainbow_tui.options.model import MODEL, RETURN_PERIODS, SIMULATION, TAIL
from rainbow_tui.options.option import Option, OptionValues, non_default_fields
from rainbow_tui.options.selection import SELECTION

_HELP = (
    "Type a value (e) or a year (y) to see how rare it is. The return period is the average number of "
    "years between two values as high, or as low for a value under the median. From 6 years an event is "
    "abnormal, from 10 very abnormal, from 30 exceptional and from 100 very exceptional.\n\n"
    "The model is the recommended one, unless you have chosen another. Quote the interval: a short "
    "record cannot tell a 50-year event from a 500-year one."
)
_PAGES = with_inputs_page(
    PageSpec(
        "Plot",
        pages.event_plot_page,
        "The event is marked on the line of the fitted model, among the years observed. If the points "
        "near it leave the line, try another distribution (d) or transformation (t).",
    ),
    PageSpec(
        "Risk",
        pages.event_risk_page,
        "The risk is the chance of at least one such event while a project lasts. It is higher than most "
        "people expect: a 100-year flood has about 40 chances in 100 of coming within 50 years.",
    ),
)
_OPTIONS = (
    Option(
        "year", "Year", value_types.integer_type("YEAR"), "Judge the value of this year.", clears=("value",)
    ),
    replace(TAIL, label="Side", unset="where the value lies"),
    Option(
        "lifetime",
        "Lifetime (years)",
        value_types.integer_type("YEARS"),
        "How long the project must last, for the risk over that time.",
        default=EventQuery.lifetime,
    ),
    replace(RETURN_PERIODS, help="The other events of the risk table, in years, as in 20, 200."),
)


def _event_query_from_options(context: AnalysisContext) -> EventQuery:
    periods = context["return_periods"] or EventQuery.risk_periods
    return EventQuery(context["value"], context["year"], context["tail"], context["lifetime"], periods)


def _compute_event_rarity(context: AnalysisContext) -> EventResult:
    query, document = _event_query_from_options(context), context.document
    return assess_event(
        document.series, document.settings, query, context.progress, _yearly_maxima_of_rain(document)
    )


def _yearly_maxima_of_rain(document: Document) -> Series | None:
    """Derive the yearly maxima of a daily or finer record of rain whose totals were not asked for."""
    source = document.source
    if not (source and source.record) or source.derivation.statistic or document.series.statistic != "total":
        return None
    if source.record.quantity != "rain" or isinstance(source.record.step, str):
        return None
    return derive_with_gaps(source.record, replace(source.derivation, statistic="max")).series


def _samples_to_check(event: EventResult) -> list[SampleToCheck]:
    analysis, query = event.analysis, EventQuery(event.value, tail=event.tail)

    def recompute(selection: Selection) -> float:
        settings = Settings(selection, analysis.model, replace(analysis.request, resamples=0))
        return assess_event(analysis.sample.series, settings, query).return_period

    shown = headline_as_shown(event.period_estimate, recompute)
    headline = replace(shown, name="return period", exceedance_percent=None)
    return [SampleToCheck(analysis.sample, analysis.request.seed, headline=headline)]


def _starting_values(document: Document) -> OptionValues:
    """Start with the last year, and with the recommended model unless the user has chosen another."""
    years = [year for year, _ in document.series.observed] or [document.series.first_year]
    if non_default_fields(document.settings.model).keys() <= {"position"}:
        return {"year": years[-1], "distribution": RECOMMENDED}
    return {"year": years[-1]}


def _step_model_choice(field: choices.ModelField, event: EventResult) -> OptionValues:
    model = choices.cycle_model_field(event.analysis.model, field, event.analysis.sample)
    return dict.fromkeys(vars(model)) | non_default_fields(model)


SPEC = AnalysisSpec(
    name="event",
    title="Event",
    example="rainbow event uccle 70 --distribution gumbel --lifetime 30",
    main_options=("year", "lifetime", "distribution"),
    reads="series",
    inherits=(*SELECTION, *MODEL, *SIMULATION),
    argument=Option(
        "value",
        "Value",
        value_types.number_type("VALUE"),
        "The value to judge, in the unit of the series.",
        "that of the year",
        clears=("year",),
    ),
    groups={"event": _OPTIONS, "model": MODEL, "simulation": SIMULATION, **YEARLY_INPUT},
    compute=_compute_event_rarity,
    samples_to_check=_samples_to_check,
    page=pages.whole_result_page,
    json_data=pages.event_json,
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(
            EditKey("e", "value", "Value"),
            EditKey("y", "year", "Year"),
            StepKey(
                "d",
                "next_distribution",
                "Distribution",
                "Next distribution",
                partial(_step_model_choice, "distribution"),
            ),
            StepKey(
                "t",
                "next_transform",
                "Transform",
                "Next transformation",
                partial(_step_model_choice, "transform"),
            ),
        ),
        starting_values=_starting_values,
        check=_event_query_from_options,
    ),
)
