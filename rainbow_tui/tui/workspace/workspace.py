"""What screens need of the application: the open document, its unsaved settings and the preferences."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from textual.notifications import SeverityLevel

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.stored.preferences import Preferences, read_preferences, write_preferences
from rainbow_tui.tui.terminal.capabilities import choose_look
from rainbow_tui.tui.terminal.terminal_app import TerminalApp
from rainbow_tui.tui.terminal.typeahead import KeyHold
from rainbow_tui.tui.widgets.bars import LessonNote
from rainbow_tui.tui.workspace.unsaved_options import UnsavedOptions
from rainbow_tui.tui.workspace.work import WorkingScreen
from rainbow_tui.views.page.lines import Span

# mosh keeps 16 kB of a terminal command, and the text travels in base64.
_MOSH_BYTES = 12_000
_SEVERITY_INKS = {"information": "strong", "warning": "strong caution", "error": "strong bad"}


class LessonGuide(Protocol):
    """A lesson in progress."""

    def advice(self) -> LessonNote: ...
    def go_on(self) -> None: ...
    def restore_user_work(self) -> None: ...
    def leave(self) -> None: ...


class Workspace(TerminalApp):
    """The state that all screens share. `lite` and `ascii_only` override the preferences."""

    def __init__(self, document: Document, *, lite: bool | None, ascii_only: bool | None) -> None:
        super().__init__()
        self.document = document
        self.message = Span("")
        self.coach: LessonGuide | None = None
        self.unsaved_options = UnsavedOptions()
        self.visited_folders: list[Path] = []
        """The browser has shown these, the latest last."""
        try:
            self.preferences = read_preferences()
        except RainbowError as error:
            self.preferences, self.message = Preferences(), Span(str(error), _SEVERITY_INKS["warning"])
        self._overrides: dict[str, Any] = {} if lite is None else {"lite": lite}
        if ascii_only is not None:
            self._overrides["characters"] = "ascii" if ascii_only else "unicode"
        self._apply_display_preferences()

    def open_place(self, name: str, *arguments: object) -> None:
        """Show the screen of that name over the current one."""
        raise NotImplementedError

    @property
    def screens(self) -> list[WorkingScreen]:
        """The full screens that are open, the top one last."""
        return [screen for screen in self.screen_stack if isinstance(screen, WorkingScreen)]

    @property
    def document_stem(self) -> str:
        return Path(self.document.name).stem

    def set_document(self, document: Document) -> None:
        """Make a series that was opened, imported or saved the current one."""
        self.document = self.unsaved_options.with_unsaved_settings(document)
        if self.document is not document:
            self.notify("The settings that you changed earlier, and have not saved, are in force again.")
        self._catch_up()

    def change_settings(self, settings: Settings) -> None:
        """Replace the settings of the open series. They apply at once, and are written only on saving."""
        self._replace_document_unsaved(replace(self.document, settings=settings))

    def describe_series(self, **labels: Any) -> None:
        """Set the `unit` or the `statistic` of the open series, which are held and saved like settings."""
        self._replace_document_unsaved(replace(self.document, series=replace(self.document.series, **labels)))

    def _replace_document_unsaved(self, document: Document) -> None:
        before = self.document
        if (document.settings, document.series) != (before.settings, before.series):
            self.document = document
            self.unsaved_options.record_change(before, document)
            self._catch_up()

    def go_home(self, place: str = "", *arguments: object) -> None:
        """Close every screen down to the main menu, without asking. Then open `place`, if one is named."""
        while len(self.screen_stack) > 1:
            self.pop_screen()
        if place:
            self.open_place(place, *arguments)

    def go_to(self, name: str, *arguments: object) -> None:
        """Leave the open screens, each asking about its unsaved work, and open the one of this name."""
        self.leave_screens(partial(self.go_home, name, *arguments))

    def leave_screens(self, proceed: Callable[[], None]) -> None:
        """Let each open screen ask about its unsaved work, the top one first."""
        for screen in self.screens:
            proceed = partial(screen.before_leaving, proceed)
        proceed()

    def change_display(self, **changes: Any) -> None:
        self._overrides = {name: value for name, value in self._overrides.items() if name not in changes}
        self.set_preferences(replace(self.preferences, display=replace(self.preferences.display, **changes)))

    def set_preferences(self, preferences: Preferences) -> None:
        self.preferences = preferences
        self._apply_display_preferences()
        self.set_keymap(preferences.keys)
        try:
            write_preferences(preferences)
        except RainbowError as error:
            self.notify(f"In force, but not remembered. {error}", severity="warning")

    def _apply_display_preferences(self) -> None:
        self.display_choices = replace(self.preferences.display, **self._overrides)
        self.set_look(choose_look(self.display_choices, self.console.color_system))

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Show a message as plain text over the key bar, until the next key."""
        self.message = Span(f"{title}: {message}" if title else message, _SEVERITY_INKS[severity])
        self.call_later(self._catch_up)

    def copy(self, text: str, otherwise: str = "") -> None:
        """Copy text to the clipboard through the terminal, which never says whether that worked."""
        self.copy_to_clipboard(text)
        if (size := len(text.encode())) > _MOSH_BYTES:
            doubt = f"Sent {size / 1000:.0f} kB to the clipboard, but mosh cuts a copy at about 12 kB"
            self.notify(f"{doubt}{otherwise}.", severity="warning")
        else:
            self.notify(f"Sent to the clipboard. If nothing pastes, this terminal forbids it{otherwise}.")

    def show_error(self, error: Exception) -> None:
        """Show an error in a dialog. Anything but a RainbowError is a bug, and is raised."""
        from rainbow_tui.tui.widgets.dialogs import MessageDialog

        if not isinstance(error, RainbowError):
            raise error
        self.push_screen(MessageDialog(error.title, self.screens[-1].spell_remedies(str(error))))

    def before_key(self) -> None:
        if self.message.text:
            self.message = Span("")
            self._catch_up()

    def key_hold(self) -> KeyHold | None:
        # A dialog's keys owe nothing to the work behind it.
        screen = self.screen_stack[-1] if self.screen_stack else None
        jobs = (
            [job for job in screen.jobs.values() if job.holds_keys]
            if isinstance(screen, WorkingScreen)
            else []
        )
        if not jobs:
            return None
        ways_out = ("escape", self.preferences.keys.get("help", "question_mark"))
        return KeyHold(min(job.started for job in jobs), ways_out, all(job.can_be_left for job in jobs))

    def _catch_up(self) -> None:
        for screen in self.screens[-1:]:
            if screen.is_mounted:
                screen.sync_with_workspace()
