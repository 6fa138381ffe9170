"""Hidroweb, of Brazil's Agência Nacional de Águas. Each file's own preamble explains its codes."""

from dataclasses import replace

import numpy as np

from rainbow_tui.files.cells.words import counted
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.values.observations import Observations

_CHECKED_LEVEL = "2"
_DOUBTFUL, _ACCUMULATED = "3", "4"


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    checked = found.text("nivelconsistencia").map(lambda level: level == _CHECKED_LEVEL)
    months = found.when.year.astype(np.int64) * 12 + found.when.month
    replaced = ~checked & np.isin(months, months[checked])
    count = np.unique(months[replaced]).size
    found = found.take(~replaced).noting(
        f"{counted(count, 'month')} given twice: the checked level 2 is used.", count
    )
    found = found.take(np.argsort(found.when.days(), kind="stable"))
    table = found.table
    beside = np.array([table.find(f"{key}status") or len(table.keys) for key in table.keys], np.int32)
    status = table.labels(beside[found.columns])
    # An accumulated value covers the blank days before it.
    days = found.when.days().astype("M8[D]").astype(np.int64)
    read = np.maximum.accumulate(np.where(np.isnan(found.values), days[0] - 1, days))
    since = days - np.concatenate(([days[0] - 1], read[:-1]))
    accumulated = status.map(lambda code: code == _ACCUMULATED) & (found.step is not None)
    span = np.where(accumulated, since.clip(1, 31), 1).astype(np.int32)
    alone = accumulated & (span == 1) & (found.values > 0)
    found = found.warning(
        f"{counted(int(alone.sum()), 'value')} marked as accumulated, after no blank day: used as daily.",
        alone.any(),
    )
    return replace(found, flagged=status.map(lambda code: code == _DOUBTFUL), span=span)


SERVICE = Service(
    "ANA Hidroweb",
    lambda table: table.find("chuva01", "vazao01") is not None and "data" in table.keys,
    {r"chuva\d\d.*": Variable("rain", "mm"), r"vazao\d\d.*": Variable("flow", "m3/s")},
    roles={"estacaocodigo": "station", "data": "date", "nivelconsistencia": "ignore", "hora": "ignore"}
    | {f"{name}{day:02}status": "ignore" for name in ("chuva", "vazao") for day in range(1, 32)},
    amend=_amend,
)
