"""Each action is named once, for its key, the key bar, the help page and the action finder."""

from typing import Any

from textual.binding import ActiveBinding, Binding
from textual.keys import format_key
from textual.screen import Screen

_ARROWS = ("left", "right")
_NAMES = {
    "escape": "Esc",
    "pageup": "PgUp",
    "pagedown": "PgDn",
    "delete": "Del",
    "space": "Space",
    "slash": "/",
}


def action(key: str, name: str, label: str, help: str = "", *, show: bool = True, id: str = "") -> Binding:
    """Return a binding of `key` to the method `action_<name>`.

    `label` is a word or two for the key bar; `help` is a short sentence. Users remap the key by `id`. Unless
    given, that is the quoted argument, as `unit` in `edit('unit')`, or else the name.
    """
    default_id = name.split("'")[1] if "'" in name else name.removeprefix("app.")
    return Binding(key, name, label, show=show, tooltip=help or label, id=id or default_id)


def key_name(key: str) -> str:
    """Return a key's name as the user sees it, such as `^S` or `Esc`."""
    if key.startswith("ctrl+"):
        return "^" + key_name(key.removeprefix("ctrl+")).upper()
    if key in _NAMES:
        return _NAMES[key]
    character = format_key(key)
    return character if len(character) == 1 and character.isascii() else key.title()


def binding_key_name(binding: Binding) -> str:
    """Return the name of a binding's key. One that has a twin for the other direction names both."""
    return binding.key_display if binding.key_display and binding.key in _ARROWS else key_name(binding.key)


def named_actions(screen: Screen[Any]) -> list[ActiveBinding]:
    """Return the actions that apply now, each once under its first key, the most particular first."""
    named: dict[str, ActiveBinding] = {}
    for active in screen.active_bindings.values():
        if active.binding.id and active.binding.tooltip:
            named.setdefault(active.binding.action, active)
    nodes = list(dict.fromkeys(active.node for active in named.values()))

    def declaration_order(active: ActiveBinding) -> tuple[int, int]:
        declared = [
            getattr(binding, "id", None)
            for cls in type(active.node).__mro__
            for binding in vars(cls).get("BINDINGS", ())
        ]
        position = declared.index(active.binding.id) if active.binding.id in declared else -1
        return nodes.index(active.node), position

    return sorted(named.values(), key=declaration_order)


def active_keys(screen: Screen[Any]) -> dict[str, Binding]:
    """Return the bindings of the actions that apply now, by their ids."""
    return {active.binding.id or "": active.binding for active in named_actions(screen)}
