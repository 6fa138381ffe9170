"""The USGS's yearly peak flows, from RDB, WATSTORE or Water Data files, and what their codes mean."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Integers
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.files.cells.words import means_missing
from rainbow_tui.files.read_options import Reading
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.services.usgs import peak_layouts
from rainbow_tui.files.services.usgs.daily import PLACE
from rainbow_tui.files.tables.layout import Layout
from rainbow_tui.files.tables.table import Table
from rainbow_tui.files.values.observations import Observations, observe

HISTORIC = frozenset("7")
LESS_THAN = frozenset("4")
GREATER_THAN = frozenset("8")
UNUSABLE = frozenset("3O")
"""A dam failure, or a peak that was measured because it was large: no sample of the river's floods."""
ALTERED = frozenset("6C")
"""Known to be regulated or urban."""

_MEANINGS = {
    "1": "the largest daily mean, which is below the peak",
    "3": "affected by a dam failure",
    "4": "less than the value given",
    "8": "greater than the value given",
    "56": "affected by regulation or diversion",
    "A": "of an uncertain year",
    "C": "affected by changes in the basin",
    "O": "opportunistic, and not part of the systematic record",
}


class Peak(NamedTuple):
    station: str
    """As written. Empty if the file names none."""
    water_year: int
    flow: float | None
    """In cubic feet a second. None where only the stage is known."""
    codes: frozenset[str]
    """As in RDB files, whatever the layout: test them with `codes & HISTORIC`."""
    line: int


def read_peaks(table: Table) -> list[Peak] | None:
    """Every peak of every station in a `DataFile.table`, none left out. None if it holds no USGS peaks."""
    date, flow = table.find("peak dt"), table.find("peak va")
    if date is None or flow is None:
        return None
    reading = SERVICE.reading(Reading(), table, "peak va")
    found = observe(table, Layout({"date": date}, values=(flow,)), flow, reading, guess_codes=False)
    columns = (
        found.text("site no").map(str, object).tolist(),
        _water_years(found).tolist(),
        [None if np.isnan(value) else value for value in found.values.tolist()],
        found.text("peak cd").map(_codes, object).tolist(),
        [table.grid.line(row) for row in found.table.rows],
    )
    return [Peak(*fields) for fields in zip(*columns, strict=True)]


def code_warnings(peaks: list[tuple[int, frozenset[str]]]) -> list[str]:
    """What the codes say about these water years, but for the historic ones."""
    return [
        f"The USGS marks {year_ranges(years)} as {meaning}."
        for wanted, meaning in _MEANINGS.items()
        if (years := [year for year, codes in peaks if codes.intersection(wanted)])
    ]


def _codes(text: str) -> frozenset[str]:
    """They run together in WATSTORE: 7Bm is 7 and Bm."""
    return frozenset(() if means_missing(text.strip()) else re.findall("B[dm]|[1-9A-Z]", text))


def _water_years(found: Observations) -> Integers:
    return found.when.year.astype(np.int64) + (found.when.month >= 10)


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    empty = np.isnan(found.values)
    skipped = year_ranges(_water_years(found)[empty].tolist())
    found = found.take(~empty).noting(f"Peaks without a value were skipped: {skipped}.", empty.any())
    years, codes = _water_years(found), found.text("peak cd").map(_codes, object).tolist()
    for warning in code_warnings(list(zip(years.tolist(), codes, strict=True))):
        found = found.warning(warning)
    historic, unusable = (
        np.array([bool(own & wanted) for own in codes], bool) for wanted in (HISTORIC, UNUSABLE)
    )
    found = found.warning(
        f"The peaks of {year_ranges(years[historic].tolist())} are historic: known for their size, "
        "and not part of the systematic record.",
        historic.any(),
    )
    return replace(found, flagged=historic | unusable, usual=Derivation("max", year_start=10))


SERVICE = Service(
    "USGS peak flows",
    lambda table: {"peak dt", "peak va"} <= set(table.keys) or peak_layouts.is_water_data(table),
    {"peak va": Variable("flow", "cfs"), "(ag )?gage ht": Variable("level", "ft")},
    roles={"site no": "station", "peak dt": "date"}
    | dict.fromkeys(("peak tm", "peak cd", "ag tm", "year last pk"), "ignore"),
    amend=_amend,
    begins=peak_layouts.begins_watstore,
    unpack=peak_layouts.unpack_watstore,
    rebuild=peak_layouts.rebuild_water_data,
    place=PLACE,
    decimal_point=True,
)
