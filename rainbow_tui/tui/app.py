"""The terminal application: the open document, the way between screens, and the look."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual.actions import ActionParseResult
from textual.binding import Binding, BindingType
from textual.dom import DOMNode
from textual.notifications import SeverityLevel

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.files.disk.samples import samples_folder
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.files.stored.drafts import Draft
from rainbow_tui.files.stored.preferences import Preferences, read_preferences, write_preferences
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.screens.common.wording import on_screen
from rainbow_tui.tui.screens.data.recovery import offer_recovery
from rainbow_tui.tui.screens.main_menu import MainMenu
from rainbow_tui.tui.terminal.capabilities import look_for
from rainbow_tui.tui.terminal.garbage import no_collecting
from rainbow_tui.tui.terminal.terminal_app import TerminalApp
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.held_settings import HeldSettings
from rainbow_tui.tui.workspace.places import PLACES, Place
from rainbow_tui.views.page.lines import Span

if TYPE_CHECKING:
    from rainbow_tui.tui.screens.lessons.coach import Coach

FIRST_SAMPLE = "bombay-total.DTA"
_SEVERITY_INKS = {"information": "strong", "warning": "strong caution", "error": "strong bad"}


class RainbowApp(TerminalApp):
    """`start` is the file or folder to open. `lite` and `ascii_only` override the preferences."""

    TITLE = "RAINBOW"
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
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
        super().__init__()
        self.message = Span("")
        self.coach: Coach | None = None
        """The lesson in progress."""
        self.held_settings = HeldSettings()
        try:
            self.preferences = read_preferences()
        except RainbowError as error:
            self.preferences, self.message = Preferences(), Span(str(error), _SEVERITY_INKS["warning"])
        self._overrides: dict[str, Any] = {} if lite is None else {"lite": lite}
        if ascii_only is not None:
            self._overrides["characters"] = "ascii" if ascii_only else "unicode"
        self._apply_look()
        self.document, self._first_place = _opening(start)

    def get_default_screen(self) -> MainMenu:
        return MainMenu()

    def on_mount(self) -> None:
        self.set_keymap(self.preferences.keys)
        if self._first_place:
            self._open(self._first_place, then=partial(offer_recovery, self))
        else:
            offer_recovery(self)

    def after_first_frame(self) -> None:
        """Load the statistics while the user reads the menu."""
        threading.Thread(target=no_collecting()(PLACES["frequency"].load), name="warm-up").start()

    @property
    def screens(self) -> list[BaseScreen]:
        """The full screens that are open, the top one last."""
        return [screen for screen in self.screen_stack if isinstance(screen, BaseScreen)]

    @property
    def document_stem(self) -> str:
        return Path(self.document.name).stem

    def set_document(self, document: Document) -> None:
        """Make a series that was opened, imported or saved the current one."""
        self.document = self.held_settings.restored(document)
        if self.document is not document:
            self.notify("The settings that you changed earlier, and have not saved, are in force again.")
        self._catch_up()

    def change_settings(self, settings: Settings, unit: str | None = None) -> None:
        """In force at once, and written only when the user saves."""
        before, series = self.document, self.document.series
        series = series if unit is None else replace(series, unit=unit)
        if (settings, series.unit) != (before.settings, before.series.unit):
            self.document = replace(before, settings=settings, series=series)
            self.held_settings.change(before, self.document)
            self._catch_up()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return self.coach is not None or not action.startswith("lesson_")

    def action_lesson_on(self) -> None:
        if self.coach:
            self.coach.go_on()

    def action_lesson_leave(self) -> None:
        if self.coach:
            self.coach.leave()

    def _back_to_own_work(self) -> None:
        if self.coach:
            self.coach.step_aside()

    def open_place(self, name: str, *arguments: object) -> None:
        if name == "data":
            self._back_to_own_work()
        self._open(replace(PLACES[name], arguments=arguments or PLACES[name].arguments))

    def _open(self, place: Place, then: Callable[[], object] = lambda: None) -> None:
        def show(make: Callable[[], BaseScreen]) -> None:
            self.push_screen(make())
            then()

        self.screens[-1].work(lambda _: place.load(), show, group="opening", label="Opening", hold_keys=True)

    def go_home(self, then: Callable[[], object] = lambda: None) -> None:
        """Close every screen down to the main menu, without asking."""
        while len(self.screen_stack) > 1:
            self.pop_screen()
        then()

    def go_to(self, name: str) -> None:
        self.leave_screens(partial(self.go_home, partial(self.open_place, name)))

    def leave_screens(self, proceed: Callable[[], None]) -> None:
        """Let each open screen ask about its unsaved work, the top one first."""
        for screen in self.screens:
            proceed = partial(screen.before_leaving, proceed)
        proceed()

    async def action_quit(self) -> None:
        from rainbow_tui.tui.quitting import ask_and_quit

        self._back_to_own_work()
        self._catch_up()
        ask_and_quit(self)

    def rescue(self) -> None:
        """The process is being ended: leave unsaved work where the next start offers it back."""
        self._back_to_own_work()
        for screen in self.screens:
            with suppress(RainbowError):
                screen.rescue()
        for document in self.held_settings.documents:
            with suppress(RainbowError):
                Draft().write(document)

    def change_display(self, **changes: Any) -> None:
        self._overrides = {name: value for name, value in self._overrides.items() if name not in changes}
        self.set_preferences(replace(self.preferences, display=replace(self.preferences.display, **changes)))

    def set_preferences(self, preferences: Preferences) -> None:
        self.preferences = preferences
        self._apply_look()
        self.set_keymap(preferences.keys)
        try:
            write_preferences(preferences)
        except RainbowError as error:
            self.notify(f"In force, but not remembered. {error}", severity="warning")

    def _apply_look(self) -> None:
        self.display_choices = replace(self.preferences.display, **self._overrides)
        self.set_look(look_for(self.display_choices, self.console.color_system))

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Plain text over the key bar until the next key: no toast, no timer."""
        self.message = Span(f"{title}: {message}" if title else message, _SEVERITY_INKS[severity])
        self.call_later(self._catch_up)

    def show_error(self, error: Exception) -> None:
        """The one failure handler. Anything but a RainbowError is a bug, and is raised."""
        from rainbow_tui.tui.widgets.dialogs import Tell

        if not isinstance(error, RainbowError):
            raise error
        self.push_screen(Tell(error.title, on_screen(str(error), self.screens[-1].FLAG_ROWS)))

    def attempt(self, act: Callable[[], object]) -> None:
        try:
            act()
        except RainbowError as error:
            self.show_error(error)

    async def run_action(
        self,
        action: "str | ActionParseResult",
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except RainbowError as error:
            self.show_error(error)
            return True

    def before_key(self) -> None:
        if self.message.text:
            self.message = Span("")
            self._catch_up()

    def keys_held_since(self) -> float | None:
        jobs = [job for screen in self.screens[-1:] for job in screen.jobs.values()]
        return min((job.started for job in jobs if job.holds_keys), default=None)

    def _catch_up(self) -> None:
        for screen in self.screens[-1:]:
            if screen.is_mounted:
                screen.catch_up()


def _opening(start: Path | None) -> tuple[Document, Place | None]:
    """The first document, and the screen to show over the main menu."""
    if start is None:
        return open_dta(samples_folder() / FIRST_SAMPLE), None
    from rainbow_tui.jobs.opening import is_dta, locate, open_file

    path = locate(start)
    if is_dta(path):
        return open_file(start), None
    if not path.exists():
        raise RainbowError(f"There is no file or folder {path}.")
    place = PLACES["data" if path.is_dir() else "period"]
    return open_dta(samples_folder() / FIRST_SAMPLE), replace(place, arguments=(path,))
