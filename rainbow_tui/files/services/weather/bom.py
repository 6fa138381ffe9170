"""Daily and monthly rainfall from the Australian Bureau of Meteorology (IDCJAC0009 and IDCJAC0001)."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.services.service import Service, Sibling, Variable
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


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    days = found.text(_PERIOD).map(lambda text: min(max(parse_number(text) or 1, 1), 366), np.int32)
    # N means that the checks are not finished, not that the value failed them.
    unchecked = int(found.text("quality").map(lambda flag: flag == "N").sum())
    found = found.noting(
        f"{count_with_noun(unchecked, 'value')} not yet checked by the Bureau, used as written.", unchecked
    )
    return replace(found, span=days).warning(_NO_PERIODS(), _PERIOD not in found.table.keys)


DAILY = Service(
    "Australian Bureau of Meteorology",
    lambda table: "rainfall amount" in table.keys and table.find(_PERIOD, _STATION) is not None,
    {"rainfall amount": Variable("rain", "mm")},
    roles={_STATION: "station", _PERIOD: "ignore", "product code": "ignore", "quality": "ignore"},
    amend=_amend,
)
MONTHLY = Service(
    DAILY.name,
    lambda table: (
        "product code" in table.keys and "IDCJAC0001" in table.sample[table.keys.index("product code")]
    ),
    {
        r"monthly precipitation total|\w{3} to \w{3}": Variable("rain", "mm"),
        "annual": Variable("other", "mm"),
    },
    roles={"station number": "station", "product code": "ignore", "quality": "ignore"},
)
