"""Saving a document as a .DTA file, with the questions that go with it."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.stored.document import ChangedOnDiskError, Document, save_document
from rainbow_tui.files.stored.dta import has_dta_suffix
from rainbow_tui.tui.widgets.dialogs import KeyAnswer, KeyChoiceDialog, SavePathPrompt
from rainbow_tui.tui.workspace.workspace import Workspace

AfterSave = Callable[[Document], object] | None


def save(app: Workspace, document: Document, then: AfterSave = None, folder: Path | None = None) -> None:
    """Save a document to its own file, or else ask where. The saved document becomes the current one."""
    path, ask_where = document.path, partial(save_as, app, document, then, folder)
    if path is None or document.read_only:
        ask_where()
        return
    try:
        _write_dta(app, document, path, then)
    except RainbowError as error:
        answers: list[KeyAnswer] = [("a", "Save under another name", ask_where)]
        if isinstance(error, ChangedOnDiskError):
            answers.append(("y", "Replace it", partial(_write_dta, app, document, path, then, force=True)))
        app.push_screen(KeyChoiceDialog("Not saved", str(error), answers))


def save_as(app: Workspace, document: Document, then: AfterSave = None, folder: Path | None = None) -> None:
    """Ask where to save a document, suggesting `folder`, else its own, else the working folder."""

    def save_to_chosen_path(path: Path) -> None:
        if not has_dta_suffix(path.name):
            raise RainbowError("The name must end in .DTA, or have no extension.")
        # The user has just agreed to replace whatever is there.
        _write_dta(app, document, path, then, force=True)

    title = "This file is read-only: save a copy as" if document.read_only else "Save as"
    app.push_screen(SavePathPrompt(title, _suggest_save_path(document, folder), save_to_chosen_path))


def _suggest_save_path(document: Document, folder: Path | None) -> Path:
    path = document.path
    folder = folder or (path.parent if path else None)
    if folder is None or is_sample(folder):
        folder = working_folder()
    # One record gives many series: the description tells them apart, where the file's name would not.
    words = re.findall(r"[^\W_]+", document.series.description.lower())
    stem = (
        path.stem if path else "-".join(words[:8])[:60] or Path(document.name).stem.strip("-") or "untitled"
    )
    return folder / f"{stem}.DTA"


def _write_dta(app: Workspace, document: Document, path: Path, then: AfterSave, force: bool = False) -> None:
    # A series typed in without a description is best known by its file's name.
    described = document.series.description or document.origin is not None
    series = document.series if described else replace(document.series, description=path.stem)
    saved = save_document(replace(document, series=series), path, force=force)
    app.unsaved_options.forget(document)
    app.unsaved_options.forget(saved)
    app.set_document(saved)
    app.notify(" ".join((f"Saved {path}.", *saved.remarks)))
    if then:
        then(saved)
