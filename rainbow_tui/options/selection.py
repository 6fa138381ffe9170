"""The options that say which values take part. Each is the field of `Selection` of that name."""

from collections.abc import Callable

from rainbow_tui.options.option import Option
from rainbow_tui.options.typed import parse_typed_number
from rainbow_tui.options.value_types import YEARS, ValueType, integer_type, number_type, switch_type
from rainbow_tui.views.page.numbers import exact_text


def _or_off(parse: Callable[[str], float]) -> Callable[[str], float | str]:
    return lambda text: "off" if text.lower() == "off" else parse(text)


EXCLUDE = Option(
    "exclude", "Excluded years", YEARS, "Years to leave out, as in 1972, 1980-1983.", "none", default=()
)
NIL = Option(
    "nil",
    "Nil value",
    ValueType(
        "X|off",
        _or_off(number_type().parse),
        lambda nil: nil if nil == "off" else exact_text(nil),
        _or_off(parse_typed_number),
    ),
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
