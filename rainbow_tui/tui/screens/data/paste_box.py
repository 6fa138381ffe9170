"""Taking in a paste, and asking what it leaves open."""

from collections.abc import Callable

from textual import events

from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.files.text.pasting import PastedValues, parse_paste
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import Dialog, ListDialog
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.lines import WrappedText
from rainbow_tui.tui.workspace.workspace import Workspace

_CONTROL_KEYS = {"enter": "\r", "ctrl+j": "\n", "tab": "\t"}
_SHOWN_LINES = 6


def read_paste(app: Workspace, text: str, then: Callable[[PastedValues], object], /, **answers: int) -> None:
    """Parse pasted text, asking the user about anything ambiguous, and pass the result to `then`."""
    try:
        pasted = parse_paste(text, answers)
    except AmbiguousInputError as question:
        option = question.option

        def reread_with_answer(index: str) -> None:
            read_paste(app, text, then, **answers | {option: int(index)})

        options = [Choice(str(index), choice) for index, choice in enumerate(question.choices)]
        app.push_screen(ListDialog(str(question), options, reread_with_answer))
    else:
        then(pasted)


class PasteBox(Dialog):
    """This dialog gathers a paste that a terminal sends as keys, so that the table is read as a whole."""

    app: Workspace
    BINDINGS = [action("ctrl+d", "finish", "Done", id="finish_paste")]

    def __init__(self, then: Callable[[PastedValues], object]) -> None:
        self._then, self._text, self._echo = then, "", WrappedText("\n" * _SHOWN_LINES)
        hint = "Paste a column, a row, or years with their values (often Ctrl+Shift+V or a right click)."
        super().__init__("Paste from a spreadsheet", WrappedText(hint, "muted"), self._echo)

    def on_key(self, event: events.Key) -> None:
        """Add a key to the gathered text, and show its last lines."""
        if event.key == "backspace":
            self._text = self._text[:-1]
        elif event.is_printable or event.key in _CONTROL_KEYS:
            self._text += _CONTROL_KEYS.get(event.key) or event.character or ""
        else:
            return
        event.stop()
        lines = [line[:50] for line in self._text[-2000:].splitlines()[-_SHOWN_LINES:]]
        self._echo.set_text("\n".join(lines) + "\n" * (_SHOWN_LINES - len(lines) + bool(lines)))

    def on_paste(self, event: events.Paste) -> None:
        self._text += event.text
        self.action_finish()

    def action_finish(self) -> None:
        """Close the dialog and parse the gathered text."""
        self.close(lambda: read_paste(self.app, self._text, self._then))
