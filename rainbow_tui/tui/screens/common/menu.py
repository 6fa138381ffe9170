"""A list of places, each with its key."""

from collections.abc import Iterable, Sequence

from textual.binding import BindingType

from rainbow_tui.tui.screens.common.destinations import Destination
from rainbow_tui.tui.widgets.cursor import CursorLines
from rainbow_tui.tui.widgets.keys import action, key_name
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.lines import Line, Span, clip, line_width


def menu_key_bindings(places: Iterable[Destination]) -> list[BindingType]:
    return [action(p.key, f"open('{p.name}')", p.title, show=False) for p in places if p.key]


class Menu(CursorLines):
    """A menu lists screens. Enter runs the action `open` with the name of the one under the cursor."""

    app: Workspace
    BINDINGS = [action("enter", "choose", "Open", "Open the marked line")]
    is_compact = False
    """If so, the screens stand side by side, without their summaries."""

    def __init__(self, places: Iterable[Destination]) -> None:
        super().__init__()
        self._places = places

    @property
    def visible_entries(self) -> list[Destination]:
        return [place for place in self._places if place.key and place.applies(self.app.document)]

    async def on_cursor_lines_chosen(self) -> None:
        await self.run_action(f"screen.open('{self.visible_entries[self.cursor].name}')")

    @property
    def item_count(self) -> int:
        return len(self.visible_entries)

    def item_index_at_row(self, row: int) -> int | None:
        return None if self.is_compact else super().item_index_at_row(row)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        self.cursor = min(self.cursor, self.item_count - 1)
        lines: list[Line] = []
        for index, place in enumerate(self.visible_entries):
            key = key_name(self.app.preferences.keys.get(place.name, place.key).split(",")[0])
            here = index == self.cursor
            title = f" {place.title} " if self.is_compact else f" {place.title:<20}"
            entry = [
                Span(f"{'›' if here else ' '} {key} ", "key"),
                Span(title, "cursor" if here else "plain"),
            ]
            if not self.is_compact:
                lines.append([*entry, Span(clip(f" {place.summary}", width - 26), "muted")])
            elif lines and line_width([*lines[-1], *entry]) < width:
                lines[-1] = [*lines[-1], *entry]
            else:
                lines.append(entry)
        return lines
