"""Dialogs over a screen. Each closes first and then calls back. Escape closes it and calls nothing."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from rich.cells import cell_len
from rich.segment import Segment
from rich.text import Text
from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.geometry import Size
from textual.screen import ModalScreen
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Input, OptionList

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.terminal.looks import ink_style
from rainbow_tui.tui.terminal.terminal_app import TerminalApp, add_binding
from rainbow_tui.tui.widgets.bars import KeyBar
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.lines import ScrollingText, WrappedText
from rainbow_tui.views.page.lines import Line, pad, wrap
from rainbow_tui.views.page.numbers import strip_control_characters

TEXT_WIDTH = 62
KeyAnswer = tuple[str, str, Callable[[], object]]


class Dialog(ModalScreen[None], inherit_bindings=False):
    """A dialog shows the widgets of `body` between its heading and its key bar."""

    app: TerminalApp
    # The path is absolute, since Textual would look beside the module of each subclass.
    CSS_PATH = Path(__file__).with_suffix(".tcss")
    BINDINGS = [action("escape", "back", "Cancel")]

    def __init__(self, title: str, *body: Widget) -> None:
        super().__init__()
        self.heading, self.body = title, list(body)

    def compose(self) -> ComposeResult:
        yield Widget(WrappedText(self.heading, "key", id="heading"), *self.body, KeyBar(), id="dialog")

    def action_back(self) -> None:
        self.close()

    def close(self, then: Callable[[], object] = lambda: None) -> None:
        if self.app.screen is self:
            self.dismiss()
            self.app.call_next(self.app.call_showing_errors, then)


class MessageDialog(Dialog):
    """This dialog shows text to read, given as a string or as a function from a width to lines."""

    BINDINGS = [action("escape", "back", "Close"), Binding("enter", "back")]

    def __init__(self, title: str, text: str | Callable[[int], Sequence[Line]]) -> None:
        super().__init__(title, ScrollingText(text))


class KeyChoiceDialog(Dialog):
    """This dialog asks a question that one key answers. Each answer is a key, a label and an action."""

    def __init__(self, title: str, question: str, answers: Sequence[KeyAnswer]) -> None:
        super().__init__(title, WrappedText(question))
        self._answers = answers
        for index, (key, label, _) in enumerate(answers):
            add_binding(self, action(key, f"answer({index})", label, id=f"answer_{key}"))

    def action_answer(self, index: int) -> None:
        self.close(self._answers[index][2])


class ConfirmDialog(KeyChoiceDialog):
    """This dialog asks yes or no. Only `y` agrees, so that an Enter typed ahead destroys nothing."""

    def __init__(self, title: str, question: str, then: Callable[[], object], yes: str = "Yes") -> None:
        super().__init__(title, question, [("y", yes, then), ("n", "No", lambda: None)])


class TextInput(Input):
    """This input takes one line of text. Its cursor does not blink, as a blink is traffic on an idle link."""

    def __init__(self, value: str) -> None:
        super().__init__(strip_control_characters(value), compact=True)
        self.cursor_blink = False

    def on_paste(self, event: events.Paste) -> None:
        """Join pasted lines, such as a column of a spreadsheet, into one."""
        event.text = strip_control_characters(event.text).strip()


class Prompt(Dialog):
    """A prompt asks for one line of text. If `apply` raises RainbowError, it reopens with the reason."""

    BINDINGS = [Binding("enter", "accept", "Accept", tooltip="Accept", id="accept", priority=True)]

    def __init__(
        self, title: str, apply: Callable[[str], object], *, value: str = "", hint: str = "", error: str = ""
    ) -> None:
        self._apply, self._input = apply, TextInput(value)
        super().__init__(title, WrappedText(hint, "muted"), self._input, WrappedText(error, "bad"))
        self._new_prompt: Callable[..., Prompt] = partial(Prompt, title, apply, hint=hint)

    def action_accept(self) -> None:
        text = self._input.value.strip()
        self.close(lambda: self._apply_or_ask_again(text))

    def _apply_or_ask_again(self, text: str) -> None:
        try:
            self._apply(text)
        except RainbowError as error:
            self.app.push_screen(self._new_prompt(value=text, error=str(error)))


class PathPrompt(Prompt):
    """This prompt asks for a path. Tab completes a name in `folder`, or a path."""

    BINDINGS = [action("tab", "complete", "Complete")]

    def __init__(self, title: str, apply: Callable[[str], object], folder: Path, **texts: str) -> None:
        super().__init__(title, apply, **texts)
        self._folder = folder
        self._new_prompt = partial(PathPrompt, title, apply, folder, **texts)

    def action_complete(self) -> None:
        folder, start = os.path.split(self._input.value)
        try:
            matches = [path for path in self._absolute_path(folder).iterdir() if path.name.startswith(start)]
            names = [path.name + os.sep if path.is_dir() else path.name for path in matches]
        except (OSError, RuntimeError, ValueError):
            names = []
        self._input.value += os.path.commonprefix(names)[len(start) :]  # noqa: RUF071
        self._input.action_end()

    def _absolute_path(self, text: str) -> Path:
        return (self._folder / Path(text).expanduser()).absolute()


class SavePathPrompt(PathPrompt):
    """This prompt asks where to write, and before replacing a file. It adds a missing extension."""

    def __init__(self, title: str, suggested: Path, write: Callable[[Path], object], **texts: str) -> None:
        texts["value"] = texts.get("value") or suggested.name
        hint = f"A name in {suggested.parent}, or a path."
        super().__init__(title, self._check_and_write, suggested.parent, hint=hint, **texts)
        self._suggested, self._write = suggested, write
        self._new_prompt = partial(SavePathPrompt, title, suggested, write)

    def _check_and_write(self, text: str) -> None:
        if not text:
            raise RainbowError("Type a file name.")
        try:
            path = self._absolute_path(text)
            if path.is_dir():
                path /= self._suggested.name
            elif not path.suffix[1:].isalpha():
                path = path.with_name(path.name + self._suggested.suffix)
            if not path.parent.is_dir():
                raise RainbowError(f"There is no folder {path.parent}.")
            exists = path.exists()
        except (OSError, RuntimeError, ValueError) as error:
            raise RainbowError(f"That name cannot be used: {getattr(error, 'strerror', error)}.") from error
        if not exists:
            self._write(path)
            return
        answers: list[KeyAnswer] = [
            ("y", "Replace", lambda: self._write(path)),
            ("n", "Another name", lambda: self.app.push_screen(self._new_prompt(value=text))),
        ]
        self.app.push_screen(KeyChoiceDialog("Replace the file?", f"{path} exists already.", answers))


class _ChoiceList(OptionList):
    """This list has a cursor like our others, which shows without colour and stops at the ends."""

    app: TerminalApp
    BINDINGS = [Binding("up", "move(-1)"), Binding("down", "move(1)")]
    full_count = rows_for_others = 0

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        """Return the height of the unfiltered list, so that the dialog stands still as it narrows."""
        return max(1, min(self.full_count, viewport.height - self.rows_for_others))

    def action_move(self, by: int) -> None:
        self.highlighted = (self.highlighted or 0) + by

    def render_line(self, y: int) -> Strip:
        """Draw one row of the list, with our cursor if it is the highlighted one."""
        line = super().render_line(y)
        if y + self.scroll_offset.y != self.highlighted:
            return line
        cursor = self.rich_style + ink_style(self.app.look.theme, "cursor")
        return Strip([Segment("›" + line.text[1:], cursor)]).apply_meta({"option": self.highlighted})


class ListDialog(Dialog):
    """This dialog offers a list, which typing narrows. A refused option shows why it cannot be taken."""

    BINDINGS = [Binding("enter", "accept", "Choose", tooltip="Choose", id="accept", priority=True)]

    def __init__(
        self, title: str, options: Sequence[Choice], apply: Callable[[str], object], *, current: str = ""
    ) -> None:
        self._list, self._note = _ChoiceList(compact=True), WrappedText(id="explanation")
        super().__init__(title, self._list, self._note)
        self._options, self._apply, self._filter = options, apply, ""
        # The note has room for the longest reason, under a blank line.
        note_rows = 1 + max([1, *(len(wrap(option.refusal or "", TEXT_WIDTH)) for option in options)])
        self._note.styles.height = note_rows
        self._list.full_count = len(options)
        self._list.rows_for_others = ScrollingText.rows_for_others + note_rows
        self._show_options(options, next((i for i, each in enumerate(options) if each.name == current), 0))

    def on_key(self, event: events.Key) -> None:
        if event.key == "backspace":
            self._filter = self._filter[:-1]
        elif event.is_printable and event.character:
            self._filter += event.character
        else:
            return
        event.stop()
        self._show_options(_filter_options(self._options, self._filter), 0)

    def on_option_list_option_selected(self) -> None:
        self.action_accept()

    def action_accept(self) -> None:
        option = self._highlighted_option
        if option and not option.refusal:
            self.close(lambda: self._apply(option.name))

    @property
    def _highlighted_option(self) -> Choice | None:
        return None if self._list.highlighted is None else self._shown[self._list.highlighted]

    def _show_options(self, options: Sequence[Choice], cursor: int) -> None:
        """Fill the list. A refused option stays enabled, or the cursor would skip it and its reason."""
        text, muted = self.app.look.text, ink_style(self.app.look.theme, "muted")
        column = max((cell_len(text(option.label)) for option in options), default=0)

        def format_option(option: Choice) -> Text:
            label = pad(text(option.label), column) if option.detail or option.refusal else text(option.label)
            if option.refusal:
                return Text(f"× {label}  not offered", muted)
            return Text.assemble(f"  {label}  ", (text(option.detail), muted))

        self._shown = options
        self._list.set_options(map(format_option, options)).highlighted = cursor
        self._show_filter_or_refusal()

    @on(OptionList.OptionHighlighted)
    def _show_filter_or_refusal(self) -> None:
        option = self._highlighted_option
        if option is None:
            self._note.set_text(f"Nothing matches: {self._filter}", "caution")
        elif option.refusal:
            self._note.set_text(option.refusal, "caution")
        else:
            self._note.set_text(f"Filter: {self._filter}" if self._filter else "Type to filter.", "muted")


def _filter_options(options: Sequence[Choice], typed: str) -> list[Choice]:
    """Return the options that hold every typed word: exact names first, then labels that start so."""
    typed = typed.casefold().strip()

    def match_sort_key(option: Choice) -> tuple[bool, ...]:
        label = option.label.casefold()
        return typed not in (label, option.name.casefold()), not label.startswith(typed), typed not in label

    def has_every_typed_word(option: Choice) -> bool:
        text = f"{option.label} {option.name} {option.detail}".casefold()
        return all(word in text for word in typed.split())

    return sorted(filter(has_every_typed_word, options), key=match_sort_key)
