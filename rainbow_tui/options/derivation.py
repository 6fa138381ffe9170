"""The options that say how a dated record becomes one value a year."""

from dataclasses import fields
from typing import Any

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import (
    MONTH_NAMES,
    PARTS_OF_YEAR,
    SEASONS,
    months_label,
    months_text,
    parse_days,
    parse_month,
    parse_months,
)
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.options import value_types
from rainbow_tui.options.option import Option, OptionValues, non_default_fields, refuse_both
from rainbow_tui.options.value_types import ValueType

_DECADES = PARTS_OF_YEAR["decade"]
_SEASONS = ", ".join(f"{name} is {months_label(months)}" for name, months in SEASONS.items())


STATISTIC = Option(
    "statistic",
    "Statistic",
    value_types.choice_type({"total": "total", "max": "maximum", "min": "minimum", "mean": "mean"}),
    "What stands for a period: usually the total of rain, and the maximum of flow or over a duration.",
    "the usual one",
    clears=("duration",),
)
MONTHS = Option(
    "months",
    "Months",
    ValueType("M-M", parse_months, months_text, to_prompt_text=months_label),
    "Only these months, such as 7, 6-9, nov-mar or 12,1,2.",
    "all",
    clears=("days",),
)
DAYS = Option(
    "days",
    "Days",
    ValueType("FROM-TO", parse_days, lambda days: days.label.replace(" ", "").lower()),
    "Only these days, such as 15jun-30sep.",
    "all",
    clears=("months",),
)
YEAR_START = Option(
    "year_start",
    "Year starts in",
    ValueType(
        "MONTH", parse_month, choices={str(number): name for number, name in enumerate(MONTH_NAMES, 1)}
    ),
    "The first month of a water year, which is named for the year it ends in.",
    "the usual month",
)
DURATION = Option(
    "duration",
    "Duration",
    value_types.DURATION,
    "A sliding window, such as 30min, 6h or 3d.",
    "one time step",
)
MAX_MISSING = Option(
    "max_missing",
    "Most missing",
    value_types.number_type("PERCENT"),
    "A period with a larger percent of it missing is left out.",
    "0 for totals, otherwise 10",
)
DERIVATION = (
    STATISTIC,
    MONTHS,
    # These two are short ways to say months or days, and need no rows of their own.
    Option("season", "", value_types.choice_type(list(SEASONS)), f"An Indian season: {_SEASONS}."),
    Option("decade", "", value_types.integer_type(), "One ten-day period, from 1 to 36."),
    DAYS,
    YEAR_START,
    DURATION,
    MAX_MISSING,
)


def derivation_from_options(values: OptionValues) -> Derivation:
    refuse_both(values, "months", "season", "decade", "days")
    given = {field.name: values[field.name] for field in fields(Derivation) if field.name in values}
    if "season" in values:
        given["months"] = SEASONS[values["season"]]
    if (decade := values.get("decade")) is not None:
        if not 1 <= decade <= len(_DECADES):
            raise RainbowError(f"A decade is a number from 1 to 36, not {decade}.")
        given["days"] = _DECADES[decade - 1]
    return Derivation(**given)


def options_from_derivation(derivation: Derivation) -> dict[str, Any]:
    values = non_default_fields(derivation)
    if derivation.days in _DECADES:
        values["decade"] = _DECADES.index(values.pop("days")) + 1
    return values
