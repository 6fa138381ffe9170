"""The screens under Applications."""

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
