"""Read the USGS's daily and continuous values: RDB files, whose comments explain them, and Water Data."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.record import Mask
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, numbered_rows_under
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.text.typed_numbers import parse_number
from rainbow_tui.files.values.observations import Observations

STATION_NAME_PATTERN = r"USGS \d{8,} (.+)"
_HEADINGS = ("station", "date", "parameter", "value", "unit", "qualifier", "approval")
_NO_VALUE = ("Ice", "Eqp", "Ssn", "Bkw", "Dis", "Rat", "Mnt", "Fld", "Pmp", "Pr", "Tst", "***", "-999999")


def _apply_dry_and_provisional(obs: Observations, dry: Mask, provisional: Mask) -> Observations:
    """Count a dry channel as zero flow but an unknown level, and note dry and provisional values."""
    is_flow = obs.quantity == "flow"
    obs = replace(obs, values=np.where(dry, 0.0 if is_flow else np.nan, obs.values))
    obs = obs.with_count_note(dry.sum() if is_flow else 0, "value", " marked as dry counted as 0.")
    return obs.with_count_note(provisional.sum(), "provisional value", ", used as written.")


def _apply_usgs_rdb_status_codes(obs: Observations) -> Observations:
    dry = obs.table.distinct_cells(int(obs.columns[0])).map(lambda text: text.lower() in ("dry", "zfl"))
    provisional = obs.cells_under(f"{obs.name_key} cd").map(lambda code: code.startswith("P"))
    return _apply_dry_and_provisional(obs, dry, provisional)


def _apply_usgs_water_data_status(obs: Observations) -> Observations:
    dry = obs.cells_under("qualifier").map(lambda text: bool(re.search("DRY|ZEROFLOW", text.upper())))
    provisional = obs.cells_under("approval").map(lambda status: "provisional" in status.lower())
    return _apply_dry_and_provisional(obs, dry & np.isnan(obs.values), provisional)


def _parse_water_data_rows(table: SourceTable) -> Iterator[NumberedRow]:
    """Yield a USGS Water Data table's rows, naming a day's mean, maximum and minimum as RDB files do."""
    keys = ("parameter code", "statistic id", "monitoring location id", "time", "value", "unit of measure")
    for line, cells in numbered_rows_under(table, *keys, "qualifier", "approval status"):
        parameter, statistic, station, time, *rest = cells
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
    _VARIABLES,
    recognises=lambda table: (
        table.find_column("datetime", "date") is not None
        and any(re.fullmatch(r"(\d+|x) 0\d{4}( \d{5})?", name) for name in table.keys)
    ),
    missing=_NO_VALUE,
    roles={"site no": "station", "datetime": "date", "date": "date"},
    station_name_pattern=STATION_NAME_PATTERN,
    amend=_apply_usgs_rdb_status_codes,
)
WATER_DATA = Service(
    "USGS Water Data",
    _VARIABLES,
    recognises=lambda table: (
        {"parameter code", "time", "value"} <= set(table.keys)
        and table.find_column("monitoring location id", "time series id") is not None
    ),
    missing=_NO_VALUE,
    roles={"qualifier": "ignore", "approval": "ignore"},
    amend=_apply_usgs_water_data_status,
    rebuild=lambda table: UnpackedRows(_HEADINGS, _parse_water_data_rows(table)),
    decimal_point=True,
)
