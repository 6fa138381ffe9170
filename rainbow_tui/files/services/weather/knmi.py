"""Read KNMI's daily and hourly station files and its rain-gauge files. Their preambles give the units."""

from dataclasses import replace

import numpy as np

from rainbow_tui.files.cells.words import guess_quantity
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_TRACE = -1


def _is_knmi_table(table: SourceTable) -> bool:
    # Elsewhere RH is humidity, so another column of rain shows that the file is not KNMI's.
    # KNMI's own P is pressure.
    other_rain = any(
        guess_quantity(name) == "rain" for name in table.keys if name != "p" or "stn" not in table.keys
    )
    marked = table.find_column("yyyymmdd", "ev24", "ddvec") is not None or {"stn", "dr"} <= set(table.keys)
    return marked and table.find_column("rh", "rd", "ev24") is not None and not other_rain


def _replace_trace_codes_with_zero(obs: Observations) -> Observations:
    if obs.name_key not in ("rh", "rhx", "rd", "sq"):
        return obs
    traces = obs.values == _TRACE
    obs = replace(obs, values=np.where(traces, 0.0, obs.values))
    return obs.with_count_note(traces.sum(), "trace", " (-1) counted as 0.")


SERVICE = Service(
    "KNMI",
    {
        "rh|rd": Variable("rain", "0.1 mm"),
        "ev24": Variable("evaporation", "0.1 mm"),
        "rhx": Variable("other", "0.1 mm"),
        "t|tg|tn|tx|t10n": Variable("other", "0.1 °C"),
    },
    recognises=_is_knmi_table,
    roles={"stn": "station"}
    | dict.fromkeys(("yyyymmdd", "date", "datum"), "date")
    | dict.fromkeys(("hh", "h", "hour"), "hour"),
    amend=_replace_trace_codes_with_zero,
    ends_steps=True,
)
