"""The lines at the top and the bottom of every screen."""

from collections.abc import Sequence

from rich.cells import cell_len

from rainbow_tui.tui.keys import key_name, named_actions
from rainbow_tui.tui.widgets.lines import Lines
from rainbow_tui.views.lines import Line, Span, clip, line_width, paragraph

_ALWAYS_SHOWN = ("help", "back", "quit")
_DROPPED_LAST = ("write", "report")


class TitleBar(Lines):
    """Where the user is, on which series, and what is being computed."""

    heading = subject = status = ""

    def show(self, heading: str, subject: str, status: str) -> None:
        if (heading, subject, status) != (self.heading, self.subject, self.status):
            self.heading, self.subject, self.status = heading, subject, status
            self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        text = self.app.look.text
        heading = Span(text(self.heading), "key")
        status = clip(text(self.status), max(0, width - cell_len(heading.text) - 2))
        room = width - cell_len(heading.text) - cell_len(status) - 4
        left = [heading, Span("  " + clip(text(self.subject), room))]
        return [[*left, Span(" " * (width - line_width(left) - cell_len(status))), Span(status, "muted")]]


class KeyBar(Lines):
    """The keys that apply. Those that do not fit are left to the help page, the last first."""

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.redraw())

    def lines(self, width: int, height: int) -> Sequence[Line]:
        shown = [active.binding for active in named_actions(self.screen) if active.binding.show]
        shown.sort(key=lambda binding: binding.id in _ALWAYS_SHOWN)
        items = {
            binding: [
                Span(key_name(binding.key), "key"),
                Span(f" {self.app.look.text(binding.description)}  "),
            ]
            for binding in shown
        }
        kept_longest_first = sorted(shown, key=lambda binding: binding.id not in _DROPPED_LAST)
        for binding in reversed(kept_longest_first):
            if sum(map(line_width, items.values())) - 2 > width and binding.id not in _ALWAYS_SHOWN:
                del items[binding]
        return [[span for item in items.values() for span in item]]


class MessageBar(Lines):
    """News of what just happened. It covers the key bar until the next key."""

    message = Span("")

    def show(self, text: str, ink: str = "plain") -> None:
        if Span(text, ink) != self.message:
            self.message = Span(text, ink)
            self.display = bool(text)
            self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return paragraph(self.app.look.text(self.message.text), width, self.message.ink)
