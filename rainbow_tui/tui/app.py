"""The terminal application: it wires the screens to the workspace."""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from textual.binding import Binding

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.disk.folders import draft_paths
from rainbow_tui.files.disk.samples import samples_folder
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.screens.main_menu import MainMenu
from rainbow_tui.tui.terminal.garbage import pause_garbage_collection
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.work import WorkingScreen
from rainbow_tui.tui.workspace.workspace import Workspace

FIRST_SAMPLE = "bombay-total.DTA"


class RainbowApp(Workspace):
    """The application. `start` is the file or folder to open."""

    TITLE = "RAINBOW"
    CSS_PATH = "app.tcss"
    BINDINGS = [
        Binding(
            "ctrl+q,ctrl+c", "quit", "Quit", show=False, tooltip="Quit", id="quit_anywhere", priority=True
        ),
        Binding("ctrl+l", "redraw", show=False, tooltip="Draw the screen afresh", id="redraw", priority=True),
        action("ctrl+n", "lesson_on", "Go on", "Lesson: do this step for me, or go back to it", show=False),
        action("ctrl+x", "lesson_leave", "Leave", "Lesson: leave it", show=False),
    ]

    def __init__(
        self, start: Path | None = None, *, lite: bool | None = None, ascii_only: bool | None = None
    ) -> None:
        document, self._first_place = _first_document_and_screen(start)
        self._asked_for = start if start is None or self._first_place else document.path
        super().__init__(document, lite=lite, ascii_only=ascii_only)

    def get_default_screen(self) -> MainMenu:
        return MainMenu()

    def on_mount(self) -> None:
        self.set_keymap(self.preferences.keys)
        if self._first_place:
            self.open_place(*self._first_place, then=self._offer_recovery)
        else:
            self._offer_recovery()

    def _offer_recovery(self) -> None:
        if draft_paths():
            from rainbow_tui.tui.screens.data.recovery import offer_recovery

            offer_recovery(self, about=self._asked_for)

    def after_first_frame(self) -> None:
        """Load the statistics while the user reads the menu."""
        load = pause_garbage_collection()(DESTINATIONS["frequency"].load)
        threading.Thread(target=load, name="warm-up").start()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return self.coach is not None or not action.startswith("lesson_")

    def action_lesson_on(self) -> None:
        if self.coach:
            self.coach.go_on()

    def action_lesson_leave(self) -> None:
        if self.coach:
            self.coach.leave()

    def _pause_lesson(self) -> None:
        if self.coach:
            self.coach.restore_user_work()

    def open_place(self, name: str, *arguments: object, then: Callable[[], object] = lambda: None) -> None:
        def show(make: Callable[[], WorkingScreen]) -> None:
            self.push_screen(make())
            then()

        place = DESTINATIONS[name]
        if name == "data":
            self._pause_lesson()
        self.screens[-1].run_in_background(
            lambda _: place.load(*arguments), show, group="opening", label="Opening", hold_keys=True
        )

    async def action_quit(self) -> None:
        from rainbow_tui.tui.screens.quitting import ask_and_quit

        self._pause_lesson()
        self._catch_up()
        ask_and_quit(self)

    def rescue(self) -> None:
        """Write unsaved work as drafts, which the next start offers back, when the process is ended."""
        from rainbow_tui.files.stored.drafts import Draft

        self._pause_lesson()
        for document in self.unsaved_options.documents:
            with suppress(RainbowError):
                Draft().write(document)


def _first_document_and_screen(start: Path | None) -> tuple[Document, tuple[str, Path] | None]:
    """Return the first document, and the name and the path for a screen to show over the main menu."""
    if start is None:
        return open_dta(samples_folder() / FIRST_SAMPLE), None
    from rainbow_tui.files.netcdf.names import netcdf_files
    from rainbow_tui.inputs.opening import is_dta, locate_file_or_sample, open_file

    path = locate_file_or_sample(start)
    if is_dta(path):
        return open_file(start), None
    if not (path.exists() or netcdf_files(path)):
        raise RainbowError(f"There is no file or folder {path}.")
    return open_dta(samples_folder() / FIRST_SAMPLE), ("data" if path.is_dir() else "period", path)
