"""One line of typing."""

from textual import events
from textual.widgets import Input

from rainbow_tui.views.page.numbers import printable


class TextInput(Input):
    """Its cursor does not blink, as a blink is traffic on an idle link."""

    def __init__(self, value: str = "", placeholder: str = "", *, id: str | None = None) -> None:
        super().__init__(printable(value), compact=True, id=id)
        self.placeholder = placeholder
        self.cursor_blink = False

    def on_paste(self, event: events.Paste) -> None:
        """A column of a spreadsheet arrives as one line."""
        event.text = printable(event.text).strip()
