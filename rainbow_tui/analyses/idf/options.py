"""The options of a rain gauge, which IDF curves and design storms share, and their rows on a screen."""

from collections.abc import Sequence

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import OptionGroups, dated_input_options
from rainbow_tui.analyses.idf.compute import CORRECTION_NAMES
from rainbow_tui.analyses.idf.shapes import RULES, UNKNOWN, shape_from_ratio
from rainbow_tui.analyses.idf.table_maxima import SKIP, duration_in_name, parse_columns
from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.options import value_types
from rainbow_tui.options.option import Option, refuse_both, without_rows
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS, SELECTION
from rainbow_tui.options.value_types import ValueType

SHAPE_SOURCES = ("ratio", "ratio_from", "rule")
NEARBY_READING = {f"ratio_{name}": name for name in ("column", "station", "sheet", "absent")}
"""These reading options have twins for the recording gauge nearby."""
NEARBY_OPTIONS = (*NEARBY_READING, "ratio_columns")

_TABLE_OPTIONS = ("columns", "gauge_step")
_RECORD_OPTIONS = ("months", "days", "year_start", "max_missing")
_RULE_HOMES = {"one-third": "South Asia, Indonesia, Nigeria", "dyck-peschke": "Peru", "cetesb": "Brazil"}


def _duration_or_skip_text(minutes: int | None) -> str:
    return duration_text(minutes) if minutes else SKIP


def _nearby_twin(original: Option) -> Option:
    """Make the option that says of the gauge nearby what `original` says of the main input."""
    return Option(
        f"ratio_{original.name}",
        f"Its {original.label.lower()}",
        original.value_type,
        f"For the recording gauge nearby. {original.help}",
        "as found",
        applies=lambda values: bool(values.get("ratio_from")),
    )


_COLUMNS = Option(
    "columns",
    "Columns",
    ValueType(
        "NAME=D,...",
        parse_columns,
        lambda columns: ",".join(f"{name}={_duration_or_skip_text(each)}" for name, each in columns.items()),
    ),
    f"The durations of the columns of a table of maxima, as in tmin=10min,id={SKIP}.",
)
SHAPE = (
    Option(
        "ratio",
        "Ratio 1 h / 24 h",
        value_types.number_or_word_type("R", UNKNOWN),
        "The 1-hour over the 24-hour depth: steady coastal or typhoon rain 0.2, tropical islands 0.35, "
        f"thunderstorms 0.45, dry lands 0.65. Or {UNKNOWN}.",
        clears=("ratio_from", "rule", *NEARBY_OPTIONS),
    ),
    Option(
        "ratio_from",
        "Recording gauge",
        value_types.PATH,
        "In place of a ratio, the file of a gauge nearby: its record, or a table of maxima by duration.",
        clears=("ratio", "rule", *NEARBY_OPTIONS),
    ),
    *(_nearby_twin(option) for option in READING if option.name in NEARBY_READING.values()),
    _nearby_twin(_COLUMNS),
    Option(
        "rule",
        "National rule",
        value_types.choice_type(
            {
                name: f"{rule.name} ({_RULE_HOMES[name]}): ratio {rule.ratio:.2f}"
                for name, rule in RULES.items()
            }
        ),
        "Only if a client demands it: away from their home, such rules are far off.",
        "none",
        clears=("ratio", "ratio_from", *NEARBY_OPTIONS),
    ),
)
GAUGE = (
    _COLUMNS,
    Option(
        "correction",
        "Correction",
        value_types.choice_type(CORRECTION_NAMES),
        "For a gauge read at fixed times. One reading: Weiss and CETESB add 14 %, Hershfield 13 %.",
        "none, or Hershfield with a ratio",
    ),
    Option(
        "gauge_step",
        "Gauge read every",
        value_types.DURATION,
        "For the correction of a table, as in 1d. Shorter durations are taken as they are.",
        "not known",
    ),
)


def gauge_input_options(derivation: Sequence[Option]) -> OptionGroups:
    """Return the options that read a gauge. Its maxima are taken whatever the series, so two have no row."""
    return dated_input_options(
        without_rows(derivation, "statistic", "duration"), (*SELECTION, NO_STORED_SETTINGS)
    )


def check_shape_options(context: AnalysisContext) -> None:
    """Refuse a ratio that rain cannot have, and two answers to the one question."""
    refuse_both(context.options, *SHAPE_SOURCES)
    if context["ratio"] is not None:
        shape_from_ratio(context["ratio"])


def gauge_rows(option: Option, context: AnalysisContext, _: object) -> list[Option]:
    """Give a table a row for each of its columns. The tail has none, since design rain is of high values."""
    if option.name == "tail":
        return []
    if option.name not in (*_TABLE_OPTIONS, *_RECORD_OPTIONS):
        return [option]
    names = context.columns
    if option.name == "columns":
        return [_column_duration_option(option, name, context["columns"] or {}) for name in names]
    return [option] if (option.name in _RECORD_OPTIONS) == context.input.has_open_record else []


def _column_duration_option(option: Option, name: str, known: dict[str, int | None]) -> Option:
    def parse(text: str) -> dict[str, int | None]:
        return known | {name: None if text == SKIP else parse_duration(text)}

    def text(columns: dict[str, int | None]) -> str:
        minutes = columns.get(name, duration_in_name(name))
        return _duration_or_skip_text(minutes) if minutes or name in columns else ""

    hint = f"The duration of its maxima, as in 10min, 6h or 1d; or {SKIP}."
    return Option(option.name, f"Column {name}", ValueType("D", parse, text), hint, default=known)
