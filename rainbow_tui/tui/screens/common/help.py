"""The help page and the action finder, both written from a screen's named actions."""

from functools import partial

from rainbow_tui.tui.screens.common.places import PLACES
from rainbow_tui.tui.widgets.dialogs import Pick, Tell
from rainbow_tui.tui.widgets.keys import key_name, named_actions
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.lines import Line, Span, paragraph


def help_dialog(app: Workspace, heading: str, explanation: str) -> Tell:
    text, screen = app.look.text, app.screens[-1]
    keys = [(key_name(active.binding.key), text(active.binding.tooltip)) for active in named_actions(screen)]
    column = max(len(key) for key, _ in keys) + 2

    def write(width: int) -> list[Line]:
        lines = [*app.look.wrap_paragraphs(explanation.strip(), width), []]
        lines.append([Span("Keys", "strong"), Span("  (^ is Ctrl)", "muted")])
        for key, meaning in keys:
            lines += paragraph(meaning, width, lead=Span(key.ljust(column), "key"))
        return lines

    return Tell(f"Help: {heading}", write).add_class("wide")


def action_finder(app: Workspace) -> Pick:
    """This screen's actions, then every other place in the application."""
    screen = app.screens[-1]
    # The main menu has a key of its own for an action of the application, which is listed once.
    named = {active.binding.action.removeprefix("app."): active for active in named_actions(screen)}
    here = [active for active in named.values() if active.binding.id != "find_action"]
    options = [Choice(a.binding.id or "", a.binding.tooltip, detail=key_name(a.binding.key)) for a in here]
    runs = {a.binding.id: partial(app.call_later, app.run_action, a.binding.action, a.node) for a in here}
    for place in PLACES.values():
        if place.name not in runs and not place.shows(screen) and place.applies(app.document):
            options.append(Choice(place.name, f"Go to {place.title}", detail=place.summary))

    def run(name: str) -> None:
        runs.get(name, partial(app.go_to, name))()

    return Pick("Find an action", options, run).add_class("wide")
