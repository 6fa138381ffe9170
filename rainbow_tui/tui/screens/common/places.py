"""The screens a user can go to from anywhere. Each is imported when first opened."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from rainbow_tui.files.stored.document import Document
from rainbow_tui.tui.workspace.work import WorkingScreen


@dataclass(frozen=True)
class Place:
    name: str
    key: str
    """Its key on the main menu; empty for a place that only the action finder lists."""
    title: str
    summary: str
    target: str
    """`module:Class`, under rainbow_tui.tui.screens."""
    arguments: tuple[object, ...] = ()
    applies: Callable[[Document], bool] = lambda _: True

    def shows(self, screen: WorkingScreen) -> bool:
        return self.target.endswith(f":{type(screen).__name__}")

    def load(self) -> Callable[[], WorkingScreen]:
        """Slow the first time, and safe in a thread."""
        module, name = self.target.split(":")
        return partial(getattr(import_module(f"rainbow_tui.tui.screens.{module}"), name), *self.arguments)


# Here, so that the action finder can name the pages without loading the statistics.
FREQUENCY_PAGES = (
    "Analysis management",
    "Probability plot",
    "Histogram",
    "Probability table",
    "Statistical tests",
    "Information",
    "Compare models",
)

# Here, so that menus can name the screens without loading the statistics: name, key, title, summary, class.
APPLICATIONS = (
    (
        "event",
        "e",
        "Event",
        "how rare is a value, and the risk over a lifetime",
        "applications.event:EventScreen",
    ),
    (
        "dependable",
        "d",
        "Dependable rainfall",
        "dry, normal and humid values through the year",
        "applications.dependable:DependableScreen",
    ),
    (
        "seasons",
        "s",
        "Seasons",
        "return levels for every season and the year",
        "applications.dependable:SeasonsScreen",
    ),
    (
        "irrigation",
        "i",
        "Irrigation chart",
        "days between irrigations, by decade and weather",
        "applications.irrigation:IrrigationScreen",
    ),
    (
        "idf",
        "f",
        "IDF and DDF curves",
        "design rain by duration and return period",
        "applications.idf:IdfScreen",
    ),
    (
        "peaks",
        "p",
        "Peaks",
        "return levels from all peaks over a threshold",
        "applications.peaks:PeaksScreen",
    ),
)
_FREQUENCY = "frequency.screen:FrequencyScreen"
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
            _FREQUENCY,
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
        Place(
            "lessons", "l", "Lessons", "new here? five short guided examples", "lessons.menu:LessonsScreen"
        ),
        *(
            Place(f"frequency_{tab + 1}", "", f"Frequency analysis: {title}", "", _FREQUENCY, (tab,))
            for tab, title in enumerate(FREQUENCY_PAGES)
        ),
        *(
            Place(name, "", f"Applications: {title}", summary, target)
            for name, _, title, summary, target in APPLICATIONS
        ),
        Place("display", "", "Display", "theme, slow link, ASCII, braille, keys", "display:DisplayScreen"),
    )
}
