"""A list to choose from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from rainbow_tui.tui.widgets.lines import ScrollingLines
from rainbow_tui.views.page.lines import Line, Span, clip, pad


@dataclass(frozen=True)
class Choice:
    name: str
    label: str
    refusal: str | None = None
    """Why it cannot be chosen now."""
    detail: str = ""


class CursorLines(ScrollingLines):
    """Lines with a cursor on one of `count` items. Enter posts `Chosen`."""

    class Moved(Message):
        pass

    class Chosen(Message):
        pass

    cursor = 0

    @property
    def count(self) -> int:
        raise NotImplementedError

    def item_at(self, row: int) -> int | None:
        return row if row < self.count else None

    def action_move(self, by: int) -> None:
        cursor = max(0, min(self.cursor + by, self.count - 1))
        if cursor != self.cursor:
            self.cursor = cursor
            self._drawn = None
            self.refresh()
            self.post_message(self.Moved())

    def action_choose(self) -> None:
        if self.count:
            self.post_message(self.Chosen())

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and (item := self.item_at(self.top + offset.y)) is not None:
            self.action_move(item - self.cursor)
            self.action_choose()


class OptionList(CursorLines):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "choose")]

    def __init__(self, options: Sequence[Choice] = (), *, id: str | None = None) -> None:
        super().__init__(id=id)
        self.options = options

    @property
    def count(self) -> int:
        return len(self.options)

    @property
    def current(self) -> Choice | None:
        return self.options[self.cursor] if self.options else None

    def show(self, options: Sequence[Choice], cursor: int = 0) -> None:
        self.options = options
        self.cursor = max(0, min(cursor, len(options) - 1))
        self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        text = self.app.look.text
        if height:
            self.reveal(self.cursor, height)
        labels = [text(option.label) for option in self.options]
        details = ["not offered" if option.refusal else text(option.detail) for option in self.options]
        column = min(
            max(map(cell_len, labels), default=0), width - 3 - min(8, max(map(len, details), default=0))
        )
        rows: list[Line] = []
        for index, (option, label, detail) in enumerate(zip(self.options, labels, details, strict=True)):
            label, detail = pad(label, column), clip("  " + detail, width - 3 - column)
            if index == self.cursor:
                rows.append([Span(pad(f"› {label}{detail}", width - 1), "cursor")])
            elif option.refusal:
                rows.append([Span(f"× {label}{detail}", "muted")])
            else:
                rows.append([Span(f"  {label}"), Span(detail, "muted")])
        return rows
