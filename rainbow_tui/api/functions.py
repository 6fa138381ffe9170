"""A Python function for each declaration: its options are keywords, and its JSON is the result."""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from rainbow_tui.analyses.answer import run_analysis
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.analyses.declaration import AnalysisSpec, TaskSpec
from rainbow_tui.analyses.region.read_network import network_input
from rainbow_tui.api.results import Result, Results
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY
from rainbow_tui.engine.messages import remedy_as_keyword, spell_remedies
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.inputs.in_memory import FrameInput, make_input
from rainbow_tui.inputs.sources import Input, NoInput
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.option import parse_options
from rainbow_tui.options.reading import READING
from rainbow_tui.options.store import OptionStore

_HISTORY_LEFT_BEHIND = NoticeType(
    UNUSED_HISTORY,
    "grave",
    "The series lacks the historical floods saved with its file",
    "The historical floods of {years} are saved with {file}, but are not part of this Series. To use them, "
    "give flood() the path of the file.",
)


@contextmanager
def _errors_naming_keywords() -> Iterator[None]:
    try:
        yield
    except RainbowError as error:
        error.args = (spell_remedies(str(error), remedy_as_keyword),)
        raise


@_errors_naming_keywords()
def read_series(path: Any, **options: Any) -> Series:
    """Read the yearly series of any source. The options are the reading and yearly-series flags."""
    supplied, options = make_input(path, options)
    values = OptionStore(parse_options((*READING, *DERIVATION), options))
    document = supplied.read_document(values.reading, values.derivation)
    series, stated = document.series, document.settings.flood
    if not (stated and stated.historical):
        return series
    left_behind = _HISTORY_LEFT_BEHIND(
        years=format_year_ranges(peak.year for peak in stated.historical), file=document.name
    )
    return replace(series, warnings=(*series.warnings, left_behind))


@functools.cache
def public_function(name: str) -> Callable[..., Any]:
    """Return the public Python function of a command."""
    spec = load_spec(name)
    if isinstance(spec, TaskSpec):
        function = _errors_naming_keywords()(spec.function)
    else:
        assert isinstance(spec, AnalysisSpec)
        function = _build_analysis_function(spec)
    # Under its public name the function can be pickled, for a pool of processes.
    function.__module__, function.__name__, function.__qualname__ = "rainbow_tui", name, name
    return function


def _build_analysis_function(analysis: AnalysisSpec[Any]) -> Callable[..., Any]:
    parameter = inspect.Parameter
    first = parameter("source", parameter.POSITIONAL_OR_KEYWORD)
    signature = inspect.Signature(
        [
            first.replace(default=None) if analysis.uses_file else first,
            *(
                parameter(
                    option.name,
                    parameter.POSITIONAL_OR_KEYWORD
                    if option is analysis.argument
                    else parameter.KEYWORD_ONLY,
                    default=None,
                )
                for option in analysis.options
            ),
        ]
    )

    @_errors_naming_keywords()
    def function(*arguments: Any, **keywords: Any) -> Result | Results:
        options = signature.bind(*arguments, **keywords).arguments
        source = options.pop("source", None)
        take = network_input if analysis.reads == "network" else make_input
        supplied, options = (
            (NoInput(), options) if source is None and analysis.uses_file else take(source, options)
        )
        return _run_for_each_station(analysis, supplied, options)

    summary = CATALOGUE[analysis.name].summary
    options = (f"{option.name}: {option.full_help}" for option in analysis.options)
    function.__doc__ = "\n".join([f"`rainbow {analysis.name}`: {summary}.", "", *options])
    function.__dict__["__signature__"] = signature
    return function


def _run_for_each_station(
    analysis: AnalysisSpec[Any], supplied: Input, options: dict[str, Any]
) -> Result | Results:
    """Run an analysis. Where a file would be asked which station is meant, a DataFrame gets them all."""

    def result(**more: str) -> Result:
        values = parse_options(analysis.options, options | more)
        answer = run_analysis(analysis, analysis.make_context(supplied, values))
        answer.save()
        return Result(answer)

    try:
        return result()
    except AmbiguousInputError as question:
        if not isinstance(supplied, FrameInput) or question.option not in ("station", "column"):
            raise
        option, choices = question.option, question.choices
        # One file cannot hold the result of every station.
        if option in options or options.get("output"):
            raise
    results, labels = Results(), {heading: label for label, heading in supplied.headings.items()}
    for choice in choices:
        label = labels.get(choice, choice)
        try:
            results[label] = result(**{option: choice})
        except RainbowError as error:
            error.args = (f"{label}: " + str(error),)
            raise
    return results
