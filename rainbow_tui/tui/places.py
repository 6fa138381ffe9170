"""The screens a user can go to from anywhere. Each is imported when first opened."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from rainbow_tui.files.document import Document
from rainbow_tui.tui.screen import BaseScreen


@dataclass(frozen=True)
class Place:
    name: str
    key: str
    """Its key on the main menu; empty for a place that only the action finder lists."""
    title: str
    summary: str
    target: str
    """`module:Class`, under rainbow_tui.tui."""
    arguments: tuple[object, ...] = ()
    applies: Callable[[Document], bool] = lambda _: True

    def screen(self) -> BaseScreen:
        module, name = self.target.split(":")
        screen: BaseScreen = getattr(import_module(f"rainbow_tui.tui.{module}"), name)(*self.arguments)
        return screen


PLACES = {
    place.name: place
    for place in (
        Place(
            "data", "d", "Data management", "open, type in or import a series", "data.browser:BrowserScreen"
        ),
        Place("settings", "s", "Settings", "outliers, nil value, period, display", "settings:SettingsScreen"),
        Place(
            "homogeneity",
            "h",
            "Homogeneity",
            "can the record be used whole?",
            "homogeneity:HomogeneityScreen",
        ),
        Place(
            "frequency",
            "f",
            "Frequency analysis",
            "fit a distribution, read design values",
            "frequency.screen:FrequencyScreen",
        ),
        Place(
            "applications",
            "a",
            "Applications",
            "events, dependable rain, irrigation, IDF, peaks",
            "applications.menu:ApplicationsScreen",
        ),
        Place(
            "period",
            "p",
            "Another period",
            "a season or a month of this record",
            "importing.screen:ImportScreen",
            applies=lambda document: bool(document.source and document.source.record),
        ),
        Place("display", "", "Display: theme, slow link, ASCII, braille", "", "display:DisplayScreen"),
    )
}
