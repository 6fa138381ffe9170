"""The dialog that shows a page's notices in full, with a key for each thing that they suggest."""

from collections.abc import Sequence

from textual.binding import Binding

from rainbow_tui.engine.notices import Notice
from rainbow_tui.tui.screens.common.next_steps import NextStep
from rainbow_tui.tui.terminal.terminal_app import add_binding
from rainbow_tui.tui.widgets.dialogs import MessageDialog
from rainbow_tui.views.page.lines import Line, Span, paragraph

_DIGITS = "123456789"


class NoticesDialog(MessageDialog):
    def __init__(self, notices: Sequence[Notice], steps: Sequence[Sequence[NextStep]]) -> None:
        """Build the dialog. `steps` has a list for each notice."""
        super().__init__("Warnings", self._lines)
        self._entries = list(zip(notices, steps, strict=True))
        distinct = {step.label: step for each in steps for step in each}
        self._steps = dict(zip(_DIGITS, distinct.values(), strict=False))
        for digit in self._steps:
            add_binding(self, Binding(digit, f"take_step('{digit}')"))
        self.add_class("wide")

    def _lines(self, width: int) -> list[Line]:
        text, lines = self.app.look.text, list[Line]()
        for notice, steps in self._entries:
            is_grave = notice.severity == "grave"
            lines += paragraph(
                text(f"Grave: {notice}" if is_grave else notice), width, "caution" if is_grave else "plain"
            )
            for digit, step in self._steps.items():
                if any(step.label == each.label for each in steps):
                    lines += paragraph(text(step.label), width, "strong", Span(f"  Press {digit}: ", "key"))
            lines.append([])
        return lines[:-1]

    def action_take_step(self, digit: str) -> None:
        self.close(self._steps[digit].run)
