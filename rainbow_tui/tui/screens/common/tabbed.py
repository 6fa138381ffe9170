"""A screen of several pages, each built when it is shown."""

from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rainbow_tui.tui.screens.common.page_screen import PageScreen
from rainbow_tui.tui.widgets.form import Form
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.lines import LineWidget
from rainbow_tui.views.page.lines import Line, Span, line_width


def tab_keys(titles: Sequence[str]) -> list[BindingType]:
    """Bind a digit to each page, and Tab to the next."""
    return [
        *(
            action(str(index + 1), f"turn_to({index})", title, show=False, id=f"page_{index + 1}")
            for index, title in enumerate(titles)
        ),
        action("tab", "turn(1)", "Next page", show=False, id="next_page"),
        Binding("shift+tab", "turn(-1)"),
    ]


class TabBar(LineWidget):
    """The line of numbered tabs. Where there is too little room, only the current one is named."""

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__()
        self.labels, self.current = labels, 0

    def _tab_spans(self, width: int) -> list[Line]:
        def tab(index: int, named: bool) -> Line:
            label = self.app.look.text(self.labels[index])
            if index == self.current:
                return [Span(f" {index + 1} {label} ", "cursor")]
            return [Span(f" {index + 1} ", "key"), Span(f"{label} " if named else "", "muted")]

        named = [tab(index, True) for index in range(len(self.labels))]
        return named if sum(map(line_width, named)) <= width else [tab(i, False) for i in range(len(named))]

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return [[span for tab in self._tab_spans(width) for span in tab]]

    async def on_click(self, event: events.Click) -> None:
        x = event.x
        for index, tab in enumerate(self._tab_spans(self.size.width)):
            if (x := x - line_width(tab)) < 0:
                await self.run_action(f"screen.turn_to({index})")
                return


class TabbedScreen(PageScreen):
    """Subclasses give TABS, a `form` and `show_current_tab`, and put `tab_keys` among their BINDINGS."""

    TABS: ClassVar[Sequence[str]] = ()
    form: Form

    def __init__(self, tab: int = 0) -> None:
        super().__init__()
        self.tab_bar = TabBar(self.TABS)
        self.tab = self.tab_bar.current = tab

    def body(self) -> ComposeResult:
        yield from (self.tab_bar, self.form, self.view)

    def show_current_tab(self) -> None:
        raise NotImplementedError

    def show_form(self, visible: bool) -> None:
        """Show or hide the form above the page. It has the focus whenever it shows."""
        self.form.display, self.view.can_focus = visible, not visible
        self.form.redraw()
        self.set_focus(self.form if visible else self.view)

    def action_turn(self, by: int) -> None:
        """Turn to the next page, or with -1 to the one before."""
        self.action_turn_to((self.tab + by) % len(self.TABS))

    def action_turn_to(self, tab: int) -> None:
        """Show the page with this index."""
        if tab != self.tab:
            self.view.rewind()
        self.tab = self.tab_bar.current = tab
        self.tab_bar.redraw()
        self.show_current_tab()
        self.sync_with_workspace()
