"""The Global Runoff Data Centre's station files. Each file's own preamble explains its columns."""

from dataclasses import replace

from rainbow_tui.engine.checks.time_step import MONTHLY_MEAN_FLOW
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.services.service import Service, Variable, sample_under
from rainbow_tui.files.services.unpacked import Unpacked, picked_rows
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.text.typed_numbers import parse_number
from rainbow_tui.files.values.observations import Observations

_MISSING = -999
_NOT_RECOMMENDED = "99"

_MONTHLY_MEANS = NoticeType(
    MONTHLY_MEAN_FLOW,
    "info",
    "The flows are monthly means, far below a flood's peak",
    "The values are monthly means, whose largest is far below a flood's peak.",
)


def _says(table: SourceTable, words: str) -> bool:
    return any(words in title.lower() for title in table.titles)


def _rebuild(table: SourceTable) -> Unpacked | None:
    if "original" not in table.keys:
        return None
    monthly = _says(table, "monthly discharge")
    rows = []
    for line, cells in picked_rows(table, "yyyy mm dd", "original", "calculated", "flag"):
        date, original, calculated, flag = cells
        # A calculated day is a correction. A calculated month only stands in where none was sent.
        first, second = (original, calculated) if monthly else (calculated, original)
        value = first if first and parse_number(first) != _MISSING else second
        rows.append((line, [date, value, original, calculated, flag]))
    return Unpacked(("YYYY-MM-DD", "Value", "Original", "Calculated", "Flag"), rows, table.titles)


def _amend(obs: Observations) -> Observations:
    if _says(obs.table, "monthly discharge"):
        return obs.with_warning(_MONTHLY_MEANS())
    return replace(obs, flagged=obs.cells_under("flag").map(_NOT_RECOMMENDED.__eq__))


def _recognises(table: SourceTable) -> bool:
    if not {"yyyy mm dd", "hh mm"} <= set(table.keys) or table.find("value", "original") is None:
        return False
    return _says(table, "grdc") or "--:--" in sample_under(table, "hh mm")


SERVICE = Service(
    "GRDC",
    {"value": Variable("flow", "m3/s"), "original|calculated": Variable("flow", "m3/s", on_request=True)},
    recognises=_recognises,
    missing=(str(_MISSING),),
    roles={"yyyy mm dd": "date", "hh mm": "ignore", "flag": "ignore"},
    amend=_amend,
    rebuild=_rebuild,
    place=r"(?m)^Station:\s+(.+)",
    decimal_point=True,
)
