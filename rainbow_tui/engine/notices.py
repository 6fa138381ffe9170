"""What the user is warned of, as data: code asks for a notice's code or severity, never for its words.

Plain Python, so that the main menu draws before numpy is loaded.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Any, Literal, get_args

from rainbow_tui.engine.messages import Message

Severity = Literal["grave", "caution", "info"]
"""Grave: the answer may be wrong until this is settled. Caution: check or allow for it. Info: know it."""

SEVERITIES: tuple[Severity, ...] = get_args(Severity)
LONGEST_HEADLINE = 70
"""It then fits on one line of an 80-column screen."""
UNCLASSIFIED = "unclassified"
"""The code of a warning that came as bare text: from a program, or from a file of an earlier release."""


@dataclass(frozen=True)
class NoticeType:
    """One thing that can be said. Calling it with the template's arguments gives the notice.

    The template is whole sentences, so that it can be translated. Its arguments are numbers, names, years,
    remedies or other whole sentences, never parts of one: another wording is another type with the same code.
    """

    code: str
    severity: Severity
    headline: str
    """One line with no arguments and no full stop."""
    template: str
    """In the syntax of `str.format`, with named fields."""
    plural: str | None = None
    """The template to use unless the argument `count` is 1."""

    def __call__(self, **arguments: Any) -> "Notice":
        return Notice(self, arguments)


class Notice(Message):
    """A warning. It is also its own text, so that `warnings` stays a list of strings."""

    type: NoticeType
    arguments: Mapping[str, Any]

    def __new__(cls, type: NoticeType, arguments: Mapping[str, Any]) -> "Notice":
        template = type.plural if type.plural and arguments["count"] != 1 else type.template
        parts: list[str] = []
        for literal, name, spec, _ in Formatter().parse(template):
            parts.append(literal)
            if name is not None:
                value = arguments[name]
                # Formatting a message would turn its remedies into flags for good.
                parts.append(value if isinstance(value, Message) else format(value, spec or ""))
        notice = super().__new__(cls, *parts)
        notice.type, notice.arguments = type, arguments
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return Notice, (self.type, self.arguments)

    @property
    def code(self) -> str:
        return self.type.code

    @property
    def severity(self) -> Severity:
        return self.type.severity

    @property
    def headline(self) -> str:
        return self.type.headline


def finished_notice(code: str, severity: Severity, headline: str, text: str) -> Notice:
    """Make a notice from a sentence whose template is no longer known, such as one that was saved."""
    return NoticeType(code, severity, headline, "{text}")(text=text)


def as_notice(text: str) -> Notice:
    """Return a notice as it is, and take bare text for a caution."""
    if isinstance(text, Notice):
        return text
    return finished_notice(UNCLASSIFIED, "caution", "The series came with a warning", text)


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Sort by severity and drop repeats. Equally grave notices keep their order."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: SEVERITIES.index(notice.severity)))


def grave(notices: Iterable[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.severity == "grave"]
