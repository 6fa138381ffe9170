"""The lines at the top and the bottom of every screen."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from textual.binding import Binding

from rainbow_tui.tui.widgets.keys import active_keys, binding_key_name, key_name, named_actions
from rainbow_tui.tui.widgets.lines import LineWidget
from rainbow_tui.views.page.lines import Line, Span, clip, line_width, paragraph, wrap

_ALWAYS_SHOWN = ("help", "back", "quit")
_DROPPED_LAST = ("write", "report")


class TitleBar(LineWidget):
    """The title bar says where the user is, on which series, and what is being computed."""

    heading = subject = status = ""

    def set_texts(self, heading: str, subject: str, status: str) -> None:
        if (heading, subject, status) != (self.heading, self.subject, self.status):
            self.heading, self.subject, self.status = heading, subject, status
            self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        text = self.app.look.text
        heading = Span(text(self.heading), "key")
        status = clip(text(self.status), max(0, width - cell_len(heading.text) - 2))
        room = width - cell_len(heading.text) - cell_len(status) - 4
        left = [heading, Span("  " + _shortened_subject(self.subject, room, text))]
        return [[*left, Span(" " * (width - line_width(left) - cell_len(status))), Span(status, "muted")]]


def _shortened_subject(subject: str, width: int, text: Callable[[str], str]) -> str:
    """Fit a file's name and its description to a width. The end of a description says most, so it stays."""
    name, _, description = subject.partition(" · ")
    words = description.split(" ")
    shorter = (f"{name} · … {' '.join(words[-count:])}" for count in range(min(len(words) - 1, width), 0, -1))
    candidates = (text(each) for each in (subject, *shorter))
    return next((each for each in candidates if cell_len(each) <= width), clip(text(name), width))


class KeyBar(LineWidget):
    """The key bar lists the keys that apply. Those that do not fit are left to the help, the last first."""

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.redraw())

    def lines(self, width: int, height: int) -> Sequence[Line]:
        shown = [active.binding for active in named_actions(self.screen) if active.binding.show]
        shown.sort(key=lambda binding: binding.id in _ALWAYS_SHOWN)
        items = {binding: self._key_spans(binding) for binding in shown}
        kept_longest_first = sorted(shown, key=lambda binding: binding.id not in _DROPPED_LAST)
        for binding in reversed(kept_longest_first):
            if sum(map(line_width, items.values())) - 2 > width and binding.id not in _ALWAYS_SHOWN:
                del items[binding]
        return [[span for item in items.values() for span in item]]

    def _key_spans(self, binding: Binding) -> Line:
        return [
            Span(self.app.look.text(binding_key_name(binding)), "key"),
            Span(f" {self.app.look.text(binding.description)}  "),
        ]


class ExtraKeyBar(KeyBar):
    """This bar is a second line of keys, for a screen with more everyday actions than one line holds."""

    def __init__(self, *action_ids: str) -> None:
        super().__init__()
        self._ids = action_ids

    def lines(self, width: int, height: int) -> Sequence[Line]:
        active = active_keys(self.screen)
        return [[span for name in self._ids if name in active for span in self._key_spans(active[name])]]


class LessonNote(NamedTuple):
    heading: str
    text: str
    """In this text, `name` stands for the key of the action with that id."""
    next_label: str
    """It says what the key that continues the lesson will do."""


class LessonBar(LineWidget):
    """This bar shows a lesson's note. It keeps its height, so that the page above stands still."""

    _LONGEST = 230
    advice: LessonNote | None = None

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.redraw())

    def show_note(self, advice: LessonNote | None) -> None:
        if advice != self.advice:
            self.advice, self.display = advice, advice is not None
            self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if self.advice is None:
            return []
        heading, text, onward = map(self.app.look.text, self.advice)
        keys = {active.binding.id: key_name(active.binding.key) for active in named_actions(self.screen)}
        on, leave = keys.get("lesson_on", ""), keys.get("lesson_leave", "")
        right = [Span(on, "key"), Span(f" {onward}  "), Span(leave, "key"), Span(" Leave")]
        left = Span(clip(heading, width - line_width(right) - 2), "strong series1")
        rule = Span(f" {'─' * (width - line_width([left, *right]) - 2)} ", "series1")
        parts = text.split("`")
        # A mark of no width carries each key through the wrapping.
        parts[1::2] = [f"\0{keys.get(name, name)}\0" for name in parts[1::2]]
        rows = [
            [Span(part, "key" if index % 2 else "plain") for index, part in enumerate(row.split("\0"))]
            for row in wrap("".join(parts), width)
        ]
        blank: list[Line] = [[]] * (-(-self._LONGEST // width) - len(rows))
        return [[left, rule, *right], *rows, *blank]


class MessageBar(LineWidget):
    """This bar tells what has just happened. It covers the key bar until the next key."""

    message = Span("")

    def show_message(self, text: str, ink: str = "plain") -> None:
        if Span(text, ink) != self.message:
            self.message = Span(text, ink)
            self.display = bool(text)
            self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return paragraph(self.app.look.text(self.message.text), width, self.message.ink)
