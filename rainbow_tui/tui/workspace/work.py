"""Computation off the screen's thread. Only the newest job of a group is heard."""

import threading
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from textual.message_pump import MessagePump

from rainbow_tui.engine.errors import CancelledError

T = TypeVar("T")
Progress = Callable[[float], None]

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
