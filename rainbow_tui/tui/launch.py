"""Start the terminal application."""

import sys
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError


def launch(path: Path | None, *, lite: bool | None = None, ascii_only: bool | None = None) -> int:
    """The exit status. Raises RainbowError if there is no terminal, or `path` cannot be opened."""
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise RainbowError(
            "The application needs a terminal, and there is none here (over SSH, use ssh -t). "
            "The subcommands need none: try `rainbow fit FILE`, or see `rainbow --help`."
        )
    from rainbow_tui.tui.app import RainbowApp

    app = RainbowApp(path, lite=lite, ascii_only=ascii_only)
    app.run(mouse=not app.look.lite)
    return app.return_code or 0
