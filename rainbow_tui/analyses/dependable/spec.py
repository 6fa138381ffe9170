"""Dependable values through the year, and return levels by season."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, EditKey, PageSpec, ScreenSpec, dated_input
from rainbow_tui.analyses.dependable import pages as views
from rainbow_tui.analyses.dependable.compute import (
    STEPS,
    Dependable,
    Division,
    dependable_values,
    parse_seasons,
    step_refusal,
)
from rainbow_tui.engine.dated.periods import months_label
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options import value_types
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.overrides import unused_model_option_warnings
from rainbow_tui.options.value_types import ValueType

_HELP = (
    "Every period of the year gets a frequency analysis of its own. The dry value is reached four years "
    "in five, the normal one every other year and the humid one a year in five. Plan on the dry value "
    "where a shortage is costly. A decade is ten days here. Evapotranspiration works too: open that "
    "column of the file.\n\n"
    "p chooses months, decades, weeks or pentads, or seasons with their return levels. Each period gets "
    "the recommended answer; page 1 lets you impose a model instead. "
    "The years and the nil value are those under Settings."
)
_VIEWS = (
    PageSpec("Chart", views.chart_page, "The wider the lines lie apart, the less one year is like another."),
    PageSpec(
        "Table",
        views.table_page,
        "nil means no rain, or no more than the nil value. Where it rained in too few years for a model, "
        "the row says 'as observed' and is read from the ranked years. About one period in twenty fails "
        "the test of fit by chance; a run of them calls for another distribution.",
    ),
    PageSpec(
        "Intervals",
        views.limits_page,
        "The record is only a sample, so each true value may lie anywhere from lower to upper.",
        simulated=True,
    ),
)
_OPTIONS = (
    Option(
        "step",
        "Periods",
        value_types.one_of({step: f"{step}s" for step in STEPS}),
        "A decade is ten days and a pentad five. Seasons come with the whole year.",
        "decades, or months for a monthly record",
        clears=("seasons",),
    ),
    Option(
        "seasons",
        "Seasons",
        ValueType(
            "M-M,M-M",
            parse_seasons,
            lambda seasons: ",".join(f"{months[0]}-{months[-1]}" for months in seasons),
            shown=lambda seasons: ", ".join(map(months_label, seasons)),
        ),
        "As in dec-feb, mar-may, jun-aug, sep-nov.",
        "the Indian four",
        applies=lambda values: values.get("step") == "season",
    ),
)


def _compute(given: AnalysisContext) -> Dependable:
    division = Division(given["step"], given["seasons"] or (), given.derivation)
    return dependable_values(given.input.record(given.reading), division, given.settings, given.progress)


def _start(document: Document) -> OptionValues:
    record = document.source and document.source.record
    return {
        "step": "month" if record and record.step == "month" else "decade",
        "statistic": document.series.statistic if record and record.quantity == "unknown" else None,
    }


def _tailor(option: Option, given: AnalysisContext, result: Dependable | None) -> list[Option]:
    if option.name != "step":
        return [option]
    refusals = {step: step_refusal(result.record, step) for step in STEPS} if result else None
    return [replace(option, unset="", refusals=refusals)]


SPEC = AnalysisSpec(
    name="dependable",
    title="Dependable rainfall",
    example="rainbow dependable synthetic-daily --step month",
    reads="record",
    groups={
        "periods": _OPTIONS,
        "model": model_options("one that suits each period"),
        "estimates": REQUEST,
        **dated_input(),
    },
    compute=_compute,
    subjects=lambda result: [result.subject],
    page=views.whole_page,
    data=views.dependable_data,
    table=lambda result: views.values_table(result, limits=bool(result.request.resamples)),
    unused_option_warnings=lambda given: unused_model_option_warnings(given.values, given.settings.model),
    screen=ScreenSpec(
        help=_HELP,
        pages=_VIEWS,
        keys=(
            EditKey("p", "step", "Periods"),
            EditKey("e", "exceedance", "Percents"),
            EditKey("y", "return_periods", "Years"),
        ),
        start=_start,
        rows_for=_tailor,
        slow=True,
    ),
)
