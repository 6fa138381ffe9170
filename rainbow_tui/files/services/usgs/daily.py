"""The USGS's daily and continuous values: RDB files, whose comments explain them, and Water Data CSVs."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.record import Mask
from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.words import key
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.services.unpacked import Unpacked, picked_rows
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.text.typed_numbers import parse_number
from rainbow_tui.files.values.observations import Observations

PLACE = r"USGS \d{8,} (.+)"
_NO_VALUE = ("Ice", "Eqp", "Ssn", "Bkw", "Dis", "Rat", "Mnt", "Fld", "Pmp", "Pr", "Tst", "***", "-999999")


def _with_status(found: Observations, dry: Mask, provisional: Mask) -> Observations:
    """A dry channel has no flow, but nothing is known of its level."""
    flows = found.quantity == "flow"
    found = replace(found, values=np.where(dry, 0.0 if flows else np.nan, found.values))
    found = found.noting(
        f"{count_with_noun(int(dry.sum()), 'value')} marked as dry counted as 0.", flows and dry.any()
    )
    count = int(provisional.sum())
    return found.noting(f"{count_with_noun(count, 'provisional value')}, used as written.", count)


def _amend_rdb(found: Observations, name: str, sibling: Sibling) -> Observations:
    dry = found.table.labels(int(found.columns[0])).map(lambda text: text.lower() in ("dry", "zfl"))
    return _with_status(found, dry, found.text(f"{key(name)} cd").map(lambda code: code.startswith("P")))


def _amend_water_data(found: Observations, name: str, sibling: Sibling) -> Observations:
    dry = found.text("qualifier").map(lambda text: bool(re.search("DRY|ZEROFLOW", text.upper())))
    provisional = found.text("approval").map(lambda status: "provisional" in status.lower())
    return _with_status(found, dry & np.isnan(found.values), provisional)


def _rebuild(table: SourceTable) -> Unpacked:
    names = ("station", "date", "parameter", "value", "unit", "qualifier", "approval")
    return Unpacked(names, _water_data_rows(table))


def _water_data_rows(table: SourceTable) -> Iterator[NumberedRow]:
    """A day's mean, maximum and minimum are variables of their own, named as in RDB files."""
    keys = ("parameter code", "statistic id", "monitoring location id", "time", "value", "unit of measure")
    for line, (parameter, statistic, station, time, *rest) in picked_rows(
        table, *keys, "qualifier", "approval status"
    ):
        # A spreadsheet drops the leading zeros.
        codes = [f"{code:05.0f}" for code in map(parse_number, (parameter, statistic)) if code is not None]
        if codes:
            yield line, [station, time, "_".join(codes), *rest]


_VARIABLES = {
    r"(\w+ )?00060( \d+)?": Variable("flow", "cfs"),
    r"(\w+ )?00065( \d+)?": Variable("level", "ft"),
    r"(\w+ )?00045( \d+)?": Variable("rain", "in"),
}
RDB = Service(
    "USGS daily values",
    lambda table: (
        table.find("datetime", "date") is not None
        and any(re.fullmatch(r"(\d+|x) 0\d{4}( \d{5})?", name) for name in table.keys)
    ),
    _VARIABLES,
    missing=_NO_VALUE,
    roles={"site no": "station", "datetime": "date", "date": "date"},
    place=PLACE,
    amend=_amend_rdb,
)
WATER_DATA = Service(
    "USGS Water Data",
    lambda table: (
        {"parameter code", "time", "value"} <= set(table.keys)
        and table.find("monitoring location id", "time series id") is not None
    ),
    _VARIABLES,
    missing=_NO_VALUE,
    roles={"qualifier": "ignore", "approval": "ignore"},
    amend=_amend_water_data,
    rebuild=_rebuild,
    decimal_point=True,
)
