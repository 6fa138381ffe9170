"""The Global Runoff Data Centre's station files. Each file's own preamble explains its columns."""

from collections.abc import Iterator
from dataclasses import replace

from rainbow_tui.engine.checks.time_step import MONTHLY_MEAN_FLOW
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import Service, Sibling, Variable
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


def _rows(table: SourceTable) -> Iterator[NumberedRow]:
    """A calculated day is a correction. A calculated month only stands in where none was sent."""
    monthly = _says(table, "monthly discharge")
    for line, (date, original, calculated, flag) in picked_rows(
        table, "yyyy mm dd", "original", "calculated", "flag"
    ):
        first, second = (original, calculated) if monthly else (calculated, original)
        value = first if first and parse_number(first) != _MISSING else second
        yield line, [date, value, original, calculated, flag]


def _rebuild(table: SourceTable) -> Unpacked | None:
    if "original" not in table.keys:
        return None
    return Unpacked(("YYYY-MM-DD", "Value", "Original", "Calculated", "Flag"), _rows(table), table.titles)


def _amend(found: Observations, name: str, sibling: Sibling) -> Observations:
    if _says(found.table, "monthly discharge"):
        return found.warning(_MONTHLY_MEANS())
    return replace(found, flagged=found.text("flag").map(_NOT_RECOMMENDED.__eq__))


def _recognises(table: SourceTable) -> bool:
    if not {"yyyy mm dd", "hh mm"} <= set(table.keys) or table.find("value", "original") is None:
        return False
    return _says(table, "grdc") or "--:--" in table.sample[table.keys.index("hh mm")]


SERVICE = Service(
    "GRDC",
    _recognises,
    {"value": Variable("flow", "m3/s"), "original|calculated": Variable("flow", "m3/s", on_request=True)},
    missing=(str(_MISSING),),
    roles={"yyyy mm dd": "date", "hh mm": "ignore", "flag": "ignore"},
    amend=_amend,
    rebuild=_rebuild,
    place=r"(?m)^Station:\s+(.+)",
    decimal_point=True,
)
