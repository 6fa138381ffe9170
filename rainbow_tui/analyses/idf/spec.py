"""Intensity-duration-frequency curves."""

from collections.abc import Iterator
from functools import partial

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, EditKey, PageSpec, ScreenSpec, dated_input
from rainbow_tui.analyses.idf import pages as views
from rainbow_tui.analyses.idf.compute import CORRECTIONS, Idf, idf_curves
from rainbow_tui.analyses.idf.maxima import (
    SKIP,
    Durations,
    duration_in_name,
    find_maxima,
    parse_columns,
    parse_durations,
)
from rainbow_tui.engine.checks.time_step import FIXED_INTERVAL
from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice
from rainbow_tui.options import value_types
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, without_rows
from rainbow_tui.options.overrides import NEEDS_OTHER_OPTION, unused_model_option_warnings
from rainbow_tui.options.value_types import ValueType

_HELP = (
    "For each duration the heaviest rain of every year is taken, and a distribution is fitted to those "
    "maxima. This needs a daily or finer record, or a table of yearly maxima with a column for each "
    "duration: open any one column of it.\n\n"
    "A gauge that is read at fixed times cuts storms in two, so its maxima are too low: by about an "
    "eighth where the duration is a single reading. The correction on page 1 makes up for that."
)
_VIEWS = (
    PageSpec(
        "IDF",
        partial(views.curves_page, measure="intensity"),
        "Each line is one return period. To size a drain, go to the time that water needs to reach it "
        "from the far end of its catchment, and read the intensity. Both scales are logarithmic.",
    ),
    PageSpec(
        "DDF",
        partial(views.curves_page, measure="depth"),
        "The same curves as the depth that falls in the whole duration, as needed to size a storage.",
    ),
    PageSpec(
        "Table",
        views.grids_page,
        "A longer spell cannot hold less rain than a shorter one. Where the fits said so, the depth was "
        "raised and is marked ^.",
    ),
    PageSpec(
        "Intervals",
        views.rows_page,
        "The true value may lie anywhere from Lower to Upper. Quote both with the value.",
    ),
    PageSpec(
        "Formula",
        views.fits_page,
        "The formula gives the intensity between the durations of the table. Its error is its distance "
        "from the table, and comes on top of the intervals. Do not use it outside its range.",
    ),
)


def _duration_word(minutes: int | None) -> str:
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
            lambda columns: ",".join(f"{name}={_duration_word(each)}" for name, each in columns.items()),
        ),
        f"The durations of the columns of a table of maxima, as in tmin=10min,id={SKIP}.",
    ),
    Option(
        "correction",
        "Correction",
        value_types.one_of({name: name if name == "none" else name.title() for name in CORRECTIONS}),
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
_OF_A_TABLE = ("columns", "gauge_step")
_OF_A_RECORD = ("months", "days", "year_start", "max_missing")


def _compute(given: AnalysisContext) -> Idf:
    if given["durations"] and given["duration"]:
        raise RainbowError(
            "List every duration under " + remedy("durations") + ", and leave out " + remedy("duration") + "."
        )
    wanted = given["durations"] or ((given["duration"],) if given["duration"] else ())
    columns = given["columns"] or {}
    durations = Durations(wanted, columns, given["gauge_step"], given.derivation, ask=given.input.can_ask)
    skipped = [name for name, minutes in columns.items() if minutes is None]
    maxima = find_maxima(given.input.record_or_columns(given.reading, skipped), durations)
    return idf_curves(maxima, given.settings, given["correction"], given.progress)


def _idle(given: AnalysisContext) -> Iterator[Notice]:
    yield from unused_model_option_warnings(given.values, given.settings.model)
    if given["gauge_step"] and given["correction"] == "none":
        yield NEEDS_OTHER_OPTION(option=remedy("gauge_step"), needed=remedy("correction"))


def _tailor(option: Option, given: AnalysisContext, _: Idf | None) -> list[Option]:
    """A table has a row for each of its columns. The curves are always of high values."""
    if option.name == "tail":
        return []
    if option.name not in (*_OF_A_TABLE, *_OF_A_RECORD):
        return [option]
    names = given.columns
    if option.name == "columns":
        return [_column_row(option, name, given["columns"] or {}) for name in names]
    return [option] * ((option.name in _OF_A_TABLE) == bool(names))


def _column_row(option: Option, name: str, known: dict[str, int | None]) -> Option:
    def parse(text: str) -> dict[str, int | None]:
        return known | {name: None if text == SKIP else parse_duration(text)}

    def text(columns: dict[str, int | None]) -> str:
        minutes = columns.get(name, duration_in_name(name))
        return _duration_word(minutes) if minutes or name in columns else ""

    hint = f"The duration of its maxima, as in 10min, 6h or 1d; or {SKIP}."
    return Option(option.name, f"Column {name}", ValueType("D", parse, text), hint, default=known)


SPEC = AnalysisSpec(
    name="idf",
    title="IDF curves",
    example="rainbow idf synthetic-daily --durations 1d,2d,5d --correction weiss",
    reads="record",
    groups={
        "curves, from a daily or finer record or from a table of yearly maxima by duration": _OPTIONS,
        "model": model_options("Gumbel"),
        "estimates": REQUEST,
        **dated_input(without_rows(DERIVATION, "statistic", "duration")),
    },
    compute=_compute,
    subjects=lambda idf: idf.subjects,
    # It has a correction for that, and its own notice offers it.
    handles=(FIXED_INTERVAL,),
    page=views.whole_page,
    data=views.idf_data,
    table=views.rows_table,
    unused_option_warnings=_idle,
    screen=ScreenSpec(
        help=_HELP,
        pages=_VIEWS,
        keys=(EditKey("e", "durations", "Durations"), EditKey("y", "return_periods", "Years")),
        rows_for=_tailor,
        columns=lambda given: given.input.yearly_columns(),
        instead_of_record="a table of maxima by duration",
    ),
)
