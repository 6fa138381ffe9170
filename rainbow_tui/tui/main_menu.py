"""The main menu, with the current series drawn over time."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rainbow_tui.engine.sample import select
from rainbow_tui.tui.keys import action, key_name
from rainbow_tui.tui.page_screen import PageScreen
from rainbow_tui.tui.places import PLACES, Place
from rainbow_tui.tui.widgets.options import CursorLines
from rainbow_tui.views.lines import Line, Span, clip
from rainbow_tui.views.series import series_page


class Menu(CursorLines):
    BINDINGS: ClassVar[list[BindingType]] = [action("enter", "choose", "Open", "Open the marked line")]

    @property
    def places(self) -> list[Place]:
        return [place for place in PLACES.values() if place.key and place.applies(self.app.document)]

    @property
    def count(self) -> int:
        return len(self.places)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        self.cursor = min(self.cursor, self.count - 1)
        lines: list[Line] = []
        for index, place in enumerate(self.places):
            key = key_name(self.app.preferences.keys.get(place.name, place.key).split(",")[0])
            here = index == self.cursor
            title = Span(f" {place.title:<19}", "cursor" if here else "plain")
            summary = Span(clip(f" {place.summary}", width - 25), "muted")
            lines.append([Span(f"{'›' if here else ' '} {key} ", "key"), title, summary])
        return lines


class MainMenu(PageScreen):
    HEADING = "RAINBOW"
    HELP = (
        "RAINBOW tells how often to expect an amount of rain or a flood, from one value for each year of a "
        "record. The chart shows the current series: look for gaps, stray values and shifts. sd is the "
        "standard deviation, and a skew above 0 means a long tail of high values.\n\n"
        "To reach a design value:\n\n"
        "1. d opens your file (.DTA, a table, a weather service's record), or a sample.\n"
        "2. h checks that all the years belong together.\n"
        "3. s sets what takes part: the period, outliers, dry years.\n"
        "4. f fits a distribution. Its page 7 recommends one, and page 4 lists the values.\n\n"
        "On every page ? explains, Esc goes back, and Ctrl+P finds any action by name."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        *(
            Binding(p.key, f"open('{p.name}')", p.title, show=False, tooltip=p.title, id=p.name)
            for p in PLACES.values()
            if p.key
        ),
        action("ctrl+p", "find_action", "Find action", "Find any action by typing its name"),
        action("q", "app.quit", "Quit"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.menu = Menu()
        self.view.can_focus = False

    def body(self) -> ComposeResult:
        yield self.menu
        yield self.view

    def document_changed(self) -> None:
        document = self.app.document
        self.menu.redraw()
        self.show_page(series_page(select(document.series, document.settings.selection)))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "open":
            return PLACES[str(parameters[0])].applies(self.app.document)
        return action != "back" and super().check_action(action, parameters)

    def action_open(self, name: str) -> None:
        self.app.open_place(name)

    def on_cursor_lines_chosen(self) -> None:
        self.action_open(self.menu.places[self.menu.cursor].name)
