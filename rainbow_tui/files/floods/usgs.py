"""Turn the qualification codes of USGS peaks into what a flood study needs."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodFacts
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.floods.base import HISTORIC_LEFT_OUT, INEXACT_LEFT_OUT
from rainbow_tui.files.services.usgs import peaks as usgs
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.interpretation import FLAGGED_LEFT_OUT

_WATER_YEAR_START = 10

# Only where the series carries its flood facts can a flood study settle what the reader left out.
_HISTORIC_WITH_FACTS = replace(usgs.HISTORIC_LEFT_OUT, code=HISTORIC_LEFT_OUT.code)
_FLAGGED_WITH_FACTS = replace(FLAGGED_LEFT_OUT, code=INEXACT_LEFT_OUT.code)
_WITH_FACTS = {usgs.HISTORIC_LEFT_OUT: _HISTORIC_WITH_FACTS, FLAGGED_LEFT_OUT: _FLAGGED_WITH_FACTS}


def peak_from_usgs_codes(year: int, flow: float | None, codes: frozenset[str]) -> AnnualPeak:
    """Make a peak that is exact or a bound, and gauged or historical, as its USGS codes say."""
    low = 0.0 if flow is None or codes & usgs.LESS_THAN else flow
    high = math.inf if flow is None or codes & usgs.GREATER_THAN else flow
    return AnnualPeak(year, low, high, "historical" if codes & usgs.HISTORIC else "systematic")


def with_usgs_floods(series: Series, table: SourceTable, column: str, year_start: int | None) -> Series:
    """Add one station's historical, inexact and regulated peaks to a series of USGS water-year flows."""
    flows = table.find_column("peak va")
    if flows is None or table.names[flows] != column or year_start not in (None, _WATER_YEAR_START):
        return series
    facts = _flood_facts_from_rows(usgs.read_peaks(table) or [])
    if facts == FloodFacts():
        return series
    warnings = tuple(_WITH_FACTS.get(each.type, each.type)(**each.arguments) for each in series.warnings)
    return replace(series, warnings=warnings, floods=facts)


def _flood_facts_from_rows(rows: Sequence[usgs.PeakRow]) -> FloodFacts:
    usable = [row for row in rows if not row.codes & usgs.UNUSABLE]
    sized = {row.water_year for row in usable if row.flow is not None}
    # A gauged year without a flow is a gap; a historic one is a flood of unknown size.
    known = [
        row
        for row in usable
        if row.flow is not None or (row.codes & usgs.HISTORIC and row.water_year not in sized)
    ]
    peaks = {peak_from_usgs_codes(row.water_year, row.flow, row.codes) for row in known}
    return FloodFacts(
        peaks=tuple(sorted(peak for peak in peaks if peak.kind == "historical" or not peak.is_exact)),
        regulated=tuple(sorted({row.water_year for row in known if row.codes & usgs.ALTERED})),
    )
