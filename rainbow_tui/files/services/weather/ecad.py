"""Read the European Climate Assessment & Dataset. Each file's own preamble gives its unit and codes."""

from dataclasses import replace

import numpy as np

from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_ELEMENTS = ("rr", "tg", "tn", "tx")


def _is_ecad_table(table: SourceTable) -> bool:
    marked = table.find_column("souid", "staid", *(f"q {name}" for name in _ELEMENTS)) is not None
    return table.find_column(*_ELEMENTS) is not None and (
        marked or any("ECA&D" in title for title in table.titles)
    )


def _apply_ecad_quality_codes(obs: Observations) -> Observations:
    quality = obs.cells_under(f"q {obs.name_key}")
    values = np.where(quality.map(lambda code: code in ("9", "9.0")), np.nan, obs.values)
    return replace(obs, values=values, flagged=quality.map(lambda code: code in ("1", "1.0")))


SERVICE = Service(
    "ECA&D",
    {"rr": Variable("rain", "0.1 mm"), "tg|tn|tx": Variable("other", "0.1 °C")},
    recognises=_is_ecad_table,
    missing=("-9999",),
    roles={"staid": "station", "souid": "ignore"} | {f"q {name}": "ignore" for name in _ELEMENTS},
    station_name_pattern=r"series of station (.+?) \(STAID",
    amend=_apply_ecad_quality_codes,
)
