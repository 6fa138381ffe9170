"""Read the Global Runoff Data Centre's station files. Each file's own preamble explains its columns."""

from collections.abc import Iterator
from dataclasses import replace

from rainbow_tui.engine.checks.time_step import MONTHLY_MEAN_FLOW
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.services.service import Service, Variable
from rainbow_tui.files.services.unpacked import UnpackedRows, numbered_rows_under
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


def _any_title_contains(table: SourceTable, words: str) -> bool:
    return any(words in title.lower() for title in table.titles)


def _choose_flows(table: SourceTable) -> Iterator[NumberedRow]:
    """Yield each row of a GRDC table with the better of its original and calculated flows."""
    monthly = _any_title_contains(table, "monthly discharge")
    for line, cells in numbered_rows_under(table, "yyyy mm dd", "original", "calculated", "flag"):
        date, original, calculated, flag = cells
        # A calculated day is a correction. A calculated month only stands in where none was sent.
        first, second = (original, calculated) if monthly else (calculated, original)
        value = first if first and parse_number(first) != _MISSING else second
        yield line, [date, value, original, calculated, flag]


def _merge_original_and_calculated(table: SourceTable) -> UnpackedRows | None:
    """Rewrite a GRDC table with one column of flows, if it has an original and a calculated one."""
    headings = ("YYYY-MM-DD", "Value", "Original", "Calculated", "Flag")
    return UnpackedRows(headings, _choose_flows(table), table.titles) if "original" in table.keys else None


def _apply_grdc_flags(obs: Observations) -> Observations:
    """Flag the daily flows that the GRDC advises against using, or warn that the flows are monthly means."""
    if _any_title_contains(obs.table, "monthly discharge"):
        return obs.with_warning(_MONTHLY_MEANS())
    return replace(obs, flagged=obs.cells_under("flag").map(_NOT_RECOMMENDED.__eq__))


def _is_grdc_table(table: SourceTable) -> bool:
    if not {"yyyy mm dd", "hh mm"} <= set(table.keys) or table.find_column("value", "original") is None:
        return False
    return _any_title_contains(table, "grdc") or "--:--" in table.sample_under("hh mm")


SERVICE = Service(
    "GRDC",
    {"value": Variable("flow", "m3/s"), "original|calculated": Variable("flow", "m3/s", on_request=True)},
    recognises=_is_grdc_table,
    missing=(str(_MISSING),),
    roles={"yyyy mm dd": "date", "hh mm": "ignore", "flag": "ignore"},
    amend=_apply_grdc_flags,
    rebuild=_merge_original_and_calculated,
    station_name_pattern=r"(?m)^Station:\s+(.+)",
    decimal_point=True,
)
