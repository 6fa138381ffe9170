"""A notice that lists places in a record, and can be cut down to those in use. Plain Python."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from rainbow_tui.engine.notices import Notice, NoticeType

_SHOWN = 6


class RecordFinding(NamedTuple):
    text: str
    start: int
    stop: int
    """It covers the record's positions from `start` to before `stop`."""
    years: range = range(0)
    """Whose values it enters, once a period has been chosen."""


class Findings(tuple[RecordFinding, ...]):
    """A notice's argument `findings`. A notice that was saved has only its text, and is always shown."""

    def __str__(self) -> str:
        shown = ", ".join(item.text for item in self[:_SHOWN])
        return f"{shown} and {len(self) - _SHOWN:,} more" if len(self) > _SHOWN else shown


def listing(notice_type: NoticeType, items: Iterable[RecordFinding], **arguments: object) -> list[Notice]:
    """Return the notice that lists these findings, if there are any."""
    findings = Findings(items)
    return [notice_type(**(arguments | {"findings": findings}))] if findings else []


def findings_of(notice: Notice) -> Findings:
    findings: Findings = notice.arguments.get("findings", Findings())
    return findings


def narrowed(
    warnings: Iterable[Notice], keep: Callable[[Sequence[RecordFinding]], Sequence[RecordFinding]]
) -> tuple[Notice, ...]:
    kept = []
    for each in warnings:
        findings = findings_of(each)
        kept += listing(each.type, keep(findings), **each.arguments) if findings else [each]
    return tuple(kept)


def about_years(warnings: Iterable[Notice], years: Collection[int]) -> tuple[Notice, ...]:
    """Without the findings that enter none of these years."""
    used = set(years)
    return narrowed(warnings, lambda items: [item for item in items if not used.isdisjoint(item.years)])
