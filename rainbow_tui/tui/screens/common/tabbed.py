"""A result of several pages, each built when it is shown."""

from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rainbow_tui.tui.screens.common.result import ResultScreen
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.lines import Lines
from rainbow_tui.views.page.lines import Line, Span, line_width


def tab_keys(titles: Sequence[str]) -> list[BindingType]:
    """A digit for each page, and Tab for the next."""
    return [
        *(
            action(str(index + 1), f"turn_to({index})", title, show=False, id=f"page_{index + 1}")
            for index, title in enumerate(titles)
        ),
        action("tab", "turn(1)", "Next page", show=False, id="next_page"),
        Binding("shift+tab", "turn(-1)"),
    ]


class TabBar(Lines):
    """Where there is too little room, only the current page is named."""

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__()
        self.labels, self.current = labels, 0

    def _tabs(self, width: int) -> list[Line]:
        def tab(index: int, named: bool) -> Line:
            label = self.app.look.text(self.labels[index])
            if index == self.current:
                return [Span(f" {index + 1} {label} ", "cursor")]
            return [Span(f" {index + 1} ", "key"), Span(f"{label} " * named, "muted")]

        named = [tab(index, True) for index in range(len(self.labels))]
        return named if sum(map(line_width, named)) <= width else [tab(i, False) for i in range(len(named))]

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return [[span for tab in self._tabs(width) for span in tab]]

    async def on_click(self, event: events.Click) -> None:
        x = event.x
        for index, tab in enumerate(self._tabs(self.size.width)):
            if (x := x - line_width(tab)) < 0:
                await self.run_action(f"screen.turn_to({index})")
                return


class TabbedScreen(ResultScreen):
    """Subclasses give TABS, put `tab_keys` among their BINDINGS, and show page `self.tab` in `load`."""

    TABS: ClassVar[Sequence[str]] = ()

    def __init__(self, tab: int = 0) -> None:
        super().__init__()
        self.tab_bar = TabBar(self.TABS)
        self.tab = self.tab_bar.current = tab

    def load(self) -> None:
        raise NotImplementedError

    def body(self) -> ComposeResult:
        yield self.tab_bar
        yield self.view

    def document_changed(self) -> None:
        self.load()

    def action_turn(self, by: int) -> None:
        self.action_turn_to((self.tab + by) % len(self.TABS))

    def action_turn_to(self, tab: int) -> None:
        if tab != self.tab:
            self.view.rewind()
        self.tab = self.tab_bar.current = tab
        self.tab_bar.redraw()
        self.load()
        self.catch_up()
