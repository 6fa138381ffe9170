"""Read a table with a row of L-moments for each station, as books print them and lmomRFA writes them."""

import re

from rainbow_tui.analyses.region.compute_sites import LMomentRatios, Site
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.files.cells.units import find_unit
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
_NAME_HEADINGS = "name|site|station|siteid|stationid|id"


def _find_column(headings: list[str], pattern: str) -> int | None:
    return next((headings.index(word) for word in pattern.split("|") if word in headings), None)


def read_lmoment_table(table: SourceTable, unit: str | None = None) -> list[Site] | None:
    """Read a site from each row of a table with L-skewness and L-kurtosis. Return None for other tables."""
    headings = [re.sub(r"[(\[].*|[\W_]", "", name.lower()) for name in table.names]
    places = {name: _find_column(headings, words) for name, words in _HEADINGS.items()}
    columns = {name: place for name, place in places.items() if place is not None}
    # Stations may well be called T1 to T4, but then the table has years.
    if not {"l_skewness", "l_kurtosis"} <= columns.keys() or not {"n", "mean"} & columns.keys():
        return None
    if not ({"n", "mean"} <= columns.keys() and {"l_cv", "l_scale"} & columns.keys()):
        raise RainbowError("A table of L-moments needs the columns n, mean, t, t3 and t4.")
    if "l_cv" in columns:
        columns.pop("l_scale", None)
    name_column = _find_column(headings, _NAME_HEADINGS)
    if name_column is None and 0 not in columns.values():
        name_column = 0
    mean_unit = find_unit(table.names[columns["mean"]])
    unit = unit or (mean_unit.label if mean_unit and mean_unit.scale == 1 else "")
    sites = []
    for row in range(table.rows.size):
        cells, numbers = table.row_cells(row), {}
        for name, column in columns.items():
            # L-moment ratios are below 1, so no comma in them groups thousands.
            value = parse_number(cells[column], "," if "," in cells[columns["l_skewness"]] else ".")
            if value is None or (name == "n" and value % 1):
                kind = "a whole number" if name == "n" else "a number"
                raise RainbowError(
                    f"In {table.describe_row(row)}, {table.names[column]} is not {kind}: {cells[column]!r}."
                )
            numbers[name] = value
        l_cv = numbers["l_cv"] if "l_cv" in numbers else numbers["l_scale"] / (numbers["mean"] or 1)
        ratios = LMomentRatios(l_cv, numbers["l_skewness"], numbers["l_kurtosis"])
        label = (cells[name_column] if name_column is not None else "") or f"site {row + 1}"
        try:
            sites.append(Site(label, int(numbers["n"]), numbers["mean"], ratios, unit))
        except FitError as error:
            raise RainbowError(f"Station {label}, in {table.describe_row(row)}: {error}") from None
    return sites
