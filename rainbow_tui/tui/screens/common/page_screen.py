"""A screen that shows a page, and keeps its settings and warnings within reach."""

from collections.abc import Sequence
from dataclasses import replace

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rainbow_tui.engine.messages import Remedy, remedies_in
from rainbow_tui.engine.notices import Notice
from rainbow_tui.tui.screens.common.next_steps import NextStep, next_step_elsewhere
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.widgets.chart_cursor import ChartCursor
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.page_view import PageView
from rainbow_tui.views.page.blocks import Page

_LONG_MOVE = 10


def chart_keys(*, show: bool) -> list[BindingType]:
    """Bind the keys that read and enlarge a chart. Unless `show`, the line under the chart names them."""
    read = action(
        "right",
        "read_chart(1)",
        "Read values",
        "Read the chart's values; Shift moves ten",
        show=show,
        id="read_chart",
    )
    return [
        replace(read, key_display="←→"),
        Binding("left", "read_chart(-1)"),
        Binding("shift+right", f"read_chart({_LONG_MOVE})"),
        Binding("shift+left", f"read_chart({-_LONG_MOVE})"),
        action("n", "next_curve", "Next curve", "Show and read the chart's next curve", show=False),
        action("z", "zoom", "Zoom", "Give the chart the whole screen, or go back", show=show),
    ]


class PageScreen(BaseScreen):
    BINDINGS = [
        *chart_keys(show=False),
        action("exclamation_mark", "warnings", "Warnings", "Read the warnings in full", show=False),
        action("ctrl+s", "save", "Save", "Save the series with its settings", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.view = PageView()
        self._notices: Sequence[Notice] = ()
        """These are the warnings of the page on view, with their remedies still as data."""

    def body(self) -> ComposeResult:
        yield self.view

    def show_page(self, page: Page | None) -> None:
        self._notices = page.warnings if page else ()
        self.view.show(page and page.with_remedies_spelled(self.spell_remedy))
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        tracks = len(self.view.chart_cursor.tracks) if self.view.display else 0
        applies = {"read_chart": tracks > 0, "next_curve": tracks > 1, "zoom": tracks > 0}
        applies["warnings"] = bool(self.view.page and self.view.page.warnings)
        return applies.get(action, True)

    def action_read_chart(self, by: int) -> None:
        """Move the cursor along the chart."""
        self.view.move_chart_cursor(self.view.chart_cursor.moved(by))

    def action_next_curve(self) -> None:
        self.view.move_chart_cursor(self.view.chart_cursor.on_next_track())

    def action_zoom(self) -> None:
        if self.view.chart_cursor.track:
            self.app.push_screen(ChartScreen(self.view.chart_cursor, self.title_subject(), self.help_text()))

    def next_step_for(self, wanted: Remedy) -> NextStep | None:
        """Return what one key can do here about a remedy, if anything."""
        return next_step_elsewhere(self.app, wanted)

    def next_steps_in(self, message: str) -> list[NextStep]:
        return [step for wanted in remedies_in(message) if (step := self.next_step_for(wanted))]

    def action_warnings(self) -> None:
        """Show the page's warnings in full, in a dialog whose digits do what they suggest."""
        from rainbow_tui.tui.screens.common.notices_dialog import NoticesDialog

        if self._notices:
            steps = [self.next_steps_in(notice) for notice in self._notices]
            spelled = [notice.with_spelled_remedies(self.spell_remedy) for notice in self._notices]
            self.app.push_screen(NoticesDialog(spelled, steps))

    def action_save(self) -> None:
        from rainbow_tui.tui.screens.common.saving import save

        save(self.app, self.app.document)


class ChartScreen(PageScreen):
    """This screen gives all its room to the chart that a page's cursor is in."""

    shows_lesson = False

    def __init__(self, cursor: ChartCursor, subject: str, help: str) -> None:
        super().__init__()
        self._subject, self._help = subject, help
        self._show_chart_of(cursor)

    def _show_chart_of(self, cursor: ChartCursor) -> None:
        assert cursor.track
        self._chart = cursor.track.chart
        self.view.page, self.view.chart_cursor = Page("", "", blocks=(self._chart,)), cursor

    def heading(self) -> str:
        return self._chart.title

    def title_subject(self) -> str:
        return self._subject

    def help_text(self) -> str:
        return self._help

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "save" and super().check_action(action, parameters)

    def action_next_curve(self) -> None:
        """Go to the next curve, which may be in another chart of the page."""
        super().action_next_curve()
        self._show_chart_of(self.view.chart_cursor)
        self.refresh_title()

    def action_zoom(self) -> None:
        self.close()
