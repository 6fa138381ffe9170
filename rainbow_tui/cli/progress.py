"""How far a long task has come."""

import contextlib
import sys
import time
from collections.abc import Iterator

from rainbow_tui.engine.errors import Progress

_BAR = 30
_REDRAW_SECONDS = 0.5


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """One line of ASCII, on a terminal only, redrawn seldom enough for a slow link."""
    if not sys.stderr.isatty():
        yield None
        return
    first: tuple[float, float] | None = None
    drawn = 0.0

    def draw(text: str) -> None:
        with contextlib.suppress(OSError):  # the terminal has gone, and the work goes on
            print(f"\r{text:<{_BAR + 30}}\r", end="", file=sys.stderr, flush=True)

    def show(share: float) -> None:
        nonlocal first, drawn
        now = time.monotonic()
        began, initial = first = first or (now, share)
        if now - drawn >= _REDRAW_SECONDS:
            drawn, left = now, ""
            if share > initial:
                seconds = (now - began) * (1 - share) / (share - initial)
                left = f", {seconds:.0f} s left" if seconds < 100 else f", {seconds / 60:.0f} min left"
            draw(f"[{'#' * int(_BAR * share):.<{_BAR}}] {int(100 * share)} %{left}")

    draw("Reading...")
    try:
        yield show
    finally:
        draw("")
