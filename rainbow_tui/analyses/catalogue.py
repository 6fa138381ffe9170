"""Every analysis by name. Menus and `--help` read this without loading the statistics."""

from importlib import import_module
from typing import TYPE_CHECKING

from rainbow_tui.engine.frozen import frozen

if TYPE_CHECKING:
    from rainbow_tui.analyses.declaration import CommandSpec


@frozen()
class CatalogueEntry:
    name: str
    """This names its subcommand, its function and its folder."""
    summary: str
    """This says what it answers, in at most 54 characters."""
    key: str = ""
    """This is its key on the menu of applications. With none it is not listed there."""
    title: str = ""


CATALOGUE = {
    entry.name: entry
    for entry in (
        CatalogueEntry("design", "the value to design for, with no model to choose"),
        CatalogueEntry("series", "the yearly series, as it was understood"),
        CatalogueEntry("fit", "fit a distribution of your choice"),
        CatalogueEntry("compare", "fit the classical models and rank them"),
        CatalogueEntry("homogeneity", "test the record for a break, a trend and dependence"),
        CatalogueEntry("event", "how rare is a value, and the risk over a lifetime", "e", "Event"),
        CatalogueEntry(
            "dependable",
            "dry, normal and humid values through the year",
            "d",
            "Dependable rainfall",
        ),
        CatalogueEntry(
            "irrigation",
            "days between irrigations, by decade and weather",
            "i",
            "Irrigation chart",
        ),
        CatalogueEntry("idf", "design rain by duration and return period", "f", "IDF and DDF curves"),
        CatalogueEntry("storm", "the storm to size a culvert, for SWMM or HEC-HMS", "m", "Design storm"),
        CatalogueEntry("peaks", "return levels from all peaks over a threshold", "p", "Peaks"),
        CatalogueEntry("flood", "design floods by Bulletin 17C, with historical ones", "b", "Floods"),
        CatalogueEntry("trend", "design values of a record that is changing", "t", "Trend"),
        CatalogueEntry("region", "pool stations, for a short record or none", "r", "Region"),
        CatalogueEntry("report", "write a self-contained HTML report"),
        CatalogueEntry("batch", "analyse many stations into one CSV file"),
        CatalogueEntry("grid", "map the design values of every cell of NetCDF files"),
    )
}


def load_spec(name: str) -> "CommandSpec":
    """Import the declaration of the command of this name."""
    declaration: CommandSpec = import_module(f"{__package__}.{name}.spec").SPEC
    return declaration
