"""A table with a row of L-moments for each station, as books print them and lmomRFA writes them."""

import re

from rainbow_tui.analyses.region.sites import Ratios, Site
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.files.cells.units import unit_in
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.text.typed_numbers import parse_number

_HEADINGS = {
    "n": "n|years|nyears|length|recordlength",
    "mean": "mean|l1|lambda1",
    "l_cv": "t|t2|tau|tau2|lcv",
    "l_scale": "l2|lambda2",
    "l_skewness": "t3|tau3|lskew|lskewness|lca|lcs",
    "l_kurtosis": "t4|tau4|lkurt|lkurtosis|lck",
}
_NAMES = "name|site|station|siteid|stationid|id"


def _find(headings: list[str], pattern: str) -> int | None:
    return next((headings.index(word) for word in pattern.split("|") if word in headings), None)


def sites_in(table: SourceTable, unit: str | None = None) -> list[Site] | None:
    """None for any other table. One that has an L-skewness and an L-kurtosis is taken for such a table."""
    headings = [re.sub(r"[(\[].*|[\W_]", "", name.lower()) for name in table.names]
    columns = {name: at for name, words in _HEADINGS.items() if (at := _find(headings, words)) is not None}
    # Stations may well be called T1 to T4, but then the table has years.
    if not {"l_skewness", "l_kurtosis"} <= columns.keys() or not {"n", "mean"} & columns.keys():
        return None
    if not ({"n", "mean"} <= columns.keys() and {"l_cv", "l_scale"} & columns.keys()):
        raise RainbowError("A table of L-moments needs the columns n, mean, t, t3 and t4.")
    if "l_cv" in columns:
        columns.pop("l_scale", None)
    named = _find(headings, _NAMES)
    if named is None and 0 not in columns.values():
        named = 0
    stated = unit_in(table.names[columns["mean"]])
    unit = unit or (stated.label if stated and stated.scale == 1 else "")
    sites = []
    for row in range(table.rows.size):
        cells, found = table.cells(row), {}
        for name, column in columns.items():
            # L-moment ratios are below 1, so no comma in them groups thousands.
            value = parse_number(cells[column], "," if "," in cells[columns["l_skewness"]] else ".")
            if value is None or (name == "n" and value % 1):
                kind = "a whole number" if name == "n" else "a number"
                raise RainbowError(
                    f"In {table.place(row)}, {table.names[column]} is not {kind}: {cells[column]!r}."
                )
            found[name] = value
        l_cv = found["l_cv"] if "l_cv" in found else found["l_scale"] / (found["mean"] or 1)
        ratios = Ratios(l_cv, found["l_skewness"], found["l_kurtosis"])
        label = (cells[named] if named is not None else "") or f"site {row + 1}"
        try:
            sites.append(Site(label, int(found["n"]), found["mean"], ratios, unit))
        except FitError as error:
            raise RainbowError(f"Station {label}, in {table.place(row)}: {error}") from None
    return sites
