"""Offering back the edits that a session left unsaved."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.files.stored.drafts import Draft, stored_drafts
from rainbow_tui.tui.workspace.unsaved_options import unit_and_statistic
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.yearly.settings_line import settings_line

_OTHER_SERIES_MESSAGE = "Another series has unsaved edits: d, then u, on the main menu opens them."
# After a dropped connection, the old session may run on for hours before the server notices.
_IN_USE_MESSAGE = (
    "Another running session has unsaved edits. If it is out of reach, press d, then u, for a copy."
)


def offer_recovery(app: Workspace, *, in_use_too: bool = False, about: Path | None = None) -> None:
    """Offer to recover each draft of unsaved edits, and with `in_use_too` to copy those in use.

    With `about`, the file that the user asked for, drafts of other series are only mentioned.
    """
    drafts = stored_drafts()
    if about and not about.is_dir():
        others = [draft for draft in drafts if not _is_draft_of_file(draft, about)]
        drafts = [draft for draft in drafts if draft not in others]
        if others:
            app.notify(_OTHER_SERIES_MESSAGE, severity="warning")
    _offer_next_draft(app, drafts, in_use_too)


def _is_draft_of_file(draft: Draft, path: Path) -> bool:
    try:
        return draft.read()[0].path == path
    except RainbowError:
        return False


def _offer_next_draft(app: Workspace, drafts: Sequence[Draft], in_use_too: bool) -> None:
    for index, draft in enumerate(drafts):
        left_behind = draft.claim()
        draft.release()
        if not left_behind and not in_use_too:
            app.notify(_IN_USE_MESSAGE, severity="warning")
            continue
        go_on = partial(_offer_next_draft, app, drafts[index + 1 :], in_use_too)
        try:
            _ask_to_recover_draft(app, draft, left_behind, go_on)
            return
        except RainbowError as error:
            app.notify(str(error), severity="warning")


def _saved_document_if_same_values(document: Document) -> Document | None:
    """Return a draft's saved file, if the two differ in nothing but settings and unit."""
    try:
        stored = open_dta(document.path) if document.path else None
    except RainbowError:
        return None
    series = stored and replace(stored.without_remarks().series, **unit_and_statistic(document))
    return stored if series == document.series else None


def _ask_to_recover_draft(app: Workspace, draft: Draft, left_behind: bool, go_on: Callable[[], None]) -> None:
    from rainbow_tui.tui.screens.data.editor import EditorScreen
    from rainbow_tui.tui.widgets.dialogs import ConfirmDialog, KeyAnswer, KeyChoiceDialog

    document, written = draft.read()
    stored = _saved_document_if_same_values(document)

    def recover_draft() -> None:
        if stored:
            app.set_document(stored)
            app.change_settings(document.settings)
            app.describe_series(**unit_and_statistic(document))
            app.go_home()
            app.notify("The settings are in force again. Ctrl+S saves them.")
            discard_draft()
            return
        # If a session holds it, even one started since the question was put, work on a copy.
        app.push_screen(EditorScreen(document, recovered=draft if draft.claim() else Draft()))

    def discard_draft() -> None:
        if draft.claim():
            draft.discard()
        go_on()

    def confirm_discard() -> None:
        warning = "They cannot be brought back."
        app.push_screen(ConfirmDialog("Discard the edits?", warning, discard_draft, "Discard"))

    series = document.series
    what = document.path or series.description or "a new series"
    question = (
        f"Edits to {what} were not saved. The series has {len(series.observed)} values "
        f"from {series.first_year} on, and was last edited on {written}."
    )
    if stored:
        settings = settings_line(select_sample(series, document.settings.selection))
        question = (
            f"The session of {written} ended before the settings of {stored.name} were saved.\n\n{settings}"
        )
    answers: list[KeyAnswer] = [
        ("y", "Recover" if left_behind else "Open a copy", recover_draft),
        ("n", "Not now", go_on),
    ]
    if left_behind:
        answers.append(("x", "Discard", discard_draft if stored else confirm_discard))
    else:
        question += "\n\nThey are open in another running session, which keeps its own."
    title = "Go on where you stopped?" if stored else "Recover unsaved edits?"
    app.push_screen(KeyChoiceDialog(title, question, answers))
