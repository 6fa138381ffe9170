"""The USGS's tab-separated RDB files. Each file's own comments explain its columns and codes."""

import re
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.files.cells.words import counted, key
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.values.observations import Observations

_PLACE = r"USGS \d{8,} (.+)"
_HISTORIC = "7"
_CAUTIONS = {
    "3": "affected by a dam failure",
    "4": "less than the value given",
    "8": "greater than the value given",
    "56": "affected by regulation or diversion",
    "C": "affected by changes in the basin",
}
_NO_VALUE = ("Ice", "Eqp", "Ssn", "Bkw", "Dis", "Rat", "Mnt", "Fld", "Dry", "Pr", "Tst", "***")


def _amend_peaks(found: Observations, name: str, sibling: Sibling) -> Observations:
    empty = np.isnan(found.values)
    years = year_ranges(found.when.year[empty].tolist())
    found = found.take(~empty).noting(f"Peaks without a value were skipped: {years}.", empty.any())
    codes = found.text("peak cd")
    water_years = found.when.year + (found.when.month >= 10)
    for wanted, meaning in _CAUTIONS.items():
        marked = codes.map(set(wanted).intersection)
        found = found.warning(
            f"The USGS marks {year_ranges(water_years[marked].tolist())} as {meaning}.", marked.any()
        )
    historic = codes.map(lambda text: _HISTORIC in text)
    found = found.warning(
        f"The peaks of {year_ranges(water_years[historic].tolist())} are historic: known for their size, "
        "and not part of the systematic record.",
        historic.any(),
    )
    return replace(found, flagged=historic, usual=Derivation("max", year_start=10))


def _amend_daily(found: Observations, name: str, sibling: Sibling) -> Observations:
    provisional = int(found.text(f"{key(name)} cd").map(lambda code: code.startswith("P")).sum())
    return found.noting(f"{counted(provisional, 'provisional value')}, used as written.", provisional)


PEAKS = Service(
    "USGS peak flows",
    lambda table: {"peak dt", "peak va"} <= set(table.keys),
    {"peak va": Variable("flow", "cfs"), "(ag )?gage ht": Variable("level", "ft")},
    roles={"site no": "station", "peak dt": "date"}
    | dict.fromkeys(("peak tm", "ag tm", "year last pk"), "ignore"),
    place=_PLACE,
    amend=_amend_peaks,
)
DAILY = Service(
    "USGS daily values",
    lambda table: (
        table.find("datetime", "date") is not None
        and any(re.fullmatch(r"(\d+|x) 0\d{4}( \d{5})?", name) for name in table.keys)
    ),
    {
        r"\w+ 00060( \d+)?": Variable("flow", "cfs"),
        r"\w+ 00065( \d+)?": Variable("level", "ft"),
        r"\w+ 00045( \d+)?": Variable("rain", "in"),
    },
    missing=(*_NO_VALUE, "-999999"),
    roles={"site no": "station", "datetime": "date", "date": "date"},
    place=_PLACE,
    amend=_amend_daily,
)
