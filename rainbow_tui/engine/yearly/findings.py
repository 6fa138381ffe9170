"""A warning that lists places in a record, and can be cut down to those in use. Plain Python."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

_SHOWN = 6


class Finding(NamedTuple):
    text: str
    start: int
    stop: int
    """It covers the record's positions from `start` to before `stop`."""
    years: range = range(0)
    """Whose values it enters, once a period has been chosen."""


class Findings(str):
    """The sentence itself. Once it is saved or joined to another it is plain text, and is always shown."""

    opening: str
    items: Sequence[Finding]


def findings(opening: str, items: Sequence[Finding]) -> str:
    """Empty if there are none."""
    if not items:
        return ""
    rest = f" and {len(items) - _SHOWN:,} more" * (len(items) > _SHOWN)
    sentence = Findings(f"{opening}: {', '.join(item.text for item in items[:_SHOWN])}{rest}.")
    sentence.opening, sentence.items = opening, items
    return sentence


def narrowed(
    warnings: Iterable[str], keep: Callable[[Sequence[Finding]], Sequence[Finding]]
) -> tuple[str, ...]:
    cut = (
        findings(each.opening, keep(each.items)) if isinstance(each, Findings) else each for each in warnings
    )
    return tuple(filter(None, cut))


def about_years(warnings: Iterable[str], years: Collection[int]) -> tuple[str, ...]:
    """Without the findings that enter none of these years."""
    used = set(years)
    return narrowed(warnings, lambda items: [item for item in items if not used.isdisjoint(item.years)])
