"""Make notices that list places in a record, and cut them down to those in use. This needs no numpy."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from rainbow_tui.engine.messages import list_names
from rainbow_tui.engine.notices import Notice, NoticeType

_SHOWN = 6


class RecordFinding(NamedTuple):
    """This is a suspect stretch of a dated record, with the text that names it in a warning."""

    text: str
    start: int
    stop: int
    """It covers the record's positions from `start` to before `stop`."""
    years: range = range(0)
    """These are the years whose values it enters, once a period has been chosen."""


class Findings(tuple[RecordFinding, ...]):
    """A notice lists these findings. One that was saved has only its text, and is always shown."""

    def __str__(self) -> str:
        return list_names([item.text for item in self], _SHOWN, last=", ")


def list_findings(
    notice_type: NoticeType, items: Iterable[RecordFinding], **arguments: object
) -> list[Notice]:
    """Return the notice that lists these findings, if there are any."""
    findings = Findings(items)
    return [notice_type(**(arguments | {"findings": findings}))] if findings else []


def findings_of(notice: Notice) -> Findings:
    """Return the suspect stretches of a record that a notice lists, if it lists any."""
    findings: Findings = notice.arguments.get("findings", Findings())
    return findings


def filter_findings(
    warnings: Iterable[Notice], keep: Callable[[Sequence[RecordFinding]], Sequence[RecordFinding]]
) -> tuple[Notice, ...]:
    """Keep in each warning only the findings that `keep` returns, and drop one that has none left."""
    kept = []
    for each in warnings:
        findings = findings_of(each)
        kept += list_findings(each.type, keep(findings), **each.arguments) if findings else [each]
    return tuple(kept)


def warnings_for_years(warnings: Iterable[Notice], years: Collection[int]) -> tuple[Notice, ...]:
    """Drop from warnings the findings that affect none of these years."""
    used = set(years)
    return filter_findings(
        warnings, lambda items: [item for item in items if not used.isdisjoint(item.years)]
    )
