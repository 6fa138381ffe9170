"""KNMI's daily and hourly station files and its rain-gauge files. Their preambles give the units."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.files.cells.words import key, quantity_of
from rainbow_tui.files.services.service import Service, Sibling, Variable
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_TRACE = -1


def _recognises(table: SourceTable) -> bool:
    # Elsewhere RH is humidity, so another column of rain shows that the file is not KNMI's.
    # KNMI's own P is pressure.
    other_rain = any(
        quantity_of(name) == "rain" for name in table.keys if name != "p" or "stn" not in table.keys
    )
    marked = table.find("yyyymmdd", "ev24", "ddvec") is not None or {"stn", "dr"} <= set(table.keys)
    return marked and table.find("rh", "rd", "ev24") is not None and not other_rain


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    if key(name) not in ("rh", "rhx", "rd", "sq"):
        return found
    traces = found.values == _TRACE
    found = replace(found, values=np.where(traces, 0.0, found.values))
    return found.noting(f"{count_with_noun(int(traces.sum()), 'trace')} (-1) counted as 0.", traces.any())


SERVICE = Service(
    "KNMI",
    _recognises,
    {
        "rh|rd": Variable("rain", "0.1 mm"),
        "ev24": Variable("evaporation", "0.1 mm"),
        "rhx": Variable("other", "0.1 mm"),
        "t|tg|tn|tx|t10n": Variable("other", "0.1 °C"),
    },
    roles={"stn": "station"}
    | dict.fromkeys(("yyyymmdd", "date", "datum"), "date")
    | dict.fromkeys(("hh", "h", "hour"), "hour"),
    amend=_amend,
    ends_steps=True,
)
