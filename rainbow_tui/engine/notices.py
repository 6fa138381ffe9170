"""Hold warnings as data, so that code asks for a notice's code or severity and never for its words.

This module is plain Python, so that the main menu draws before numpy is loaded.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, get_args

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import Message, Remedy, format_message, list_names, spell_remedies

Severity = Literal["grave", "caution", "info"]
"""The answer may be wrong until a grave notice is settled. A caution needs checking, and info does not."""

SEVERITIES: tuple[Severity, ...] = get_args(Severity)
UNUSED_OPTION = "unused_option"
"""This is the code of a warning that an option was given and had no effect."""
UNCLASSIFIED = "unclassified"
"""This is the code of a warning that came as bare text, from a program or an earlier release's file."""
# Past this many notices of one code, the first stands for them all.
_MOST_ALIKE = 3


@frozen()
class NoticeType:
    """This declares one kind of warning. Calling it with the template's arguments gives the notice.

    The template is whole sentences, so that it can be translated. Its arguments are numbers, names, years,
    remedies or other whole sentences, never parts of one: another wording is another type with the same code.
    """

    code: str
    severity: Severity
    headline: str
    """The headline is one line of at most 70 characters, with no arguments and no full stop."""
    template: str
    """The template has the syntax of `str.format`, with named fields."""
    plural: str | None = None
    """This template is used instead, unless the argument `count` is 1."""
    supersedes: str | None = None
    """A notice of this code says less about the same thing, and is dropped when both are present."""

    def __call__(self, **arguments: Any) -> "Notice":
        return Notice(self, arguments)

    def with_template(self, template: str, plural: str | None = None) -> "NoticeType":
        """Return a type with the same code, severity and headline, and another wording."""
        return replace(self, template=template, plural=plural)


class Notice(Message):
    """A notice is a warning with a code. It is also its own text, so `warnings` stays a list of strings."""

    type: NoticeType
    arguments: Mapping[str, Any]

    def __new__(cls, type: NoticeType, arguments: Mapping[str, Any]) -> "Notice":
        template = type.plural if type.plural and arguments["count"] != 1 else type.template
        notice = super().__new__(cls, format_message(template, **arguments))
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

    def with_wording(self, template: str, **arguments: Any) -> "Notice":
        """Make a notice of the same code, severity and headline from another template."""
        return self.type.with_template(template)(**arguments)

    def followed_by(self, more: str) -> "Notice":
        """Return the notice with whole sentences added to its text."""
        return self.with_wording("{text} {more}", text=self, more=more)

    def with_spelled_remedies(self, spell: Callable[[Remedy], str]) -> "Notice":
        """Return the notice with the options that it suggests spelled as one front end names them."""
        return self.with_wording("{text}", text=spell_remedies(self, spell))


def notice_from_text(code: str, severity: Severity, headline: str, text: str) -> Notice:
    """Make a notice from a sentence whose template is no longer known, such as one that was saved."""
    return NoticeType(code, severity, headline, "{text}")(text=text)


def as_notice(text: str) -> Notice:
    """Return a notice as it is, and take bare text for a caution."""
    if isinstance(text, Notice):
        return text
    return notice_from_text(UNCLASSIFIED, "caution", "The series came with a warning", text)


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Sort notices by severity, dropping repeated and superseded ones. Equals keep their order."""
    distinct = dict.fromkeys(notices)
    superseded = {notice.type.supersedes for notice in distinct}
    kept = (notice for notice in distinct if notice.code not in superseded)
    return tuple(sorted(kept, key=lambda notice: SEVERITIES.index(notice.severity)))


def any_grave(notices: Iterable[Notice]) -> bool:
    """Return whether any of the notices has the highest severity."""
    return any(notice.severity == "grave" for notice in notices)


def with_subject(subject: str, notice: Notice) -> Notice:
    """Put the name of a station, duration or series in front of a notice, unless the name is empty."""
    if not subject:
        return notice
    named = replace(notice.type, headline=f"{subject}: {notice.headline}")
    return named.with_template("{subject}: {text}")(subject=subject, text=notice)


def merge_by_subject(of_subjects: Mapping[str, Iterable[Notice]]) -> list[Notice]:
    """Merge the notices of named stations, durations or periods, so that each is said once."""
    by_code: dict[str, dict[Notice, list[str]]] = {}
    for subject, notices in of_subjects.items():
        for notice in notices:
            by_code.setdefault(notice.code, {}).setdefault(notice, []).append(subject)
    # An option has had its effect if it had one on any of them.
    idle = by_code.pop(UNUSED_OPTION, {})
    by_code[UNUSED_OPTION] = {notice: each for notice, each in idle.items() if len(each) == len(of_subjects)}
    return [notice for alike in by_code.values() for notice in _merge_alike(alike, len(of_subjects))]


def _merge_alike(alike: Mapping[Notice, Sequence[str]], total: int) -> list[Notice]:
    """Merge notices of one code, naming the stations or periods of each unless it holds for them all."""
    named = {
        notice: notice if len(subjects) == total > 1 else with_subject(list_names(subjects), notice)
        for notice, subjects in alike.items()
    }
    if len(named) <= _MOST_ALIKE:
        return list(named.values())
    first, *others = gravest_first(alike)
    subjects = list(dict.fromkeys(subject for notice in others for subject in alike[notice]))
    template = "{text} There are such warnings for {others} too."
    return [first.with_wording(template, text=named[first], others=list_names(subjects, 8))]
