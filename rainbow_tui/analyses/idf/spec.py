"""Intensity-duration-frequency curves."""

from collections.abc import Iterator
from functools import partial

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
from rainbow_tui.analyses.idf import pages
from rainbow_tui.analyses.idf.compute import CORRECTIONS, IdfResult, fit_idf_curves
from rainbow_tui.analyses.idf.maxima import (
    SKIP,
    MaximaRequest,
    duration_in_name,
    find_duration_maxima,
    parse_columns,
    parse_durations,
)
from rainbow_tui.engine.checks.time_step import FIXED_INTERVAL
from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import RECOMMENDED
from rainbow_tui.options import value_types
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, without_rows
from rainbow_tui.options.store import NEEDS_OTHER_OPTION
from rainbow_tui.options.value_types import ValueType

_HELP = (
    "For each duration the heaviest rain of every year is taken, and a distribution is fitted to those "
    "maxima. This needs a daily or finer record, or a table of yearly maxima with a column for each "
    "duration: open any one column of it.\n\n"
    "A gauge that is read at fixed times cuts storms in two, so its maxima are too low: by about an "
    "eighth where the duration is a single reading. The correction on page 1 makes up for that."
)
_PAGES: tuple[PageSpec[IdfResult], ...] = with_inputs_page(
    PageSpec(
        "IDF",
        partial(pages.idf_curves_page, measure="intensity"),
        "Each line is one return period. To size a drain, go to the time that water needs to reach it "
        "from the far end of its catchment, and read the intensity. Both scales are logarithmic.",
    ),
    PageSpec(
        "DDF",
        partial(pages.idf_curves_page, measure="depth"),
        "The same curves as the depth that falls in the whole duration, as needed to size a storage.",
    ),
    PageSpec(
        "Table",
        pages.intensity_and_depth_page,
        "A longer spell cannot hold less rain than a shorter one. Where the fits said so, the depth was "
        "raised and is marked ^.",
    ),
    PageSpec(
        "Intervals",
        lambda idf: pages.idf_page("Intervals", idf, pages.idf_intervals_table(idf)),
        "The true value may lie anywhere from Lower to Upper. Quote both with the value.",
    ),
    PageSpec(
        "Formula",
        pages.formula_and_fits_page,
        "The formula gives the intensity between the durations of the table. Its error is its distance "
        "from the table, and comes on top of the intervals. Do not use it outside its range.",
    ),
)


def _duration_or_skip_text(minutes: int | None) -> str:
    return duration_text(minutes) if minutes else SKIP


_OPTIONS = (
    Option(
        "durations",
        "Durations",
        ValueType("D,D", parse_durations, lambda durations: ",".join(map(duration_text, durations))),
        "As in 30min, 1h, 6h, 2d.",
        "the usual ones, or all of a table",
    ),
    Option(
        "columns",
        "Columns",
        ValueType(
            "NAME=D,...",
            parse_columns,
            lambda columns: ",".join(
                f"{name}={_duration_or_skip_text(each)}" for name, each in columns.items()
            ),
        ),
        f"The durations of the columns of a table of maxima, as in tmin=10min,id={SKIP}.",
    ),
    Option(
        "correction",
        "Correction",
        value_types.choice_type({name: name if name == "none" else name.title() for name in CORRECTIONS}),
        "For a gauge read at fixed times. One reading: Weiss adds 14 %, Hershfield 13 %.",
        default="none",
    ),
    Option(
        "gauge_step",
        "Gauge read every",
        value_types.DURATION,
        "For the correction of a table, as in 1d. Shorter durations are taken as they are.",
        "not known",
    ),
)
_TABLE_OPTIONS = ("columns", "gauge_step")
_RECORD_OPTIONS = ("months", "days", "year_start", "max_missing")


def _compute_idf_curves(context: AnalysisContext) -> IdfResult:
    if context["durations"] and context["duration"]:
        raise RainbowError(
            "List every duration under " + remedy("durations") + ", and leave out " + remedy("duration") + "."
        )
    wanted = context["durations"] or ((context["duration"],) if context["duration"] else ())
    source, options, columns = context.input, context.options, context["columns"] or {}
    request = MaximaRequest(wanted, columns, context["gauge_step"], options.derivation, ask=source.can_ask)
    skipped = [name for name, minutes in columns.items() if minutes is None]
    maxima = find_duration_maxima(source.read_record_or_columns(options.reading, skipped), request)
    return fit_idf_curves(maxima, options.settings, context["correction"], context.progress)


def _unused_option_warnings(context: AnalysisContext) -> Iterator[Notice]:
    yield from context.options.unused_model_option_warnings(context.options.settings.model)
    if context["gauge_step"] and context["correction"] == "none":
        yield NEEDS_OTHER_OPTION(option=remedy("gauge_step"), needed=remedy("correction"))


def _rows_for_option(option: Option, context: AnalysisContext, _: IdfResult | None) -> list[Option]:
    """Give a table a row for each of its columns. The tail has none, since the curves are of high values."""
    if option.name == "tail":
        return []
    if option.name not in (*_TABLE_OPTIONS, *_RECORD_OPTIONS):
        return [option]
    names = context.columns
    if option.name == "columns":
        return [_column_duration_option(option, name, context["columns"] or {}) for name in names]
    return [option] if (option.name in _TABLE_OPTIONS) == bool(names) else []


def _column_duration_option(option: Option, name: str, known: dict[str, int | None]) -> Option:
    def parse(text: str) -> dict[str, int | None]:
        return known | {name: None if text == SKIP else parse_duration(text)}

    def text(columns: dict[str, int | None]) -> str:
        minutes = columns.get(name, duration_in_name(name))
        return _duration_or_skip_text(minutes) if minutes or name in columns else ""

    hint = f"The duration of its maxima, as in 10min, 6h or 1d; or {SKIP}."
    return Option(option.name, f"Column {name}", ValueType("D", parse, text), hint, default=known)


SPEC = AnalysisSpec(
    name="idf",
    title="IDF curves",
    example="rainbow idf synthetic-daily --durations 1d,2d,5d --correction weiss",
    reads="record",
    inherits=DATED_INHERITS,
    groups={
        "curves, from a daily or finer record or from a table of yearly maxima by duration": _OPTIONS,
        "model": model_options("Gumbel"),
        "estimates": REQUEST,
        **dated_input_options(without_rows(DERIVATION, "statistic", "duration")),
    },
    compute=_compute_idf_curves,
    samples_to_check=lambda idf: [curve.sample_to_check for curve in idf.curves],
    # IDF can correct for a gauge read at fixed times, and says so in a notice of its own.
    handles=(FIXED_INTERVAL,),
    page=pages.whole_result_page,
    json_data=pages.idf_json,
    table=pages.idf_intervals_table,
    unused_option_warnings=_unused_option_warnings,
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(EditKey("e", "durations", "Durations"), EditKey("y", "return_periods", "Years")),
        starting_values=lambda document: year_start_values(document) | {"distribution": RECOMMENDED},
        rows_for=_rows_for_option,
        columns=lambda context: context.input.yearly_columns(),
        instead_of_record="a table of maxima by duration",
    ),
)
