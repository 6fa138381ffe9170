"""An option as a row of a form."""

from collections.abc import Callable
from typing import Any

from rainbow_tui.options.option import Option
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.form import ChoiceField, TextField


def option_row(
    option: Option, value: Any, apply: Callable[[Any], object], shown: str = ""
) -> TextField | ChoiceField:
    """Build an option's editable row. `apply` gets its new value, and `shown` replaces the text on view."""
    kind, default = option.value_type, option.default
    value = default if value is None else value

    def choose(name: str) -> None:
        apply(kind.parse(name) if name else None)

    def enter(typed: str) -> None:
        apply((kind.parse_prompt or kind.parse)(typed) if typed else default)

    if kind.choices:
        labels = {"": shown or option.unset} if default is None and option.unset else {}
        labels |= kind.choices
        choices = [Choice(name, label, (option.refusals or {}).get(name)) for name, label in labels.items()]
        current = "" if value is None else kind.to_text(value)
        return ChoiceField(option.label, current, choices, choose, option.help, id=option.name)
    text = "" if value is None else (kind.to_prompt_text or kind.to_text)(value)
    hint = f"{option.help} Empty: {option.unset}." if option.unset else option.help
    return TextField(option.label, text, enter, hint, shown or text or option.unset or "-", id=option.name)
