"""Guards for writing results."""

import contextlib
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError


def refuse_to_overwrite(source: Path | None, target: Path) -> None:
    """A result must never replace the data that it came from."""
    with contextlib.suppress(OSError, ValueError):
        if source is not None and source.samefile(target):
            raise RainbowError(f"{target} is the file being read. Choose another name for the result.")
