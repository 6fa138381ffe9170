"""The main menu, with the current series drawn over time."""

from textual.app import ComposeResult

from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.screens.common.menu import Menu, menu_key_bindings
from rainbow_tui.tui.screens.common.page_screen import PageScreen, chart_keys
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.yearly.series import series_page


class MainMenu(PageScreen):
    HEADING = "RAINBOW"
    HELP = (
        "RAINBOW tells how often to expect an amount of rain or a flood, from one value for each year of a "
        "record. The chart shows the current series: look for gaps, stray values and shifts. sd is the "
        "standard deviation, and a skew above 0 means a long tail of high values.\n\n"
        "The line over the chart is on every result: the years in use, their number n, those excluded, "
        "the nil value (at or below it a year counts as dry) and the unit.\n\n"
        "To reach a design value:\n\n"
        "1. d opens a .DTA file, a table, a weather service's record or a sample.\n"
        "2. h checks that all the years belong together.\n"
        "3. s sets what takes part: the period, outliers, dry years.\n"
        "4. v gives the design values. f fits the classical models, as RAINBOW does.\n\n"
        "New to this? l starts a guided lesson. On every page ? explains, Esc goes back, and Ctrl+P finds "
        "any action by name."
    )
    BINDINGS = [
        *menu_key_bindings(DESTINATIONS.values()),
        *chart_keys(show=True),
        action("ctrl+p", "find_action", "Find action", "Find any action by typing its name"),
        action("q", "app.quit", "Quit"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.menu = Menu(DESTINATIONS.values())
        self.view.can_focus = False

    def body(self) -> ComposeResult:
        yield self.menu
        yield self.view

    def document_changed(self) -> None:
        self.menu.redraw()
        self.show_page(series_page(self.app.document.sample))

    def sync_with_workspace(self) -> None:
        self.on_resize()
        super().sync_with_workspace()

    def on_resize(self) -> None:
        """Give the menu's margins to the chart on a low screen, and in a lesson its summaries too."""
        is_low = self.app.size.height < 30
        self.menu.set_class(is_low, "tight")
        if self.menu.is_compact != (is_low and self.app.coach is not None):
            self.menu.is_compact = not self.menu.is_compact
            self.menu.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "open":
            return DESTINATIONS[str(parameters[0])].applies(self.app.document)
        return action != "back" and super().check_action(action, parameters)

    def action_open(self, name: str) -> None:
        self.app.open_place(name)
