"""Opening, renaming and deleting a .DTA file, and keeping the open series in step."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.files.stored.housekeeping import delete_file, rename_file, with_dta_suffix
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import ConfirmDialog, ListDialog, Prompt
from rainbow_tui.tui.workspace.workspace import Workspace


def ask_and_open(app: Workspace, path: Path, then: Callable[[Document], object]) -> None:
    """Open a .DTA file, asking what the comma means if it holds values such as 1,234."""
    try:
        document = open_dta(path)
    except AmbiguousInputError:
        options = [
            Choice("comma", "A decimal comma: 1,234 is a little over one"),
            Choice("point", "Thousands: 1,234 is over a thousand"),
        ]
        title = f"What is the comma in the values of {path.name}?"
        app.push_screen(ListDialog(title, options, lambda mark: then(open_dta(path, decimal=mark))))
    else:
        then(document)


def ask_to_rename(app: Workspace, path: Path, then: Callable[[str], object]) -> None:
    """Ask for a file's new name, rename it, and give `then` that name."""

    def check_name_and_rename(name: str) -> None:
        if not name or name.startswith(".") or "/" in name or os.sep in name:
            raise RainbowError("Type a name, with no folder in it and no dot at its start.")
        target = with_dta_suffix(path.parent / name)
        if target.name != path.name:
            rename_file(path, target)
            _update_document_path(app, path, target)
            app.notify(f"Renamed {path.name} to {target.name}.")
            then(target.name)

    app.push_screen(Prompt(f"Rename {path.name} to", check_name_and_rename, value=path.name))


def ask_to_delete(app: Workspace, path: Path, then: Callable[[], object]) -> None:
    def delete_and_notify() -> None:
        delete_file(path)
        _update_document_path(app, path, None)
        app.notify(f"Deleted {path.name}.")
        then()

    question = f"{path.name} and its saved settings will be deleted. This cannot be undone."
    app.push_screen(ConfirmDialog("Delete the file?", question, delete_and_notify, "Delete"))


def _update_document_path(app: Workspace, old: Path, new: Path | None) -> None:
    """Point the open series and unsaved settings at a file's new path. A deleted file stays open."""
    app.unsaved_options.move(old, new)
    if app.document.path == old:
        app.document = replace(app.document, path=new)
