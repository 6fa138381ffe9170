"""Read daily and monthly rain from the Australian Bureau of Meteorology (IDCJAC0009 and IDCJAC0001)."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.services.service import RAIN_MM, Service, Variable
from rainbow_tui.files.text.typed_numbers import parse_number
from rainbow_tui.files.values.observations import Observations

_PERIOD = "period over which rainfall was measured"
_STATION = "bureau of meteorology station number"

_NO_PERIODS = NoticeType(
    "accumulation_periods_absent",
    "caution",
    "Totals over several days pass for daily values",
    "The file lacks the column of periods, so totals over several days pass for daily values.",
)


def _apply_periods_and_quality(obs: Observations) -> Observations:
    """Record how many days each of the Bureau's rain values covers, and note those not yet checked."""
    days = obs.cells_under(_PERIOD).map(lambda text: min(max(parse_number(text) or 1, 1), 366), np.int32)
    # N means that the checks are not finished, not that the value failed them.
    unchecked = obs.cells_under("quality").map(lambda flag: flag == "N")
    obs = obs.with_count_note(unchecked.sum(), "value", " not yet checked by the Bureau, used as written.")
    return replace(obs, span=days).with_warning(_NO_PERIODS(), _PERIOD not in obs.table.keys)


DAILY = Service(
    "Australian Bureau of Meteorology",
    {"rainfall amount": RAIN_MM},
    recognises=lambda table: (
        "rainfall amount" in table.keys and table.find_column(_PERIOD, _STATION) is not None
    ),
    roles={_STATION: "station", _PERIOD: "ignore", "product code": "ignore", "quality": "ignore"},
    amend=_apply_periods_and_quality,
)
MONTHLY = Service(
    DAILY.name,
    {r"monthly precipitation total|\w{3} to \w{3}": RAIN_MM, "annual": Variable("other", "mm")},
    recognises=lambda table: "IDCJAC0001" in table.sample_under("product code"),
    roles={"station number": "station", "product code": "ignore", "quality": "ignore"},
)
