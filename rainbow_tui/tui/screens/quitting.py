"""Quitting, without losing edits or changed settings unawares."""

from rainbow_tui.tui.screens.common.saving import save
from rainbow_tui.tui.widgets.dialogs import KeyAnswer, KeyChoiceDialog
from rainbow_tui.tui.workspace.workspace import Workspace


def ask_and_quit(app: Workspace) -> None:
    # A second press must not pile the same question on the first.
    while isinstance(app.screen, KeyChoiceDialog):
        app.pop_screen()
    app.leave_screens(lambda: _quit_or_ask_to_save_settings(app))


def _quit_or_ask_to_save_settings(app: Workspace) -> None:
    changed = app.unsaved_options.documents
    if not changed:
        app.exit(0)
        return
    names = ", ".join(document.name for document in changed)
    answers: list[KeyAnswer] = [
        ("s", "Save and quit", lambda: _save_all_and_quit(app)),
        ("q", "Quit without saving", lambda: app.exit(0)),
    ]
    app.push_screen(
        KeyChoiceDialog("Quit?", f"You changed the settings of {names}, and have not saved them.", answers)
    )


def _save_all_and_quit(app: Workspace) -> None:
    if changed := app.unsaved_options.documents:
        save(app, changed[0], lambda _: _save_all_and_quit(app))
    else:
        app.exit(0)
