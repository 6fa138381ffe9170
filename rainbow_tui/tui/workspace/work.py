"""Computation off the screen's thread. Only the newest job of a group delivers its result."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from textual.screen import Screen

from rainbow_tui.engine.errors import CancelledError, Progress
from rainbow_tui.tui.terminal.terminal_app import TerminalApp

T = TypeVar("T")

# Shorter work passes without a word, and longer work reports no faster than a slow link can carry.
_REPORT_SECONDS = 0.4


@dataclass
class BackgroundJob:
    """A job is the state of one computation that runs in a thread."""

    label: str
    holds_keys: bool
    started: float
    can_be_left: bool = False
    """If so, Help and Back need not wait for it, although it holds the other keys."""
    fraction: float | None = None
    cancelled: bool = False

    @property
    def status(self) -> str:
        return self.label if self.fraction is None else f"{self.label} {100 * self.fraction:.0f} %"


class WorkingScreen(Screen[None], inherit_bindings=False):
    """This is a full screen as the workspace knows it, with work in progress and perhaps work to lose."""

    app: TerminalApp

    def __init__(self) -> None:
        super().__init__()
        self.jobs: dict[str, BackgroundJob] = {}

    def sync_with_workspace(self) -> None:
        """Update the screen after something in the workspace has changed."""

    def refresh_title(self) -> None:
        """Update the title bar after work has begun, advanced or ended."""

    def spell_remedies(self, text: str) -> str:
        """Return a message with each option that it suggests named as on this screen."""
        return text

    def before_leaving(self, proceed: Callable[[], None]) -> None:
        """Ask about unsaved work when the user leaves or quits, and call `proceed` unless they stay."""
        proceed()

    def on_unmount(self) -> None:
        """Cancel the screen's background jobs when it closes."""
        for job in self.jobs.values():
            job.cancelled = True

    def run_in_background(
        self,
        compute: Callable[[Progress], T],
        done: Callable[[T], object],
        *,
        failed: Callable[[Exception], object] | None = None,
        group: str = "",
        label: str = "",
        hold_keys: bool = False,
        can_be_left: bool = False,
    ) -> None:
        """Run `compute(progress)` in a thread, then `done(result)` here, unless newer work replaced it.

        With `hold_keys`, keys typed meanwhile wait for the result, as they may depend on it. With
        `can_be_left`, Help and Back do not wait.
        """
        self.cancel_work(group)
        job = self.jobs[group] = BackgroundJob(label, hold_keys, time.monotonic(), can_be_left)
        reported_at, frame_is_out = job.started, self.app.frame_is_out

        def deliver_outcome(outcome: T | Exception) -> None:
            if job.cancelled:
                return
            del self.jobs[group]
            self.app.work_ended.set()
            if not isinstance(outcome, Exception):
                self.app.call_showing_errors(lambda: done(outcome))
            elif not isinstance(outcome, CancelledError):
                self.app.call_showing_errors(lambda: (failed or self.app.show_error)(outcome))
            self.refresh_title()

        def call_on_screen_thread(callback: Callable[..., Any], *arguments: object) -> None:
            try:
                if not job.cancelled:
                    self.call_later(callback, *arguments)
            except RuntimeError:  # The event loop has closed.
                job.cancelled = True

        def report_progress(fraction: float) -> None:
            nonlocal reported_at
            if job.cancelled:
                raise CancelledError
            if time.monotonic() - reported_at > _REPORT_SECONDS:
                reported_at, job.fraction = time.monotonic(), fraction
                call_on_screen_thread(self.refresh_title)

        def compute_in_thread() -> None:
            if not hold_keys:
                # Threads share the interpreter: let the user see the answer to their key first.
                frame_is_out.wait(0.3)
            outcome: T | Exception
            try:
                outcome = compute(report_progress)
            except Exception as error:
                outcome = error
            call_on_screen_thread(deliver_outcome, outcome)

        # The thread is a daemon, so that neither quitting nor a hang-up waits for it.
        threading.Thread(target=compute_in_thread, name=label or "job", daemon=True).start()
        self.refresh_title()

    def cancel_work(self, group: str = "") -> bool:
        """Cancel the background job of a group, and tell whether there was one."""
        job = self.jobs.pop(group, None)
        if job:
            job.cancelled = True
            self.refresh_title()
        return job is not None
