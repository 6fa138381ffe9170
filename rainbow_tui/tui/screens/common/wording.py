"""A message's remedy in the terms of the screens: the row, or the keys, that do what it suggests."""

from rainbow_tui.engine.messages import ANALYSIS, Remedy, remedy_as_flag
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.option import Option
from rainbow_tui.options.reading import NOTATION, READING, TABLE
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.tui.screens.common.destinations import directions_to_screen

IMPORT_OPTIONS = {option.name: option for option in (*READING, *DERIVATION)}
PERIOD_OPTIONS = ("months", "season", "decade", "days", "year_start")
"""The import screen sets all these in one row."""


def import_page_of(name: str) -> int:
    """Return the number of the import screen's page on which an option is set."""
    option = IMPORT_OPTIONS.get(name)
    return 6 if option in TABLE else 2 if option in NOTATION else 3 if name == "max_missing" else 1


def setting_label(option: Option, value: str | None) -> str:
    """Say what a key will do that sets an option, or that leads to its row if there is no value."""
    label = option.label or "Period"
    if value is None:
        return f"Change '{label}'"
    return f"Set '{label}' to {option.value_type.choices.get(value, value)}"


def row_phrase(option: Option, where: str, value: str | None, label: str = "") -> str:
    """Name an option's row and its page, as in `'Nil value' set to 5 on the Settings page`."""
    setting = "" if value is None else f" set to {option.value_type.choices.get(value, value)}"
    return f"'{label or option.label}'{setting} on {where}"


def word_remedy_for_screen(wanted: Remedy, importing: bool = False) -> str:
    """Word a remedy as the row or the keys that apply it, for a screen that lacks that row itself."""
    name, value = wanted
    if name == ANALYSIS:
        return directions_to_screen(value or "")
    if wanted == ("statistic", None):  # A yearly series does not say what its values are.
        return "'Values are' on " + ("page 1" if importing else "the Settings page")
    if name == "from_year" and value:  # Its row takes both years, and an open end.
        value += "-"
    if option := IMPORT_OPTIONS.get(name):
        where = f"page {import_page_of(name)}" if importing else f"Import page {import_page_of(name)}"
        return row_phrase(option, where, value, "Period" if name in PERIOD_OPTIONS else "")
    for option in SELECTION:
        if option.name == name:
            return row_phrase(option, "the Settings page", value)
    return remedy_as_flag(wanted)
