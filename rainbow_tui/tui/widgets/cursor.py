"""The choices of a list, and the cursor that forms, menus and long lists share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from textual import events
from textual.message import Message

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.tui.widgets.lines import ScrollingLines
from rainbow_tui.views.page.lines import Line


@frozen()
class Choice:
    name: str
    label: str
    refusal: str | None = None
    """It says why this cannot be chosen now."""
    detail: str = ""


class CursorLines(ScrollingLines):
    """This widget has a cursor on one of `item_count` items. Enter posts `Chosen`."""

    class Moved(Message):
        pass

    class Chosen(Message):
        pass

    cursor = 0

    @property
    def item_count(self) -> int:
        raise NotImplementedError

    def item_index_at_row(self, row: int) -> int | None:
        return row if row < self.item_count else None

    def action_move(self, by: int) -> None:
        """Move the cursor by so many items, stopping at either end."""
        cursor = max(0, min(self.cursor + by, self.item_count - 1))
        if cursor != self.cursor:
            self.cursor = cursor
            self._drawn = None
            self.refresh()
            self.post_message(self.Moved())

    def action_choose(self) -> None:
        if self.item_count:
            self.post_message(self.Chosen())

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and (item := self.item_index_at_row(self.top + offset.y)) is not None:
            self.action_move(item - self.cursor)
            self.action_choose()


class LazyRowList(CursorLines):
    """This list draws only the rows in view, each by `render_row`, so it may have thousands."""

    def render_row(self, index: int, width: int) -> Line:
        raise NotImplementedError

    def lines(self, width: int, height: int) -> Sequence[Line]:
        self.scroll_to_row(self.cursor, height)
        return _LazyLines(range(self.item_count), lambda index: self.render_row(index, width - 1))


@dataclass
class _LazyLines(Sequence[Line]):
    """This sequence draws each line when it is read. It takes no slices."""

    indices: range
    draw_row: Callable[[int], Line]

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, index: int) -> Line:  # type: ignore[override]
        return self.draw_row(self.indices[index])
