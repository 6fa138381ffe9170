"""The types of value that options take, and how each is read from text and written back."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import field, replace
from pathlib import Path
from typing import Any

from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.yearly.series import MAX_YEARS, format_year_ranges
from rainbow_tui.options.typed import (
    parse_distinct_numbers,
    parse_number_sequence,
    parse_typed_integer,
    parse_typed_number,
    parse_year_ranges,
)
from rainbow_tui.views.page.numbers import exact_text


@frozen(eq=False)
class ValueType:
    metavar: str
    parse: Callable[[str], Any] = str
    """It reads the text given to a flag or a keyword."""
    to_text: Callable[[Any], str] = str
    """It is the inverse of `parse`."""
    parse_prompt: Callable[[str], Any] | None = None
    """It reads a prompt, where that differs: people use decimal commas, which a program must not."""
    to_prompt_text: Callable[[Any], str] | None = None
    """It is the inverse of `parse_prompt`."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """It maps each accepted word to its label."""
    repeated: bool = False
    """The flag may be repeated. The value is then a tuple, and `parse` and `to_text` handle one item."""


def _parse_finite_number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise OptionError(f"{text!r} is not a number.")


def _parse_integer(text: str) -> int:
    if _parse_finite_number(text) % 1:
        raise OptionError(f"{text!r} is not a whole number.")
    return int(text) if text.isdecimal() else int(float(text))


def _parse_comma_separated_numbers(text: str) -> tuple[float, ...]:
    return tuple(map(_parse_finite_number, text.split(","))) if text else ()


def _expand_typed_path(text: str) -> str:
    """Expand `~` in a path typed at a prompt, and take `-` for a file name, not for standard input."""
    try:
        return "./-" if text == "-" else str(Path(text).expanduser())
    except RuntimeError as error:
        raise OptionError(f"There is no home folder for {text}.") from error


def number_type(metavar: str = "X") -> ValueType:
    return ValueType(
        metavar,
        _parse_finite_number,
        exact_text,
        lambda text: parse_typed_number(text.rstrip("% ") if metavar == "PERCENT" else text),
    )


def number_or_word_type(metavar: str, word: str) -> ValueType:
    """Make the type of an option that takes a number, or one word in its place."""
    return ValueType(
        f"{metavar}|{word}",
        lambda text: word if text.lower() == word else _parse_finite_number(text),
        lambda value: word if value == word else exact_text(value),
        lambda text: word if text.lower() == word else parse_typed_number(text),
    )


def integer_type(metavar: str = "N") -> ValueType:
    return ValueType(metavar, _parse_integer, str, parse_typed_integer)


def probability_list_type(metavar: str) -> ValueType:
    return ValueType(
        metavar,
        parse=_parse_comma_separated_numbers,
        to_text=lambda values: ",".join(map(exact_text, values)),
        parse_prompt=parse_distinct_numbers,
        to_prompt_text=lambda values: " ".join(map(exact_text, values)),
    )


def number_sequence_type(metavar: str) -> ValueType:
    """Return the value type for a list of numbers in which order and repeats count."""
    return replace(probability_list_type(metavar), parse_prompt=parse_number_sequence)


def choice_type(labels: Mapping[str, str] | Iterable[str], convert: Callable[[str], Any] = str) -> ValueType:
    """Return the value type for an option that takes one of these words."""
    choices = dict(labels) if isinstance(labels, Mapping) else {word: word for word in labels}

    def parse(text: str) -> Any:
        if text not in choices:
            raise OptionError(f"{text!r} is not one of {', '.join(choices)}.")
        return convert(text)

    words = "|".join(choices)
    return ValueType(words if len(words) <= 30 else "NAME", parse, choices=choices)


def switch_type(off: str = "no", on: str = "yes") -> ValueType:
    """Return the value type for a flag that takes no value, and so has no metavar."""
    return ValueType("", lambda text: text == "True", choices={"False": off, "True": on})


NAME = ValueType("NAME")
PATH = ValueType("FILE", parse_prompt=_expand_typed_path)
CODES = ValueType(
    "CODE", parse_prompt=lambda text: tuple(text.split()), to_prompt_text=" ".join, repeated=True
)
DURATION = ValueType("D", parse_duration, duration_text)
YEARS = ValueType(
    "YEAR,YEAR",
    parse_year_ranges,
    lambda years: format_year_ranges(years, MAX_YEARS).replace(" ", "") or "none",
    to_prompt_text=lambda years: format_year_ranges(years, MAX_YEARS),
)
