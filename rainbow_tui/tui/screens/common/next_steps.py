"""What one key can do about the remedy that a message suggests, so that no message is a dead end."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from rainbow_tui.engine.messages import ANALYSIS, Remedy
from rainbow_tui.files.stored.document import Document
from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.workspace.workspace import Workspace

if TYPE_CHECKING:
    from rainbow_tui.engine.dated.derivation import Derivation

# These options are set in the row of the Settings page that has this id.
_SETTINGS_ROWS = {
    "from_year": "period",
    "to_year": "period",
    "exclude": "outliers",
    "nil": "nil",
    "unit": "unit",
}


class NextStep(NamedTuple):
    label: str
    run: Callable[[], object]


def next_step_elsewhere(app: Workspace, wanted: Remedy) -> NextStep | None:
    """Return the step for a remedy that a screen has no row for: to derive another series, or to move on."""
    # The options are not needed for the main menu's first frame.
    from rainbow_tui.tui.screens.common.wording import IMPORT_OPTIONS, setting_label

    (name, value), source = wanted, app.document.source
    if name == ANALYSIS:
        place = DESTINATIONS.get(value or "")
        return NextStep(f"Go to {place.title}", partial(app.open_place, place.name)) if place else None
    option = IMPORT_OPTIONS.get(name)
    if option and source and source.record and value is not None and hasattr(source.derivation, name):
        cleared = {each: getattr(type(source.derivation), each) for each in option.clears}
        derivation = replace(source.derivation, **cleared | {name: option.parse(value)})
        return NextStep(setting_label(option, value), partial(open_derived_series, app, derivation))
    if option and source and (source.record or name != "statistic"):
        return NextStep(setting_label(option, None), partial(app.open_place, "period", None, name))
    if name in _SETTINGS_ROWS or wanted == ("statistic", None):
        return NextStep("Go to Settings", partial(app.open_place, "settings", _SETTINGS_ROWS.get(name, "")))
    return None


def open_derived_series(app: Workspace, derivation: "Derivation") -> None:
    """Make another series of the open record the current one."""
    from rainbow_tui.inputs.rederive import rederived

    open_series(app, partial(rederived, app.document, derivation))


def open_series(app: Workspace, make: Callable[[], Document]) -> None:
    """Read or derive a series in a thread, and make it the current one."""
    app.screens[-1].run_in_background(
        lambda _: make(), partial(take_series, app), group="series", label="Reading", hold_keys=True
    )


def take_series(app: Workspace, document: Document) -> None:
    """Make a series the current one. If it is of the same record as the last, say which settings it lacks."""
    from rainbow_tui.inputs.rederive import settings_caveat

    before = app.document
    app.set_document(document)
    if (
        before.record
        and before.record is document.record
        and (caveat := settings_caveat(before, app.document))
    ):
        app.notify(caveat, severity="warning")
