"""The list of applications."""

from textual.app import ComposeResult

from rainbow_tui.engine.dated.periods import step_label
from rainbow_tui.tui.screens.common.destinations import APPLICATIONS
from rainbow_tui.tui.screens.common.menu import Menu, menu_key_bindings
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.widgets.lines import WrappedText

_NO_GAUGE = (
    "No gauge? Region gives values for an ungauged place. A NetCDF file of CHIRPS or ERA5 opens under Data "
    "management, one cell at a time, and the command `rainbow grid` maps all its cells."
)


class ApplicationsScreen(BaseScreen):
    HEADING = "Applications"
    HELP = (
        "Each of these turns frequency analyses into the answer to one practical question, with a chart, a "
        "table and a report.\n\n"
        "Event, Floods and Trend work on the yearly series, and Region on many stations. The others go back "
        "to the dated record behind the series, such as daily rain; if there is none they offer to open one, "
        "or a made-up sample. An irrigation chart can also be made from typed monthly values, and IDF curves "
        "and design storms from yearly maxima of rain."
    )
    BINDINGS = menu_key_bindings(APPLICATIONS.values())

    def __init__(self) -> None:
        super().__init__()
        self.menu, self.note = Menu(APPLICATIONS.values()), WrappedText("", "muted", id="about")

    def body(self) -> ComposeResult:
        yield from (self.menu, self.note)

    def document_changed(self) -> None:
        """Say which applications suit the data that are open."""
        document = self.app.document
        if record := document.record:
            opened = f"Open: {record.name}, {step_label(record.step)}, {record.span}."
        else:
            opened = (
                f"{document.name} holds one value a year, which suits Event, Floods and Trend. Maxima of "
                "rain also suit IDF and Design storm. Where another needs more, it will lead you there."
            )
        self.note.set_text(f"{opened}\n\n{_NO_GAUGE}", "muted")

    def action_open(self, name: str) -> None:
        self.menu.action_move(list(APPLICATIONS).index(name) - self.menu.cursor)
        self.app.open_place(name)
