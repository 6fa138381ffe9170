"""The list of applications."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from rainbow_tui.engine.periods import step_label
from rainbow_tui.tui.applications import APPLICATIONS
from rainbow_tui.tui.main_menu import Menu
from rainbow_tui.tui.places import Place
from rainbow_tui.tui.screen import BaseScreen
from rainbow_tui.tui.widgets.lines import Note

_PLACES = [Place(*entry) for entry in APPLICATIONS]


class ApplicationMenu(Menu):
    @property
    def places(self) -> list[Place]:
        return _PLACES


class ApplicationsScreen(BaseScreen):
    HEADING = "Applications"
    HELP = (
        "Each of these turns frequency analyses into the answer to one practical question, with a chart, a "
        "table and a report.\n\n"
        "Event works on the yearly series. The others go back to the dated record behind it, such as daily "
        "rain; if there is none they offer to open one, or a made-up sample. An irrigation chart can also be "
        "made from typed monthly values, and IDF curves from a table of yearly maxima by duration."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(place.key, f"open({index})", place.title, show=False, tooltip=place.title, id=place.name)
        for index, place in enumerate(_PLACES)
    ]

    def __init__(self) -> None:
        super().__init__()
        self.menu, self.note = ApplicationMenu(), Note("", "muted")

    def body(self) -> ComposeResult:
        self.note.styles.height = "1fr"
        yield from (self.menu, self.note)

    def document_changed(self) -> None:
        document = self.app.document
        if document.source and (record := document.source.record):
            span = f"{record.time_text(0)} to {record.time_text(record.values.size - 1)}"
            self.note.show(f"Open: {record.name}, {step_label(record.step)}, {span}.", "muted")
        else:
            self.note.show(
                f"{document.name} holds one value a year, which suits Event. Where another needs a dated "
                "record, it will lead you to one.",
                "muted",
            )

    def action_open(self, index: int) -> None:
        self.menu.action_move(index - self.menu.cursor)
        self.work(
            lambda _: _PLACES[index].load(),
            lambda make: self.app.push_screen(make()),
            label="Opening",
            hold_keys=True,
        )

    def on_cursor_lines_chosen(self) -> None:
        self.action_open(self.menu.cursor)
