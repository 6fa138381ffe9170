"""The dialogs made from a screen's named actions: the help, the action finder and the key changer."""

import re
from dataclasses import replace
from functools import partial

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import ListDialog, MessageDialog, Prompt
from rainbow_tui.tui.widgets.keys import active_keys, binding_key_name, key_name, named_actions
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.lines import Line, Span, paragraph

# Terminals send Ctrl+H, I, J and M as Backspace, Tab and Enter.
_SENDABLE_KEY = re.compile(r"[!-+\--~]|ctrl\+[a-gk-ln-z]|f[1-9]|f1[0-2]|space|insert|delete")


def help_dialog(app: Workspace, heading: str, explanation: str) -> MessageDialog:
    text, screen = app.look.text, app.screens[-1]
    keys = [
        (text(binding_key_name(active.binding)), text(active.binding.tooltip))
        for active in named_actions(screen)
    ]
    column = max(len(key) for key, _ in keys) + 2

    def wrap_help_text(width: int) -> list[Line]:
        lines = [*app.look.wrap_paragraphs(explanation.strip(), width), []]
        lines.append([Span("Keys", "strong"), Span("  (^ is Ctrl)", "muted")])
        for key, meaning in keys:
            lines += paragraph(meaning, width, lead=Span(key.ljust(column), "key"))
        return lines

    return MessageDialog(f"Help: {heading}", wrap_help_text).add_class("wide")


def action_finder(app: Workspace) -> ListDialog:
    """Return a searchable list of this screen's actions, then of every other screen."""
    screen = app.screens[-1]
    # The main menu has a key of its own for an action of the application, which is listed once.
    named = {active.binding.action.removeprefix("app."): active for active in named_actions(screen)}
    here = [active for active in named.values() if active.binding.id != "find_action"]
    options = [Choice(a.binding.id or "", a.binding.tooltip, detail=key_name(a.binding.key)) for a in here]
    runs = {a.binding.id: partial(app.call_later, app.run_action, a.binding.action, a.node) for a in here}
    for place in DESTINATIONS.values():
        if place.name not in runs and not place.is_shown_by(screen) and place.applies(app.document):
            options.append(Choice(place.name, f"Go to {place.title}", detail=place.summary))

    def run_action_or_open_screen(name: str) -> None:
        runs.get(name, partial(app.go_to, name))()

    return ListDialog("Find an action", options, run_action_or_open_screen).add_class("wide")


def key_remapping_dialog(app: Workspace) -> ListDialog:
    screen = app.screens[-1]
    bindings = active_keys(screen)
    taken = {key_name(key): active.binding for key, active in screen.active_bindings.items()}

    def store_new_key(name: str, text: str) -> None:
        key = text if len(text) == 1 else text.lower().replace("^", "ctrl+")
        if key and not _SENDABLE_KEY.fullmatch(key):
            raise RainbowError(f"{text} is not a key that every terminal can send.")
        if (other := taken.get(key_name(key))) and other.id != name:
            raise RainbowError(f"{text} is taken on this page: {other.tooltip or 'it moves the cursor'}.")
        keys = app.preferences.keys | {name: key}
        app.set_preferences(replace(app.preferences, keys={id: key for id, key in keys.items() if key}))

    def ask_for_new_key(name: str) -> None:
        hint = "A letter or sign, or a name such as ctrl+y or f2. Leave it empty for the standard key."
        app.push_screen(Prompt(f"Key for: {bindings[name].tooltip}", partial(store_new_key, name), hint=hint))

    fixed = ("escape", "enter", "tab", "ctrl+q")
    options = [
        Choice(n, b.tooltip, detail=key_name(b.key)) for n, b in bindings.items() if b.key not in fixed
    ]
    return ListDialog("Change the key of", options, ask_for_new_key)
