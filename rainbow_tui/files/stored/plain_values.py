"""Convert frozen dataclasses to and from the plain tables of TOML and JSON, with every type checked."""

import dataclasses
import types
import typing
from typing import Any, Literal, TypeVar

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import UNCLASSIFIED, Notice, Severity, as_notice, notice_from_text

T = TypeVar("T")


@frozen()
class _StoredNotice:
    code: str
    severity: Severity
    headline: str
    text: str


def to_plain(value: Any) -> Any:
    """Convert dataclasses and tuples to dicts and lists, leaving out None fields, as TOML has no null."""
    if isinstance(value, Notice) and value.code != UNCLASSIFIED:
        value = _StoredNotice(value.code, value.severity, value.headline, "".join(value))
    if dataclasses.is_dataclass(value):
        fields = ((field.name, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {name: to_plain(item) for name, item in fields if item is not None}
    if isinstance(value, str):
        # File names that are not valid UTF-8 reach notes as lone surrogates.
        return value.encode(errors="replace").decode()
    return [to_plain(item) for item in value] if isinstance(value, tuple | list) else value


def from_plain(kind: type[T], table: object) -> T:
    """Build a dataclass from a dict. An absent key takes its default; a wrong key or type raises an error."""
    return typing.cast(T, _convert_to_type(kind, table, "the file"))


def _convert_to_type(kind: Any, value: object, key: str) -> object:
    """Convert a value from TOML or JSON to the annotated type, or raise an error that names its key."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if kind is Notice:
        stored = _convert_to_type(_StoredNotice if isinstance(value, dict) else str, value, key)
        return as_notice(stored) if isinstance(stored, str) else notice_from_text(**vars(stored))
    if isinstance(kind, type) and dataclasses.is_dataclass(kind) and isinstance(value, dict):
        return _build_dataclass(kind, value)
    if origin in (typing.Union, types.UnionType):
        for option in arguments:
            try:
                return _convert_to_type(option, value, key)
            except RainbowError:
                continue
    elif origin is tuple and isinstance(value, list):
        return tuple(_convert_to_type(arguments[0], item, key) for item in value)
    elif kind is float and type(value) is int and abs(value) < 2**63:
        return float(value)
    elif type(value) is kind or (origin is Literal and value in arguments):
        return value
    raise RainbowError(f"{key} cannot be {repr(value)[:30]}.")


def _build_dataclass(kind: type, table: dict[str, object]) -> object:
    hints = typing.get_type_hints(kind)
    if unknown := sorted(table.keys() - hints.keys()):
        raise RainbowError(f"{unknown[0][:30]!r} is not a known key.")
    fields = {key: _convert_to_type(hints[key], value, key) for key, value in table.items()}
    try:
        return kind(**fields)
    except TypeError as error:
        raise RainbowError("A key is missing.") from error
