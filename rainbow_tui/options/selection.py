"""The options that say which values take part. Each is the field of `Selection` of that name."""

from rainbow_tui.options.option import Option
from rainbow_tui.options.value_types import YEARS, integer_type, number_or_word_type, switch_type

EXCLUDE = Option(
    "exclude", "Excluded years", YEARS, "Years to leave out, as in 1972, 1980-1983.", "none", default=()
)
NIL = Option(
    "nil",
    "Nil value",
    number_or_word_type("X", "off"),
    "Values up to and including this count as nothing; off fits them all.",
    "0, or off if any is negative",
)
PERIOD = (
    Option("from_year", "Period", integer_type("YEAR"), "The first year to use."),
    Option("to_year", "Period", integer_type("YEAR"), "The last year to use."),
    EXCLUDE,
)
SELECTION = (*PERIOD, NIL)
NO_STORED_SETTINGS = Option(
    "no_stored_settings", "", switch_type(), "Ignore the choices saved with a .DTA file."
)
