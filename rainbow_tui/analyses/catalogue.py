"""Every analysis by name. Menus and `--help` read this without loading the statistics."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rainbow_tui.analyses.declaration import Declaration


@dataclass(frozen=True)
class Entry:
    name: str
    """Of its subcommand and its function. The module of that name declares it as DECLARATION."""
    folder: str
    summary: str
    """The question that it answers, in at most 54 characters."""
    key: str = ""
    """On the menu of applications; empty if it is not listed there."""
    title: str = ""


CATALOGUE = {
    entry.name: entry
    for entry in (
        Entry("design", "yearly", "the value to design for, with no model to choose"),
        Entry("series", "yearly", "the yearly series, as it was understood"),
        Entry("fit", "yearly", "fit a distribution of your choice"),
        Entry("compare", "yearly", "fit the classical models and rank them"),
        Entry("homogeneity", "yearly", "test the record for a break, a trend and dependence"),
        Entry("event", "applications", "how rare is a value, and the risk over a lifetime", "e", "Event"),
        Entry(
            "dependable",
            "applications",
            "dry, normal and humid values through the year",
            "d",
            "Dependable rainfall",
        ),
        Entry(
            "irrigation",
            "applications",
            "days between irrigations, by decade and weather",
            "i",
            "Irrigation chart",
        ),
        Entry("idf", "applications", "design rain by duration and return period", "f", "IDF and DDF curves"),
        Entry("peaks", "applications", "return levels from all peaks over a threshold", "p", "Peaks"),
        Entry("flood", "applications", "design floods by Bulletin 17C, with historical ones", "b", "Floods"),
        Entry("trend", "applications", "design values of a record that is changing", "t", "Trend"),
        Entry("region", "networks", "pool stations, for a short record or none", "r", "Region"),
        Entry("report", "yearly", "write a self-contained HTML report"),
        Entry("batch", "networks", "analyse many stations into one CSV file"),
        Entry("grid", "networks", "map the design values of every cell of NetCDF files"),
    )
}


def declaration_of(name: str) -> "Declaration":
    declaration: Declaration = import_module(f"{__package__}.{CATALOGUE[name].folder}.{name}").DECLARATION
    return declaration
