"""Checks on the name that a result is to be written under."""

import contextlib
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.stored.housekeeping import FileType, file_type_of

WORKBOOK_SUFFIX = ".xlsx"


def refuse_to_overwrite(source: Path | None, target: Path) -> None:
    """Raise an error if the result would replace the data that it came from."""
    with contextlib.suppress(OSError, ValueError):
        if source is not None and source.samefile(target):
            raise RainbowError(f"{target} is the file being read. Choose another name for the result.")


def check_report_name(target: Path) -> None:
    """Refuse a name for a report that is not fit for HTML."""
    if file_type_of(target.name) is not FileType.OTHER or target.suffix.lower() == ".pdf":
        raise RainbowError(
            f"A report is HTML, so it cannot be called {target.name}. End the name in .html; "
            "a browser prints it to PDF."
        )


def check_workbook_name(target: Path) -> None:
    """Refuse a name for a workbook under which Excel would not open it."""
    if target.suffix.lower() != WORKBOOK_SUFFIX:
        raise RainbowError(f"A workbook cannot be called {target.name}. End the name in {WORKBOOK_SUFFIX}.")
