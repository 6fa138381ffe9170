"""Dependable values through the year, and return levels by season."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    DATED_INHERITS,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    dated_input_options,
    with_inputs_page,
    year_start_values,
)
from rainbow_tui.analyses.dependable import pages
from rainbow_tui.analyses.dependable.compute import (
    STEPS,
    DependableResult,
    YearDivision,
    dependable_values,
    step_refusal,
)
from rainbow_tui.engine.dated.periods import months_label, parse_months
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import RECOMMENDED
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options import value_types
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, OptionValues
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
_PAGES: tuple[PageSpec[DependableResult], ...] = with_inputs_page(
    PageSpec(
        "Chart",
        lambda result: pages.dependable_page("Dependable values", result, pages.dependable_chart(result)),
        "The wider the lines lie apart, the less one year is like another.",
    ),
    PageSpec(
        "Table",
        lambda result: pages.dependable_page("Values", result, pages.dependable_table(result)),
        "nil means no rain, or no more than the nil value. Where it rained in too few years for a model, "
        "the row says 'as observed' and is read from the ranked years. About one period in twenty fails "
        "the test of fit by chance; a run of them calls for another distribution.",
    ),
    PageSpec(
        "Intervals",
        lambda result: pages.dependable_page("Intervals", result, pages.limits_block(result)),
        "The record is only a sample, so each true value may lie anywhere from lower to upper.",
        needs_simulation=True,
    ),
)


def _parse_seasons(text: str) -> tuple[tuple[int, ...], ...]:
    """Parse seasons such as `12-2,3-5` or `dec-feb, mar-may` into tuples of months."""
    seasons = tuple(dict.fromkeys(parse_months(part) for part in text.split(",")))
    if len(seasons) > 12:
        raise RainbowError(f"At most 12 seasons can be given, not {len(seasons)}.")
    return seasons


_OPTIONS = (
    Option(
        "step",
        "Periods",
        value_types.choice_type({step: f"{step}s" for step in STEPS}),
        "A decade is ten days and a pentad five. Seasons come with the whole year.",
        "decades, or months for a monthly record",
        clears=("seasons",),
    ),
    Option(
        "seasons",
        "Seasons",
        ValueType(
            "M-M,M-M",
            _parse_seasons,
            lambda seasons: ",".join(f"{months[0]}-{months[-1]}" for months in seasons),
            to_prompt_text=lambda seasons: ", ".join(map(months_label, seasons)),
        ),
        "As in dec-feb, mar-may, jun-aug, sep-nov.",
        "the Indian four",
        applies=lambda values: values.get("step") == "season",
    ),
)


def _compute_dependable_values(context: AnalysisContext) -> DependableResult:
    division = YearDivision(context["step"], context["seasons"] or (), context.options.derivation)
    return dependable_values(context.record, division, context.options.settings, context.progress)


def _starting_values(document: Document) -> OptionValues:
    record = document.record
    return year_start_values(document) | {
        "distribution": RECOMMENDED,
        "step": "month" if record and record.step == "month" else "decade",
        "statistic": document.series.statistic if record and record.quantity == "unknown" else None,
    }


def _rows_for_option(
    option: Option, context: AnalysisContext, result: DependableResult | None
) -> list[Option]:
    if option.name != "step":
        return [option]
    refusals = {step: step_refusal(result.record, step) for step in STEPS} if result else None
    return [replace(option, unset="", refusals=refusals)]


SPEC = AnalysisSpec(
    name="dependable",
    title="Dependable rainfall",
    example="rainbow dependable synthetic-daily --step month",
    main_options=("step", "exceedance", "charts", "format", "report"),
    reads="record",
    inherits=DATED_INHERITS,
    groups={
        "periods": _OPTIONS,
        "model": model_options("one that suits each period"),
        "estimates": REQUEST,
        **dated_input_options(),
    },
    compute=_compute_dependable_values,
    samples_to_check=lambda result: [result.sample_to_check],
    page=pages.whole_result_page,
    json_data=pages.dependable_json,
    table=lambda result: pages.dependable_table(result, with_limits=bool(result.request.resamples)),
    unused_option_warnings=lambda context: context.options.unused_model_option_warnings(
        context.options.settings.model
    ),
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(
            EditKey("p", "step", "Periods"),
            EditKey("e", "exceedance", "Percents"),
            EditKey("y", "return_periods", "Years"),
        ),
        starting_values=_starting_values,
        rows_for=_rows_for_option,
        preview=lambda context: _compute_dependable_values(context.with_options(resamples=0)),
    ),
)
