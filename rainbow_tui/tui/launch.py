"""Start the terminal application."""

import gc
import os
import signal
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.errors import RainbowError

if TYPE_CHECKING:
    from rainbow_tui.tui.app import RainbowApp


def launch(path: Path | None, *, lite: bool | None = None, ascii_only: bool | None = None) -> int:
    """Run the terminal application and return its exit status.

    Raise RainbowError if there is no terminal, or if `path` cannot be opened.
    """
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise RainbowError(
            "The application needs a terminal, and there is none here (over SSH, use ssh -t). "
            "The subcommands need none: try `rainbow design FILE`, or see `rainbow --help`."
        )
    # The application turns the collector on again once it has loaded the statistics, after its first frame.
    gc.disable()
    _import_asyncio_without_ssl()
    from rainbow_tui.tui.app import RainbowApp

    try:
        app = RainbowApp(path, lite=lite, ascii_only=ascii_only)
    except BaseException:
        gc.enable()
        raise
    # The screen's thread must not wait long behind a simulation.
    sys.setswitchinterval(0.001)
    _install_signal_handlers(app)
    app.run(mouse=not app.look.lite)
    if app.return_code == 1:  # Textual has just reported a bug.
        app.rescue()
    return app.return_code or 0


def _import_asyncio_without_ssl() -> None:
    """Spare the start the loading of OpenSSL. asyncio works without it, and we open no connection."""
    if "ssl" not in sys.modules:
        sys.modules["ssl"] = None  # type: ignore[assignment]
        try:
            import_module("asyncio")
        finally:
            del sys.modules["ssl"]


def _install_signal_handlers(app: "RainbowApp") -> None:
    import asyncio

    def save_work_and_exit_at_once(number: int, frame: object) -> None:
        # An orderly exit would wait for ever to write to a terminal that is gone.
        signal.signal(number, signal.SIG_IGN)
        try:
            app.rescue()
        finally:
            os._exit(128 + number)

    def save_work_and_exit_cleanly(number: int, frame: object) -> None:
        app.rescue()
        asyncio.get_running_loop().call_soon_threadsafe(partial(app.exit, return_code=128 + number))

    signal.signal(signal.SIGTERM, save_work_and_exit_cleanly)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, save_work_and_exit_at_once)
