"""What every full screen shares: title, keys, help and background work."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from rainbow_tui.engine.errors import CancelledError
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.tui.screens.common.wording import AFTER_IMPORT, Rows
from rainbow_tui.tui.widgets.bars import CoachBar, KeyBar, MessageBar, TitleBar
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.work import Job, Progress

if TYPE_CHECKING:
    from rainbow_tui.files.stored.document import Document
    from rainbow_tui.tui.app import RainbowApp

T = TypeVar("T")


class BaseScreen(Screen[None], inherit_bindings=False):
    """Subclasses give HEADING, HELP, BINDINGS made by `action`, and `body`."""

    app: "RainbowApp"
    HEADING: ClassVar[str] = ""
    HELP: ClassVar[str] = ""
    """Paragraphs in plain words, a blank line between them: how to read the page and what to do next."""
    FLAG_ROWS: ClassVar[Rows] = AFTER_IMPORT
    BINDINGS: ClassVar[list[BindingType]] = [
        action("question_mark", "help", "Help", "Explain this page"),
        action("escape", "back", "Back", "Go back"),
        action("ctrl+p", "find_action", "Find action", "Find any action by typing its name", show=False),
        action("ctrl+k", "change_key", "Change a key", "Change one of these keys", show=False),
        Binding("tab", "app.focus_next"),
        Binding("shift+tab", "app.focus_previous"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.jobs: dict[str, Job[Any]] = {}
        self.message_bar = MessageBar()
        self._title_bar = TitleBar()
        self._coach_bar = CoachBar()
        self._seen: Document | None = None

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def heading(self) -> str:
        return self.HEADING

    def subject(self) -> str:
        """What the title line names after the heading."""
        document = self.app.document
        sample = " (sample)" * bool(document.origin and is_sample(document.origin))
        description = self.description().removeprefix(f"{self.app.document_stem}, ")
        return " · ".join(filter(None, (document.name + sample, description)))

    def description(self) -> str:
        return self.app.document.series.description

    def help_text(self) -> str:
        return self.HELP

    def document_changed(self) -> None:
        """Called when the screen first shows, and whenever it is in view and the document is another."""

    def before_leaving(self, proceed: Callable[[], None]) -> None:
        """The user is leaving or quitting. Ask about unsaved work; call `proceed` unless they stay."""
        proceed()

    def rescue(self) -> None:
        """The terminal is gone: put unsaved work where the next start finds it."""

    def compose(self) -> ComposeResult:
        yield self._title_bar
        yield from self.body()
        yield self._coach_bar
        yield KeyBar()
        yield self.message_bar

    def on_screen_resume(self) -> None:
        self.catch_up()

    def on_unmount(self) -> None:
        for job in self.jobs.values():
            job.cancelled = True

    def catch_up(self) -> None:
        if self._seen is not self.app.document:
            self._seen = self.app.document
            self.app.attempt(self.document_changed)
            self.refresh_bindings()
        self._coach_bar.show(self.app.coach.advice() if self.app.coach else None)
        self.message_bar.show(*self.app.message)
        self.refresh_title()

    def refresh_title(self) -> None:
        unsaved = "not saved" * (self.app.document in self.app.held_settings and not self.app.coach)
        status = next((job.status for job in self.jobs.values() if job.label), unsaved)
        self._title_bar.show(self.heading(), self.subject(), status)

    def work(
        self,
        compute: Callable[[Progress], T],
        done: Callable[[T], object],
        *,
        failed: Callable[[Exception], object] | None = None,
        group: str = "",
        label: str = "",
        hold_keys: bool = False,
    ) -> None:
        """Run `compute(progress)` in a thread, then `done(result)` here, unless newer work replaced it.

        With `hold_keys`, keys typed meanwhile wait for the result, as they may depend on it.
        """
        self.cancel_work(group)
        job = self.jobs[group] = Job[T](label, hold_keys)

        def finished(outcome: T | Exception) -> None:
            if job.cancelled:
                return
            del self.jobs[group]
            self.app.work_ended.set()
            if not isinstance(outcome, Exception):
                self.app.attempt(lambda: done(outcome))
            elif not isinstance(outcome, CancelledError):
                self.app.attempt(lambda: (failed or self.app.show_error)(outcome))
            self.refresh_title()

        frame_is_out = self.app.frame_is_out

        def run(progress: Progress) -> T:
            if not hold_keys:
                # Threads share the interpreter: let the user see the answer to their key first.
                frame_is_out.wait(0.3)
            return compute(progress)

        job.start(self, run, finished, self.refresh_title)
        self.refresh_title()

    def cancel_work(self, group: str = "") -> bool:
        """Whether there was any."""
        job = self.jobs.pop(group, None)
        if job:
            job.cancelled = True
            self.refresh_title()
        return job is not None

    def action_back(self) -> None:
        self.before_leaving(self.close)

    def close(self) -> None:
        if self.app.screen is self and len(self.app.screen_stack) > 1:
            self.dismiss()

    def action_help(self) -> None:
        from rainbow_tui.tui.screens.common.help import help_dialog

        self.app.push_screen(help_dialog(self))

    def action_change_key(self) -> None:
        from rainbow_tui.tui.screens.common.remapping import key_changer

        self.app.push_screen(key_changer(self))

    def action_find_action(self) -> None:
        from rainbow_tui.tui.screens.common.help import action_finder

        self.app.push_screen(action_finder(self))
