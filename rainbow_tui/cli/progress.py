"""The progress bar of a long command."""

import contextlib
import io
import math
import sys
import time
from collections.abc import Iterator

from rainbow_tui.engine.errors import Progress

# The bar is redrawn seldom enough for a slow link.
_REDRAW_SECONDS = 0.5


class _AsciiStderr(io.StringIO):
    """This stream passes text to standard error. Its encoding makes rich draw in ASCII."""

    encoding = "ascii"

    def write(self, text: str) -> int:
        with contextlib.suppress(OSError):  # The work goes on when the terminal has gone.
            print(text, end="", file=sys.stderr, flush=True)
        return len(text)


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """Show a bar on standard error and yield its callback, or yield None if that is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        "[",
        progress.BarColumn(30),
        "] {task.percentage:.0f} %",
        progress.TimeRemainingColumn(),
        "{task.description}",
        console=Console(file=_AsciiStderr(), force_terminal=True, color_system=None),
        auto_refresh=False,  # Workers are forked meanwhile, which is unsafe beside a thread.
        speed_estimate_period=math.inf,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task, drawn_at = bar.add_task("Reading...", total=1), -math.inf

    def show_progress(fraction: float) -> None:
        nonlocal drawn_at
        if time.monotonic() - drawn_at >= _REDRAW_SECONDS:
            drawn_at = time.monotonic()
            bar.update(task, completed=fraction, description="left", refresh=True)

    with bar:
        bar.console.show_cursor()  # A command that is killed could not bring it back.
        yield show_progress
