"""Read Hidroweb, of Brazil's Agência Nacional de Águas. Each file's own preamble explains its codes."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.services.service import RAIN_MM, Service, Variable
from rainbow_tui.files.values.multi_day_totals import mark_multi_day_totals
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


def _drop_superseded_rows(obs: Observations) -> Observations:
    """Where a month comes twice, prefer checked to raw values, and daily means to readings at 7 and 17 h."""
    months = obs.when.year.astype(np.int64) * 12 + obs.when.month
    for heading, best, what in (
        ("nivelconsistencia", _CHECKED_LEVEL, "checked level 2"),
        ("mediadiaria", "1", "daily mean"),
    ):
        preferred = obs.cells_under(heading).map(best.__eq__)
        replaced = ~preferred & np.isin(months, months[preferred])
        count = np.unique(months[replaced]).size
        obs = obs.with_count_note(count, "month", f" given twice: the {what} is used.")
        obs, months = obs.take(~replaced), months[~replaced]
    return obs


def _apply_hidroweb_status_codes(obs: Observations) -> Observations:
    obs = _drop_superseded_rows(obs)
    obs = obs.take(np.argsort(obs.when.days(), kind="stable"))
    table = obs.table
    status_of = np.array(
        [table.find_column(f"{key}status") or len(table.keys) for key in table.keys], np.int32
    )
    status = table.distinct_cells(status_of[obs.columns])
    obs = replace(obs, flagged=status.map(lambda code: code == _DOUBTFUL))
    if obs.quantity != "rain":
        return obs.with_count_warning(_BELOW_STAFF, status.map(lambda code: code == _DRY_STAFF))
    accumulated = status.map(lambda code: code == _ACCUMULATED) & (obs.step is not None)
    return mark_multi_day_totals(obs, accumulated)


SERVICE = Service(
    "ANA Hidroweb",
    {
        r"chuva\d\d.*": RAIN_MM,
        r"vazao\d\d.*": Variable("flow", "m3/s"),
        r"cota\d\d.*": Variable("level", "cm"),
    },
    recognises=lambda table: (
        table.find_column("chuva01", "vazao01", "cota01") is not None and "data" in table.keys
    ),
    roles={"estacaocodigo": "station", "data": "date", "nivelconsistencia": "ignore", "hora": "ignore"}
    | {f"{name}{day:02}status": "ignore" for name in _KINDS for day in range(1, 32)},
    amend=_apply_hidroweb_status_codes,
)
