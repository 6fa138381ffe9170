"""An option of a command, and the conversions between its value and the words of a command line."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, replace
from numbers import Integral, Real
from typing import Any

from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import flag_for_option, flag_words, remedy
from rainbow_tui.options.value_types import ValueType

PathName = str | os.PathLike[str]
OptionValues = Mapping[str, Any]
"""The parsed values of the options that were given, by name."""


@frozen(eq=False)
class Option:
    name: str
    """This is its Python keyword. The flag has hyphens for the underscores."""
    label: str
    """This labels its row on a screen. An option with no label has no row."""
    value_type: ValueType
    help: str
    unset: str = ""
    """This says in a few words what giving no value means, where that is not simply `default`."""
    _: KW_ONLY
    default: Any = None
    clears: tuple[str, ...] = ()
    """These options are emptied when its row is changed."""
    applies: Callable[[OptionValues], bool] = lambda _: True
    """This tells from the other values whether it has a row."""
    refusals: Mapping[str, str | None] | None = None
    """This says, for each choice, why it cannot be taken now."""
    outlasts_file: bool = False
    """If so, a screen keeps its value when another file is opened, since it says nothing of the data."""

    @property
    def full_help(self) -> str:
        """The help with the choices and the default added, for `--help` and docstrings."""
        kind = self.value_type
        choices = f" One of {', '.join(kind.choices)}." if kind.metavar == "NAME" and kind.choices else ""
        unset = self.unset or ("" if self.default is None or not kind.metavar else kind.to_text(self.default))
        return f"{self.help}{choices} Default: {unset}." if unset else self.help + choices

    def parse(self, given: object) -> Any:
        """Parse a value from text, or from a Python number, list, dictionary or path that stands for it."""
        try:
            if not self.value_type.metavar:
                return bool(given)
            if self.value_type.repeated:
                return tuple(self.value_type.parse(_item_as_text(item)) for item in _as_list_of_items(given))
            return self.value_type.parse(",".join(map(_item_as_text, _as_list_of_items(given))))
        except OptionError as error:
            raise OptionError(remedy(self.name) + f": {error}") from None

    def words(self, value: Any) -> list[str]:
        """Write a value as the words of a command line, not yet quoted for a shell."""
        if not self.value_type.metavar:
            return [flag_for_option(self.name)] if value else []
        items = value if self.value_type.repeated else [value]
        return [word for item in items for word in flag_words(self.name, self.value_type.to_text(item))]


def _as_list_of_items(given: object) -> Iterable[object]:
    if isinstance(given, Mapping):
        return [f"{name}={value}" for name, value in given.items()]
    return given if _is_collection(given) and isinstance(given, Iterable) else [given]


def _is_collection(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str) and getattr(given, "ndim", 1) > 0


def _item_as_text(item: object) -> str:
    if _is_collection(item):
        raise OptionError("it takes no list of lists. Write each part as text, as on the command line.")
    if isinstance(item, Real) and not isinstance(item, Integral):
        return repr(float(item)).removesuffix(".0")
    return os.fspath(item) if isinstance(item, os.PathLike) else str(item)


def parse_options(options: Iterable[Option], given: Mapping[str, object]) -> dict[str, Any]:
    """Parse the options that were given, leaving out None and switches that are off."""
    known = {option.name: option for option in options}
    if unknown := [name for name in given if name not in known]:
        raise TypeError(f"unexpected option {unknown[0]!r}; the options are {', '.join(known)}")
    values = {name: known[name].parse(value) for name, value in given.items() if value is not None}
    return {name: value for name, value in values.items() if value is not False}


def option_words(options: Iterable[Option], values: OptionValues) -> list[str]:
    return [word for option in options if option.name in values for word in option.words(values[option.name])]


def without_rows(options: Iterable[Option], *names: str) -> tuple[Option, ...]:
    """Copy the options so that the named ones have no row on a screen."""
    return tuple(replace(option, label="") if option.name in names else option for option in options)


def non_default_fields(instance: object) -> dict[str, Any]:
    """Return the fields of a dataclass that differ from their defaults, by name."""
    defaults = vars(type(instance)())
    return {name: value for name, value in vars(instance).items() if value != defaults[name]}


def refuse_both(values: OptionValues, *names: str) -> None:
    """Raise an OptionError if two of these options are given together."""
    if len(given := [name for name in names if name in values]) > 1:
        raise OptionError("Give " + remedy(given[0]) + " or " + remedy(given[1]) + ", not both.")
