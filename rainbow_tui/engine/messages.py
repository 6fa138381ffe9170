"""Sentences that suggest a remedy, and carry it as data so that each front end words it in its own terms."""

import math
import shlex
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from string import Formatter
from typing import Any, NamedTuple, Self

ANALYSIS = "analysis"
"""Stands for the option in a remedy that is another analysis."""


class Remedy(NamedTuple):
    option: str
    """Its keyword, such as `max_missing`."""
    value: str | None = None
    """As it is typed."""


class Message(str):
    """Text that names its remedies as flags. `+` and `joined` keep them as data; an f-string does not."""

    parts: tuple[str | Remedy, ...]

    def __new__(cls, *parts: str | Remedy) -> Self:
        flat = tuple(one for part in parts for one in (part.parts if isinstance(part, Message) else [part]))
        message = super().__new__(cls, _spell(flat, as_flag))
        message.parts = flat
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    def __str__(self) -> str:
        # So that `str(error)` keeps the remedies.
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, self.parts


def remedy(option: str, value: object = None) -> Message:
    """An option, to stand in a sentence as a noun: `"Use " + remedy("time_step", "1d") + "."`."""
    return Message(Remedy(option, None if value is None else str(value)))


def analysis_remedy(name: str) -> Message:
    """Another analysis, to stand in a sentence as a noun."""
    return remedy(ANALYSIS, name)


def sentence(template: str, /, **arguments: Any) -> Message:
    """Fill in a template as `str.format` does, but keep the remedies among its arguments as data."""
    parts: list[str] = []
    for literal, name, spec, _ in Formatter().parse(template):
        parts.append(literal)
        if name is not None:
            value = arguments[name]
            parts.append(value if isinstance(value, Message) else format(value, spec or ""))
    return Message(*parts)


def joined(separator: str, texts: Iterable[str]) -> Message:
    return Message(*[part for text in texts for part in (separator, text)][1:])


def list_names(names: Sequence[str], most: int = 4, *, last: str = " and ") -> str:
    """Join names as `a, b and c`, or as `a, b, c, d and 7 more` if there are over `most`."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return last.join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def count_with_noun(count: int, noun: str) -> str:
    """Write `1 year` or `1,200 years`."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def brief(value: float) -> str:
    """Three digits, with no exponent for a value of ordinary size."""
    return f"{float(f'{value:.3g}'):.10g}" if math.isfinite(value) else "without limit"


def remedies_in(text: str) -> list[Remedy]:
    return [part for part in Message(text).parts if isinstance(part, Remedy)]


def without_remedies(text: str) -> str:
    """The sentences before the first that has one."""
    parts = Message(text).parts
    plain = "".join(map(str, takewhile(lambda part: not isinstance(part, Remedy), parts)))
    return plain[: max(plain.rfind(". "), plain.rfind("? ")) + 1] if remedies_in(text) else text


def worded(text: str, word: Callable[[Remedy], str]) -> str:
    return _spell(text.parts, word) if isinstance(text, Message) else text


def _spell(parts: Iterable[str | Remedy], word: Callable[[Remedy], str]) -> str:
    return "".join(word(part) if isinstance(part, Remedy) else part for part in parts)


def flag_for(option: str) -> str:
    return "--" + {"from_year": "from", "to_year": "to"}.get(option, option).replace("_", "-")


def flag_words(option: str, text: str) -> list[str]:
    """A flag and its value: one word where the value would be taken for a flag itself."""
    return [f"{flag_for(option)}={text}"] if text.startswith("-") else [flag_for(option), text]


def as_flag(wanted: Remedy) -> str:
    option, value = wanted
    if option == ANALYSIS:
        return f"`rainbow {value}`"
    return flag_for(option) if value is None else shlex.join(flag_words(option, value))


def as_keyword(wanted: Remedy) -> str:
    option, value = wanted
    if option == ANALYSIS:
        return f"{value}()"
    return f"`{option}`" if value is None else f"{option}={value if value.isdecimal() else repr(value)}"
