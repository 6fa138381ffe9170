"""The screens a user can go to from anywhere. Each is imported when first opened."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module

from rainbow_tui.analyses.catalogue import CATALOGUE
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.stored.document import Document
from rainbow_tui.tui.workspace.work import WorkingScreen


@frozen()
class Destination:
    name: str
    key: str
    """This is its key on the main menu. It is empty if only the action finder lists the screen."""
    title: str
    summary: str
    target: str = "common.analysis_screen:AnalysisScreen"
    """This names the screen as `module:Class`, under rainbow_tui.tui.screens."""
    arguments: tuple[object, ...] = ()
    applies: Callable[[Document], bool] = lambda _: True
    analysis: str = ""
    """This names the analysis that the screen is made from, if any."""

    def is_shown_by(self, screen: WorkingScreen) -> bool:
        return type(screen).__name__ == self.analysis.title() + self.target.partition(":")[2]

    def load(self, *arguments: object) -> Callable[[], WorkingScreen]:
        """Import the screen, and return a function that makes it. That is slow once, and safe in a thread."""
        module, name = self.target.split(":")
        screen = getattr(import_module(f"rainbow_tui.tui.screens.{module}"), name)
        screen = screen.for_analysis(self.analysis) if self.analysis else screen
        return partial(screen, *(arguments or self.arguments))


# These stand here so that the action finder can name the pages without loading the statistics.
FREQUENCY_PAGES = (
    "Analysis management",
    "Probability plot",
    "Histogram",
    "Probability table",
    "Statistical tests",
    "Information",
    "Compare models",
)

_SPECIAL_SCREENS = {"flood": "applications.flood:FloodScreen", "region": "applications.region:RegionScreen"}
_SEASONS = Destination(
    "seasons",
    "s",
    "Seasons",
    "return levels for every season and the year",
    "applications.seasons:SeasonsScreen",
    (2,),
    analysis="dependable",
)


def _list_applications() -> Iterator[Destination]:
    for entry in CATALOGUE.values():
        if entry.key:
            target = _SPECIAL_SCREENS.get(entry.name, Destination.target)
            yield Destination(entry.name, entry.key, entry.title, entry.summary, target, analysis=entry.name)
        if entry.name == _SEASONS.analysis:
            yield _SEASONS


APPLICATIONS = {place.name: place for place in _list_applications()}
_FREQUENCY = "frequency.screen:FrequencyScreen"
DESTINATIONS = {
    place.name: place
    for place in (
        Destination(
            "data", "d", "Data management", "open, type in or import a series", "data.browser:BrowserScreen"
        ),
        Destination(
            "settings", "s", "Settings", "outliers, nil value, period, display", "settings:SettingsScreen"
        ),
        Destination(
            "homogeneity",
            "h",
            "Homogeneity",
            "can the record be used whole?",
            "homogeneity:HomogeneityScreen",
        ),
        Destination(
            "frequency", "f", "Frequency analysis", "fit and compare the classical models", _FREQUENCY
        ),
        Destination(
            "design",
            "v",
            "Design values",
            "the 100-year storm, or the rain to rely on",
            "design:DesignScreen",
            analysis="design",
        ),
        Destination(
            "applications",
            "a",
            "Applications",
            "irrigation, IDF, storms, floods, regions and more",
            "applications.menu:ApplicationsScreen",
        ),
        Destination(
            "period",
            "p",
            "Another period",
            "a season or a month of this record",
            "importing.screen:ImportScreen",
            applies=lambda document: document.record is not None,
        ),
        Destination(
            "lessons", "l", "Lessons", "new here? short guided examples", "lessons.menu:LessonsScreen"
        ),
        *(
            Destination(f"frequency_{tab + 1}", "", f"Frequency analysis: {title}", "", _FREQUENCY, (tab,))
            for tab, title in enumerate(FREQUENCY_PAGES)
        ),
        *(replace(place, key="", title=f"Applications: {place.title}") for place in APPLICATIONS.values()),
        Destination(
            "display", "", "Display", "theme, slow link, ASCII, braille, keys", "display:DisplayScreen"
        ),
    )
}


def directions_to_screen(name: str) -> str:
    """Name a screen, with the keys that lead there from the main menu."""
    if place := APPLICATIONS.get(name):
        return f"{place.title} (main menu: {DESTINATIONS['applications'].key}, then {place.key})"
    place = DESTINATIONS[name]
    return f"{place.title} ({place.key} on the main menu)"
