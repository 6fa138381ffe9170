"""The options that say how a file is read. Each is the field of `ReadOptions` of that name."""

from rainbow_tui.engine.dated.periods import parse_time_step, step_text
from rainbow_tui.files.netcdf.names import parse_point, point_option_text
from rainbow_tui.files.read_options import READ_CHOICES
from rainbow_tui.options.option import Option
from rainbow_tui.options.value_types import CODES, NAME, ValueType, choice_type, switch_type


def _reading_choice_option(name: str, label: str, help: str) -> Option:
    return Option(name, label, choice_type(list(READ_CHOICES[name])), help, "as found")


def _normalise_coordinates(text: str) -> str:
    return point_option_text(parse_point(text))


AT = Option(
    "at",
    "Place",
    ValueType("LAT,LON", _normalise_coordinates),
    "Latitude,longitude of a cell in a NetCDF file, such as -1.29,36.82.",
)

PARTS = (
    Option("sheet", "Sheet", NAME, "The sheet of a workbook, or the file in an archive."),
    Option("station", "Station", NAME, "The station, in a file that holds several; all joins them."),
    Option("column", "Column", NAME, "The column of values, by name or position."),
    AT,
)
"""These say which values of the file are meant."""

NOTATION = (
    Option(
        "unit", "Unit", ValueType("U"), "The unit of the values, such as mm, in, 0.1 mm or m3/s.", "as found"
    ),
    Option(
        "time_step",
        "Time step",
        ValueType("STEP", parse_time_step, step_text),
        "Such as 15min, 1h, 1d, decade or month; finer values are gathered.",
        "as found",
    ),
    Option("missing", "Missing codes", CODES, "Codes for a missing value, besides the usual ones."),
    Option("trace", "Trace codes", CODES, "Codes for a trace of rain, which counts as 0."),
    Option("real", "Real values", CODES, "Values that look like codes, or like too much, and are real."),
    Option(
        "keep_flagged",
        "Flagged values",
        switch_type("left out", "used"),
        "Use values that failed the weather service's quality check, or that cannot be real.",
        default=False,
    ),
    _reading_choice_option(
        "quantity", "Quantity", "What was measured. Rain is added up over a period; flows are not."
    ),
    _reading_choice_option(
        "absent", "Absent rows", "Whether a day that the file skips was dry, or is unknown."
    ),
    _reading_choice_option(
        "timestamps", "Times of day", "Whether a time of day marks the start or the end of its step."
    ),
    _reading_choice_option("date_order", "Date order", "Whether 03/04 is 3 April or 4 March."),
    _reading_choice_option("decimal", "Decimal mark", "Whether decimals follow a point or a comma."),
    _reading_choice_option("duplicates", "Duplicates", "What to do where one date has two different values."),
    _reading_choice_option(
        "cumulative", "Running total", "Whether each value is the rain so far, as some loggers write it."
    ),
)
"""These say how the values are written."""

READING = (*PARTS, *NOTATION)
