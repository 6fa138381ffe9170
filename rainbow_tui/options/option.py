"""What an option is, and the way between its value and the words of a command."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Integral, Real
from typing import Any

from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.messages import flag_for, flag_words, remedy
from rainbow_tui.options.value_types import ValueType

OptionValues = Mapping[str, Any]
"""The options that were given, parsed, by name."""


@dataclass(frozen=True, eq=False)
class Option:
    name: str
    """Its keyword. The flag has hyphens for the underscores."""
    label: str
    """Of its row. Empty: it has none."""
    value_type: ValueType
    help: str
    unset: str = ""
    """What it means to give no value, in a few words, where that is not simply `default`."""
    _: KW_ONLY
    default: Any = None
    clears: tuple[str, ...] = ()
    """The options that are emptied when its row is changed."""
    applies: Callable[[OptionValues], bool] = lambda _: True
    """Whether it has a row, given the other values."""
    refusals: Mapping[str, str | None] | None = None
    """Why a choice cannot be taken now."""
    outlasts_file: bool = False
    """Whether a screen keeps its value when another file is opened, since it says nothing of the data."""

    @property
    def described(self) -> str:
        """For `--help` and docstrings: with its choices, and what holds without it."""
        kind = self.value_type
        choices = f" One of {', '.join(kind.choices)}." if kind.metavar == "NAME" and kind.choices else ""
        unset = self.unset or ("" if self.default is None or not kind.metavar else kind.text(self.default))
        return self.help + choices + f" Default: {unset}." * bool(unset)

    def parse(self, given: object) -> Any:
        """From text, or from what stands for that text in Python: a number, a list, a dictionary, a path."""
        try:
            if not self.value_type.metavar:
                return bool(given)
            if self.value_type.repeated:
                return tuple(self.value_type.parse(_word(item)) for item in _items(given))
            return self.value_type.parse(",".join(map(_word, _items(given))))
        except OptionError as error:
            raise OptionError(remedy(self.name) + f": {error}") from None

    def words(self, value: Any) -> list[str]:
        """Not yet quoted for a shell."""
        if not self.value_type.metavar:
            return [flag_for(self.name)] * value
        items = value if self.value_type.repeated else [value]
        return [word for item in items for word in flag_words(self.name, self.value_type.text(item))]


def _items(given: object) -> Iterable[object]:
    if isinstance(given, Mapping):
        return [f"{name}={value}" for name, value in given.items()]
    return given if _is_several(given) and isinstance(given, Iterable) else [given]


def _is_several(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str) and getattr(given, "ndim", 1) > 0


def _word(item: object) -> str:
    if _is_several(item):
        raise OptionError("it takes no list of lists. Write each part as text, as on the command line.")
    if isinstance(item, Real) and not isinstance(item, Integral):
        return repr(float(item)).removesuffix(".0")
    return os.fspath(item) if isinstance(item, os.PathLike) else str(item)


def parsed(options: Iterable[Option], given: Mapping[str, object]) -> dict[str, Any]:
    """None, and a switch that is off, are not given. A keyword that is no option is a TypeError."""
    known = {option.name: option for option in options}
    if unknown := [name for name in given if name not in known]:
        raise TypeError(f"unexpected option {unknown[0]!r}; the options are {', '.join(known)}")
    values = {name: known[name].parse(value) for name, value in given.items() if value is not None}
    return {name: value for name, value in values.items() if value is not False}


def words_of(options: Iterable[Option], values: OptionValues) -> list[str]:
    return [word for option in options if option.name in values for word in option.words(values[option.name])]


def without_rows(options: Iterable[Option], *names: str) -> tuple[Option, ...]:
    return tuple(replace(option, label="") if option.name in names else option for option in options)


def changed(chosen: object, usual: object) -> dict[str, Any]:
    """The fields in which one dataclass differs from another."""
    return {name: value for name, value in vars(chosen).items() if value != getattr(usual, name)}


def refuse_both(values: OptionValues, *names: str) -> None:
    if len(given := [name for name in names if name in values]) > 1:
        raise OptionError("Give " + remedy(given[0]) + " or " + remedy(given[1]) + ", not both.")
