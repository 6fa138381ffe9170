"""The kinds of value that options take: how each is read from text, and written back."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.yearly.series import MAX_YEARS, year_ranges
from rainbow_tui.options.typed import typed_amounts, typed_number, typed_numbers, typed_whole, typed_years
from rainbow_tui.views.page.numbers import exact


@dataclass(frozen=True, eq=False)
class ValueType:
    metavar: str
    parse: Callable[[str], Any] = str
    """From a flag's value, or a keyword's."""
    text: Callable[[Any], str] = str
    """The inverse of `parse`."""
    typed: Callable[[str], Any] | None = None
    """From a prompt, where that differs: people there use decimal commas, which a program must not."""
    shown: Callable[[Any], str] | None = None
    """The inverse of `typed`."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each word that it takes, with its label."""
    repeated: bool = False
    """The flag may be given several times. The value is a tuple, and `parse` and `text` are of one item."""


def _number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise OptionError(f"{text!r} is not a number.")


def _whole(text: str) -> int:
    if _number(text) % 1:
        raise OptionError(f"{text!r} is not a whole number.")
    return int(text) if text.isdecimal() else int(float(text))


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(_number, text.split(","))) if text else ()


def _typed_path(text: str) -> str:
    """No shell stands between a prompt and the program, and a prompt has no standard input."""
    try:
        return "./-" if text == "-" else str(Path(text).expanduser())
    except RuntimeError as error:
        raise OptionError(f"There is no home folder for {text}.") from error


def number(metavar: str = "X") -> ValueType:
    return ValueType(
        metavar,
        _number,
        exact,
        lambda text: typed_number(text.rstrip("% ") if metavar == "PERCENT" else text),
    )


def whole(metavar: str = "N") -> ValueType:
    return ValueType(metavar, _whole, str, typed_whole)


def probabilities(metavar: str) -> ValueType:
    return ValueType(
        metavar,
        parse=_numbers,
        text=lambda values: ",".join(map(exact, values)),
        typed=typed_numbers,
        shown=lambda values: " ".join(map(exact, values)),
    )


def amounts(metavar: str) -> ValueType:
    """A list in which order and repeats count."""
    return replace(probabilities(metavar), typed=typed_amounts)


def one_of(labels: Mapping[str, str] | Iterable[str], convert: Callable[[str], Any] = str) -> ValueType:
    choices = dict(labels) if isinstance(labels, Mapping) else {word: word for word in labels}

    def parse(text: str) -> Any:
        if text not in choices:
            raise OptionError(f"{text!r} is not one of {', '.join(choices)}.")
        return convert(text)

    words = "|".join(choices)
    return ValueType(words if len(words) <= 30 else "NAME", parse, choices=choices)


def switch(off: str = "no", on: str = "yes") -> ValueType:
    """A flag with no value, which is why it has no metavar."""
    return ValueType("", lambda text: text == "True", choices={"False": off, "True": on})


NAME = ValueType("NAME")
PATH = ValueType("FILE", typed=_typed_path)
CODES = ValueType("CODE", typed=lambda text: tuple(text.split()), shown=" ".join, repeated=True)
DURATION = ValueType("D", parse_duration, duration_text)
YEARS = ValueType(
    "YEAR,YEAR",
    typed_years,
    lambda years: year_ranges(years, MAX_YEARS).replace(" ", "") or "none",
    shown=lambda years: year_ranges(years, MAX_YEARS),
)
