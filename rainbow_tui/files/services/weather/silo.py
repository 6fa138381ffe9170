"""Read SILO, Queensland's daily climate of Australia, in which every gap is filled and a code says how."""

import re
from dataclasses import replace

from rainbow_tui.engine.dated.record import Mask
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.services.service import OTHER_EVAPORATION, RAIN_MM, TEMPERATURE, Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, non_blank_lines, split_rows
from rainbow_tui.files.values.observations import Observations

_HEADINGS = r"(?m)^ *Date\s+Day\s+Date2\s"
_OBSERVED = ("", "0", "0.0")
_SOURCES = ("smx", "smn", "srn", "sev", "ssl", "svp", "ssp", "ses", "sp")

_INTERPOLATED = NoticeType(
    "interpolated_rain",
    "caution",
    "Some of the rain was interpolated, not read from a gauge",
    "On {percent:.3g} % of the days the rain was not read from a gauge here on that day, but interpolated "
    "or shared out. That tends to lower the largest falls.",
)


def _parse_silo_text_file(lines: list[str]) -> UnpackedRows:
    at = next((at for at, line in enumerate(lines) if line.split()[:1] == ["Date"]), 0)
    names = lines[at].split()
    days = ((number, line) for number, line in non_blank_lines(lines, at + 1) if line.lstrip()[0] not in '("')
    rows = ((number, [cells[0], *cells[3:]]) for number, cells in split_rows(days, len(names), "SILO"))
    return UnpackedRows([names[0], *names[3:]], rows)


def _warn_of_silo_interpolation(obs: Observations) -> Observations:
    sources = obs.cells_under("srn", f"{obs.name_key} source")
    return warn_of_interpolated_rain(obs, sources.map(lambda code: code not in _OBSERVED))


def warn_of_interpolated_rain(obs: Observations, estimated: Mask) -> Observations:
    """Add a warning that gives the share of days whose rain was estimated and not measured, if any was."""
    share = estimated.mean() if obs.quantity == "rain" and estimated.size else 0
    return obs.with_warning(_INTERPOLATED(percent=100 * float(share)), share)


TEXT = Service(
    "SILO",
    {
        "(daily )?rain": RAIN_MM,
        "fao56|et short crop": Variable("evaporation", "mm"),
        "evap( pan| syn| comb)?|span|evsp|et tall crop": OTHER_EVAPORATION,
        "t (max|min)|(max|min) temp": TEMPERATURE,
    },
    missing=("-99.9", "999.9", "9999.9"),
    roles=dict.fromkeys(_SOURCES, "ignore"),
    amend=_warn_of_silo_interpolation,
    begins=lambda head: "Date2" in head and re.search(_HEADINGS, head),
    unpack=_parse_silo_text_file,
    decimal_point=True,
)
CSV = replace(
    TEXT,
    recognises=lambda table: {"yyyy mm dd", "daily rain", "daily rain source"} <= set(table.keys),
    roles={"station": "station", "yyyy mm dd": "date", "daily rain source": "ignore", "metadata": "ignore"},
    begins=None,
)
