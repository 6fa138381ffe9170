"""Hidroweb, of Brazil's Agência Nacional de Águas. Each file's own preamble explains its codes."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.values.gathered import with_totals_over_days
from rainbow_tui.files.values.observations import Observations

_CHECKED_LEVEL = "2"
_DOUBTFUL = "3"
_ACCUMULATED = _DRY_STAFF = "4"
_KINDS = ("chuva", "vazao", "cota")

_BELOW_STAFF = NoticeType(
    "water_below_staff",
    "caution",
    "The lowest values are uncertain: the water was below the staff",
    "On {count:,} day the water stood below the staff, so the lowest values are uncertain.",
    plural="On {count:,} days the water stood below the staff, so the lowest values are uncertain.",
)


def _best_rows(found: Observations) -> Observations:
    """A month can come raw and checked, and its levels as daily means and as readings at 7 and 17 h."""
    months = found.when.year.astype(np.int64) * 12 + found.when.month
    for heading, best, what in (
        ("nivelconsistencia", _CHECKED_LEVEL, "checked level 2"),
        ("mediadiaria", "1", "daily mean"),
    ):
        preferred = found.text(heading).map(best.__eq__)
        replaced = ~preferred & np.isin(months, months[preferred])
        count = np.unique(months[replaced]).size
        found = found.noting(f"{count_with_noun(count, 'month')} given twice: the {what} is used.", count)
        found, months = found.take(~replaced), months[~replaced]
    return found


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    found = _best_rows(found)
    found = found.take(np.argsort(found.when.days(), kind="stable"))
    table = found.table
    beside = np.array([table.find(f"{key}status") or len(table.keys) for key in table.keys], np.int32)
    status = table.labels(beside[found.columns])
    found = replace(found, flagged=status.map(lambda code: code == _DOUBTFUL))
    if found.quantity != "rain":
        dry = int(status.map(lambda code: code == _DRY_STAFF).sum())
        return found.warning(_BELOW_STAFF(count=dry), dry)
    accumulated = status.map(lambda code: code == _ACCUMULATED) & (found.step is not None)
    return with_totals_over_days(found, accumulated)


SERVICE = Service(
    "ANA Hidroweb",
    lambda table: table.find("chuva01", "vazao01", "cota01") is not None and "data" in table.keys,
    {
        r"chuva\d\d.*": Variable("rain", "mm"),
        r"vazao\d\d.*": Variable("flow", "m3/s"),
        r"cota\d\d.*": Variable("level", "cm"),
    },
    roles={"estacaocodigo": "station", "data": "date", "nivelconsistencia": "ignore", "hora": "ignore"}
    | {f"{name}{day:02}status": "ignore" for name in _KINDS for day in range(1, 32)},
    amend=_amend,
)
