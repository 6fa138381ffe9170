"""Declare immutable dataclasses at a third of the usual cost.

`dataclass(frozen=True)` compiles six methods for each class, which would double our import time.
"""

from collections.abc import Callable
from dataclasses import FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(*, eq: bool = True, kw_only: bool = False) -> Callable[[type[T]], type[T]]:
    """Do as `dataclass(frozen=True)` does, but compile only `__init__` and share the other methods."""

    def decorate(cls: type[T]) -> type[T]:
        made: Any = dataclass(cls, eq=False, repr=False, kw_only=kw_only)
        made.__setattr__, made.__delattr__, made.__repr__ = _set_once, _refuse_to_delete, _describe
        if eq:
            compared = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))
            made.__eq__ = lambda self, other: (
                compared(self) == compared(other) if type(other) is type(self) else NotImplemented
            )
            made.__hash__ = lambda self: hash(compared(self)[1:])
        return cls

    return decorate


def _set_once(self: Any, name: str, value: object) -> None:
    if name in self.__dict__ or name not in self.__dataclass_fields__:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")
    self.__dict__[name] = value


def _refuse_to_delete(self: object, name: str) -> None:
    raise FrozenInstanceError(f"cannot delete field {name!r}")


def _describe(self: Any) -> str:
    values = ", ".join(f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({values})"
