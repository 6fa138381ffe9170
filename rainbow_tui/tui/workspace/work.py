"""Computation off the screen's thread. Only the newest job of a group is heard."""

import threading
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from textual.message_pump import MessagePump
from textual.screen import Screen

from rainbow_tui.engine.errors import CancelledError, Progress
from rainbow_tui.tui.terminal.terminal_app import TerminalApp

T = TypeVar("T")

# Shorter work passes without a word, and longer work reports no faster than a slow link can carry.
_REPORT_SECONDS = 0.4


class Job(Generic[T]):
    """A daemon thread, so that neither quitting nor a hang-up waits for it."""

    def __init__(self, label: str, holds_keys: bool) -> None:
        self.label = label
        self.holds_keys = holds_keys
        self.fraction: float | None = None
        self.cancelled = False
        self.started = time.monotonic()

    def start(
        self,
        owner: MessagePump,
        compute: Callable[[Progress], T],
        finished: Callable[[T | Exception], Any],
        advanced: Callable[[], Any],
    ) -> None:
        """`finished` and `advanced` run in the owner's message loop."""
        reported = time.monotonic()

        def progress(fraction: float) -> None:
            nonlocal reported
            if self.cancelled:
                raise CancelledError
            if time.monotonic() - reported > _REPORT_SECONDS:
                reported, self.fraction = time.monotonic(), fraction
                tell(advanced)

        def tell(callback: Callable[..., Any], *arguments: object) -> None:
            try:
                if not self.cancelled:
                    owner.call_later(callback, *arguments)
            except RuntimeError:  # the event loop has closed
                self.cancelled = True

        def run() -> None:
            outcome: T | Exception
            try:
                outcome = compute(progress)
            except Exception as error:
                outcome = error
            tell(finished, outcome)

        threading.Thread(target=run, name=self.label or "job", daemon=True).start()

    @property
    def status(self) -> str:
        return self.label if self.fraction is None else f"{self.label} {100 * self.fraction:.0f} %"


class WorkingScreen(Screen[None], inherit_bindings=False):
    """A full screen as the workspace knows it: it has work in progress, and perhaps work to lose."""

    app: TerminalApp

    def __init__(self) -> None:
        super().__init__()
        self.jobs: dict[str, Job[Any]] = {}

    def catch_up(self) -> None:
        """Something in the workspace has changed."""

    def refresh_title(self) -> None:
        """Work has begun, advanced or ended."""

    def worded(self, text: str) -> str:
        """A message with its remedies in this screen's terms."""
        return text

    def before_leaving(self, proceed: Callable[[], None]) -> None:
        """The user is leaving or quitting. Ask about unsaved work; call `proceed` unless they stay."""
        proceed()

    def rescue(self) -> None:
        """The terminal is gone: put unsaved work where the next start finds it."""

    def on_unmount(self) -> None:
        for job in self.jobs.values():
            job.cancelled = True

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
