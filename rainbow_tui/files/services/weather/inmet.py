"""Read Brazil's Instituto Nacional de Meteorologia: BDMEP, old and new, and the automatic stations."""

import re
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, HOUR
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.services.service import OTHER_EVAPORATION, RAIN_MM, TEMPERATURE, Service
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.dates import BAD, NONE
from rainbow_tui.files.values.observations import Observations

_HOUR_HEADINGS = ("hora", "hora utc", "hora medicao")
_RAIN = "precipita.{1,6} total (hor.{1,3}rio|di.{1,3}rio|mensal)"
"""This matches the heading whatever has become of its accents."""
_READINGS = (0, 12 * HOUR, 18 * HOUR)
"""An observer reads the instruments at these times, in UTC."""


def _parse_whole_hour(text: str) -> int:
    """Return the minute of the day for 1200, 1200 UTC, 12:00, or the 100 that a spreadsheet makes of 0100."""
    match = re.fullmatch(r"(?:([0-9]{1,2}):?00|00?)(?::00|\.0)?(?: ?UTC)?", text)
    minute = int(match[1] or 0) * HOUR if match else BAD
    return minute if minute < DAY else BAD


def _is_inmet_table(table: SourceTable) -> bool:
    keys = table.keys
    minutes = {_parse_whole_hour(cell) for cell in table.sample_under(*_HOUR_HEADINGS) if cell[:1].isdigit()}
    if table.find_column("data", "data medicao") is None or BAD in minutes:
        return False
    if keys[:3] == ["estacao", "data", "hora"]:
        return (12 * HOUR in minutes and minutes <= set(_READINGS)) or "precipitacaototal" in keys
    named = any(re.fullmatch(_RAIN, name) for name in keys)
    return named or {"temp ins", "chuva"} <= set(keys)


def _apply_hour_column(obs: Observations) -> Observations:
    """Give INMET's values their hour, or keep one value a day where only one of a day's readings has it."""
    if obs.table.find_column(*_HOUR_HEADINGS) is None:
        return obs
    minute = obs.cells_under(*_HOUR_HEADINGS).map(_parse_whole_hour, np.int16)
    if (wrong := minute == BAD).any():
        place = obs.table.describe_row(int(wrong.argmax()))
        raise RainbowError(f"The hour on {place} is not a whole hour, as 1200 is.")
    has_value = ~np.isnan(obs.values)
    is_daily = obs.quantity == "rain" or np.unique(minute[has_value]).size <= 1
    if is_daily and np.isin(minute, _READINGS).all():
        obs = obs.take(has_value)
        return replace(obs, when=replace(obs.when, minute=np.full(obs.values.size, NONE, np.int16)))
    return replace(obs, when=replace(obs.when, minute=minute)).with_note("The times are in UTC.")


SERVICE = Service(
    "INMET",
    {
        f"{_RAIN}|precipitacao(total)?|chuva": RAIN_MM,
        "evapotranspiracao.*|evaporacao.*": OTHER_EVAPORATION,
        "temp.*": TEMPERATURE,
    },
    recognises=_is_inmet_table,
    missing=("-9999",),
    roles={"estacao": "station", "data": "date", "data medicao": "date"}
    | dict.fromkeys(_HOUR_HEADINGS, "ignore"),
    amend=_apply_hour_column,
    station_name_pattern=r"(?im)^(?:nome|esta\w\w?[aã]o) *:[ ;]*(.+)",
    ends_steps=True,
)
