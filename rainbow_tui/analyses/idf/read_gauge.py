"""Read a rain gauge of any kind with its options, as IDF curves and design storms both need it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import DATED_INHERITS
from rainbow_tui.analyses.idf.find_maxima import find_duration_maxima
from rainbow_tui.analyses.idf.gauge import Gauge
from rainbow_tui.analyses.idf.maxima import MaximaRequest
from rainbow_tui.analyses.idf.options import (
    NEARBY_OPTIONS,
    NEARBY_READING,
    SHAPE_SOURCES,
    check_shape_options,
)
from rainbow_tui.analyses.idf.rain_check import require_rain
from rainbow_tui.analyses.idf.recording_gauge import RecordingGauge, recording_gauge
from rainbow_tui.analyses.idf.shapes import RULES, DayShape, shape_from_ratio
from rainbow_tui.analyses.idf.table_maxima import duration_in_description, holds_durations
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import remedy, text_before_remedies
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import derive_yearly_series
from rainbow_tui.files.input_file import CellMeanNote
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.tables.name_matching import prefix_errors
from rainbow_tui.inputs.sources import FileInput, NoRecordError
from rainbow_tui.options.store import NEEDS_OTHER_OPTION, replace_settings, saved_values

_CELL_MEAN = NoticeType(
    "cell_mean",
    "caution",
    "A grid cell has milder storms than a gauge",
    "The values are means over a cell of a grid, whose storms are milder than those at a gauge, often much "
    "milder. Compare them with a gauge before you size anything, and make no areal reduction.",
)
_WHOLE_YEAR_SHAPE = NoticeType(
    "whole_year_shape",
    "caution",
    "The gauge nearby gives the shape of the whole year",
    "{name} holds maxima of the whole year, and the rain of {season} may be spread otherwise.",
)

GaugeSource = Record | Mapping[str, Series] | Document


def read_content(context: AnalysisContext) -> GaugeSource:
    """Read a dated record, a table of maxima by duration, or a single yearly series with its settings."""
    options, columns = context.options, context["columns"] or {}
    try:
        content = context.input.read_record_or_columns(options.reading, _skipped(columns))
    except NoRecordError:
        return context.document
    if isinstance(content, Record) or columns or holds_durations(content):
        return content
    if len(content) > 1:
        # The columns are stations, of which the one that is open is taken, or else one is asked for.
        return context.document
    [series] = content.values()
    # IDF takes a lone column for the one duration that is asked, unless something says that it is another.
    asks_for_one = len(options.get("durations", ())) == 1 or "duration" in options
    if asks_for_one and not (
        _names_a_shape(context) or duration_in_description(series.description.rpartition(",")[2])
    ):
        return content
    return Document(derive_yearly_series(series, options.derivation), options.settings)


def single_series(context: AnalysisContext) -> Document | None:
    """Return the input with its settings, if it is one yearly series."""
    source = read_content(context)
    return source if isinstance(source, Document) else None


def table_columns(context: AnalysisContext) -> tuple[str, ...]:
    """Name the columns of the table that is open, if they are durations."""
    names = context.input.yearly_columns()
    return () if names and single_series(context) else names


def _skipped(columns: Mapping[str, int | None]) -> list[str]:
    return [name for name, minutes in columns.items() if minutes is None]


def _names_a_shape(context: AnalysisContext) -> bool:
    return any(name in context.options for name in SHAPE_SOURCES)


def read_gauge(context: AnalysisContext, source: GaugeSource, wanted: Sequence[int]) -> Gauge:
    """Find the maxima for the wanted durations, and read what is known of the shape of a day."""
    check_shape_options(context)
    options, settings, infer = context.options, context.options.settings, _names_a_shape(context)
    if isinstance(source, Document):
        settings = replace_settings(settings, saved_values(source, DATED_INHERITS))
        require_rain(source.series, context.input.name, options.reading.quantity)
    request = MaximaRequest(
        tuple(wanted),
        context["columns"] or {},
        context["gauge_step"],
        options.derivation,
        context.input.can_ask,
        infer,
    )
    maxima = find_duration_maxima(source.series if isinstance(source, Document) else source, request)
    if infer:
        require_rain(maxima.by_duration[maxima.shortest], context.input.name, options.reading.quantity)
    if any(isinstance(note, CellMeanNote) for note in maxima.notes):
        maxima = replace(maxima, warnings=(*maxima.warnings, _CELL_MEAN()))
    nearby = _read_recording_gauge(context) if context["ratio_from"] else None
    return Gauge(maxima, settings, context["correction"], _shape_of(context, nearby), nearby)


def _shape_of(context: AnalysisContext, nearby: RecordingGauge | None) -> DayShape | None:
    if context["ratio"] is not None:
        return shape_from_ratio(context["ratio"])
    return nearby.shape if nearby else RULES.get(context["rule"])


def _read_recording_gauge(context: AnalysisContext) -> RecordingGauge:
    source = FileInput(context["ratio_from"])
    reading = ReadOptions(**{twin: context[name] for name, twin in NEARBY_READING.items()})
    columns = context["ratio_columns"] or {}
    try:
        content = source.read_record_or_columns(reading, _skipped(columns))
    except AmbiguousInputError as question:
        raise _question_for_nearby_gauge(question) from None
    except NoRecordError:
        raise RainbowError(
            f"{source.name} holds one series, and a recording gauge needs a record or a table of durations."
        ) from None
    # A record can give the same season as the daily gauge. A table is of the whole year.
    season, is_record = context.options.derivation, isinstance(content, Record)
    request = MaximaRequest(
        columns=columns,
        derivation=season if is_record else Derivation(),
        ask=False,
        columns_option="ratio_columns",
    )
    with prefix_errors(source.name):
        gauge = recording_gauge(find_duration_maxima(content, request), source.name)
    if is_record or season.is_whole_year:
        return gauge
    return replace(
        gauge, warnings=(*gauge.warnings, _WHOLE_YEAR_SHAPE(name=source.name, season=season.period_label))
    )


def _question_for_nearby_gauge(question: AmbiguousInputError) -> RainbowError:
    """Turn a question about the recording gauge's file into one that its own options answer."""
    text = "For the gauge nearby: " + text_before_remedies(str(question))
    if question.option in NEARBY_READING.values():
        return AmbiguousInputError(text, f"ratio_{question.option}", question.choices)
    return RainbowError(
        text
        + " Draw the IDF curves of that file, where this can be answered. They state its ratio, to give with "
        + remedy("ratio")
        + "."
    )


def unused_gauge_option_warnings(context: AnalysisContext) -> Iterator[Notice]:
    if context["gauge_step"] and context["correction"] in (None, "none") and not _names_a_shape(context):
        yield NEEDS_OTHER_OPTION(option=remedy("gauge_step"), needed=remedy("correction"))
    for name in NEARBY_OPTIONS:
        if context[name] and not context["ratio_from"]:
            yield NEEDS_OTHER_OPTION(option=remedy(name), needed=remedy("ratio_from"))
