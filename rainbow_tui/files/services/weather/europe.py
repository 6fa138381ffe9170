"""Read the files of European weather services: the UK Met Office, ECA&D, KNMI and the DWD."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.cells.words import guess_quantity
from rainbow_tui.files.read_options import MAX_STEPS
from rainbow_tui.files.services.service import RAIN_MM, TEMPERATURE, Service, Variable
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.dates import Timestamps, read_dates
from rainbow_tui.files.values.observations import Observations

# The UK Met Office has historic monthly station data. Each file's preamble explains its marks.
MET_OFFICE = Service(
    "UK Met Office",
    {
        "rain": RAIN_MM,
        "tmax|tmin": TEMPERATURE,
        "af": Variable("other", "days"),
        "sun": Variable("other", "hours"),
    },
    recognises=lambda table: table.keys[:6] == ["yyyy", "mm", "tmax", "tmin", "af", "rain"],
    station_name_pattern=r"\A(.+)\nLocation",
    roles={"yyyy": "year", "mm": "month"},
)

# ECA&D is the European Climate Assessment & Dataset. Each file's preamble gives its unit and codes.
_ECAD_ELEMENTS = ("rr", "tg", "tn", "tx")


def _is_ecad_table(table: SourceTable) -> bool:
    marked = table.find_column("souid", "staid", *(f"q {name}" for name in _ECAD_ELEMENTS)) is not None
    return table.find_column(*_ECAD_ELEMENTS) is not None and (
        marked or any("ECA&D" in title for title in table.titles)
    )


def _apply_ecad_quality_codes(obs: Observations) -> Observations:
    quality = obs.cells_under(f"q {obs.name_key}")
    values = np.where(quality.map(lambda code: code in ("9", "9.0")), np.nan, obs.values)
    return replace(obs, values=values, flagged=quality.map(lambda code: code in ("1", "1.0")))


ECAD = Service(
    "ECA&D",
    {"rr": Variable("rain", "0.1 mm"), "tg|tn|tx": Variable("other", "0.1 °C")},
    recognises=_is_ecad_table,
    missing=("-9999",),
    roles={"staid": "station", "souid": "ignore"} | {f"q {name}": "ignore" for name in _ECAD_ELEMENTS},
    station_name_pattern=r"series of station (.+?) \(STAID",
    amend=_apply_ecad_quality_codes,
)

# KNMI has daily and hourly station files, and rain-gauge files. Their preambles give the units.
_KNMI_TRACE = -1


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
    traces = obs.values == _KNMI_TRACE
    obs = replace(obs, values=np.where(traces, 0.0, obs.values))
    return obs.with_count_note(traces.sum(), "trace", " (-1) counted as 0.")


KNMI = Service(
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

# The units of the Deutscher Wetterdienst's `produkt` files are in the metadata that comes with each.
_RAIN_FOR_EACH_MINUTE = NoticeType(
    "rows_of_several_minutes",
    "caution",
    "The rain in a row of several minutes counts for each of them",
    "In {count:,} row of several minutes, the rain counts for each minute.",
    plural="In {count:,} rows of several minutes, the rain counts for each minute.",
)


def _expand_multi_minute_rows(obs: Observations) -> Observations:
    """Repeat a row for each minute from its start to its end, as the DWD's older files of minutes intend."""
    column = obs.table.find_column("mess datum ende")
    if column is None or "rs 01" not in obs.table.keys:
        return obs
    end = read_dates(obs.table, column, warnings=[])
    starts, ends = (when.days() + when.minute.astype("m8[m]") for when in (obs.when, end))
    counts = (ends - starts).astype(np.int64) + 1
    if (wrong := ~end.is_readable() | (end.minute < 0) | (counts < 1)).any():
        raise RainbowError(
            f"The end of the period on {obs.table.describe_row(int(wrong.argmax()))} is not valid."
        )
    check_limit(int(counts.sum()), MAX_STEPS, "time steps")
    if obs.quantity == "rain":
        obs = obs.with_count_warning(_RAIN_FOR_EACH_MINUTE, (counts > 1) & (obs.values > 0))
    rows = np.repeat(np.arange(counts.size, dtype=np.int32), counts)
    # A minute is marked by its end, as in the other files.
    offsets = starts + (1 + counts - np.cumsum(counts)).astype("m8[m]")
    times = offsets[rows] + np.arange(rows.size).astype("m8[m]")
    return replace(obs.take(rows), when=Timestamps.from_datetimes(times), step=1)


DWD = Service(
    "DWD",
    {
        "rs|rsk|r1|rs 0[15]|rws 10|mo rr|ja rr|niederschlagshoehe": RAIN_MM,
        "mx rs|ja mx rs": Variable("rain", "mm", statistic="max", on_request=True),
        "tmk|txk|tnk": TEMPERATURE,
    },
    recognises=lambda table: table.find_column("mess datum", "mess datum beginn") is not None,
    missing=("-999",),
    # QN is the level of checking that a value has passed, not a verdict on it.
    roles={"stations id": "station", "mess datum ende": "ignore"}
    | dict.fromkeys(("qn", "qn 5min", "qualitaets niveau"), "ignore")
    | {f"qn {level}": "ignore" for level in range(10)},
    amend=_expand_multi_minute_rows,
    ends_steps=True,
)
