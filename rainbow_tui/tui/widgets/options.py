"""What can be chosen, and the cursor that forms, menus and tables share."""

from dataclasses import dataclass

from textual import events
from textual.message import Message

from rainbow_tui.tui.widgets.lines import ScrollingLines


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
