"""Keywords named like the reading and derivation flags, as the values that the readers take."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import (
    PARTS_OF_YEAR,
    SEASONS,
    parse_days,
    parse_duration,
    parse_month,
    parse_months,
    parse_step,
)
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.read_options import Reading

_READING = tuple(field.name for field in fields(Reading))
_DERIVATION = tuple(field.name for field in fields(Derivation))
_PERIODS = ("months", "season", "decade", "days")
FILE_KEYWORDS = (*_READING, *_DERIVATION, "season", "decade")
_PARSERS: dict[str, Callable[[str], object]] = {
    "time_step": parse_step,
    "months": parse_months,
    "days": parse_days,
    "year_start": parse_month,
    "duration": parse_duration,
}


def split_keywords(options: Mapping[str, Any]) -> tuple[Reading, Derivation, dict[str, Any]]:
    """With the keywords that are neither's. Values are as typed after the flags; None is not given."""
    given = {name: value for name, value in options.items() if value is not None}
    if len(periods := [name for name in _PERIODS if name in given]) > 1:
        raise RainbowError(f"Give one part of the year, not both {periods[0]} and {periods[1]}.")
    for name in given.keys() & _PARSERS:
        given[name] = _PARSERS[name](",".join(map(str, _several(given[name]))))
    if (season := given.pop("season", None)) is not None:
        if season not in SEASONS:
            raise RainbowError(f"A season is one of {', '.join(SEASONS)}, not {season}.")
        given["months"] = SEASONS[season]
    if (decade := given.pop("decade", None)) is not None:
        if decade not in range(1, 37):
            raise RainbowError(f"A decade is a number from 1 to 36, not {decade}.")
        given["days"] = PARTS_OF_YEAR["decade"][int(decade) - 1]
    for name in given.keys() & {"column", "station", "sheet"}:
        given[name] = str(given[name])
    given["missing"] = tuple(map(str, _several(given.get("missing", ()))))
    reading = Reading(**{name: given.pop(name) for name in _READING if name in given})
    return reading, Derivation(**{name: given.pop(name) for name in _DERIVATION if name in given}), given


def _several(value: Any) -> tuple[Any, ...]:
    return (value,) if isinstance(value, str | int | float) else tuple(value)
