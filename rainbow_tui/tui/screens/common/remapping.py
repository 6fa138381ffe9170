"""Giving an action of the current screen another key."""

import re
from dataclasses import replace

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.widgets.dialogs import Pick, Prompt
from rainbow_tui.tui.widgets.keys import key_name, named_actions
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.tui.workspace.workspace import Workspace

# Terminals send Ctrl+H, I, J and M as Backspace, Tab and Enter.
_KEY = re.compile(r"[!-+\--~]|ctrl\+[a-gk-ln-z]|f[1-9]|f1[0-2]|space|insert|delete")


def key_changer(app: Workspace) -> Pick:
    screen = app.screens[-1]
    bindings = {active.binding.id or "": active.binding for active in named_actions(screen)}
    taken = {key_name(key): active.binding for key, active in screen.active_bindings.items()}

    def remap(name: str, text: str) -> None:
        key = text if len(text) == 1 else text.lower().replace("^", "ctrl+")
        if key and not _KEY.fullmatch(key):
            raise RainbowError(f"{text} is not a key that every terminal can send.")
        if (other := taken.get(key_name(key))) and other.id != name:
            raise RainbowError(f"{text} is taken on this page: {other.tooltip or 'it moves the cursor'}.")
        keys = app.preferences.keys | {name: key}
        app.set_preferences(replace(app.preferences, keys={id: key for id, key in keys.items() if key}))

    def ask(name: str) -> None:
        hint = "A letter or sign, or a name such as ctrl+y or f2. Leave it empty for the standard key."
        app.push_screen(
            Prompt(f"Key for: {bindings[name].tooltip}", lambda text: remap(name, text), hint=hint)
        )

    fixed = ("escape", "enter", "tab", "ctrl+q")
    options = [
        Choice(n, b.tooltip, detail=key_name(b.key)) for n, b in bindings.items() if b.key not in fixed
    ]
    return Pick("Change the key of", options, ask)
