"""What the readers of flood files share: each gives yearly flows, with nothing to choose but a station."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.flood_inputs import (
    HISTORIC_PEAKS_LEFT_OUT,
    INEXACT_PEAKS_LEFT_OUT,
    AnnualPeak,
    FloodFacts,
)
from rainbow_tui.engine.messages import join_messages, remedy
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.engine.yearly.series import Series, fill_years, format_year_ranges
from rainbow_tui.files.input_file import ParsedFile
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.name_matching import prefix_errors

_COLUMN = "peak flow"

HISTORIC_LEFT_OUT = NoticeType(
    HISTORIC_PEAKS_LEFT_OUT,
    "caution",
    "Historical floods were left out",
    "Left out: the peaks of {years}, which are historical.",
)
INEXACT_LEFT_OUT = NoticeType(
    INEXACT_PEAKS_LEFT_OUT,
    "caution",
    "Peaks known only as a range were left out",
    "Left out: the peaks of {years}, which are known only as a range.",
)


class FloodFile(ABC):
    origin: str
    accepted_options: tuple[str, ...]
    """These name the reading options that apply to this kind of file."""
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = (_COLUMN,)
    stations: tuple[str, ...] = ()
    stacked_stations: tuple[str, ...] = ()

    def __init__(self, name: str) -> None:
        self.name = name

    def columns_of(self, quantity: Quantity) -> tuple[str, ...]:
        """Return the columns that hold this quantity: a flood file has one, of flows."""
        return self.columns if quantity == "flow" else ()

    def parse(
        self, reading: ReadOptions, year_start: int | None = None, progress: Progress | None = None
    ) -> ParsedFile:
        """Read the yearly peaks, or raise an error if an option is set that does not apply to this file."""
        if year_start is not None:
            raise RainbowError(
                f"{self.name} is by water year already, so " + remedy("year_start") + " cannot apply."
            )
        with prefix_errors(self.name):
            defaults = ReadOptions(column=_COLUMN if reading.column == _COLUMN else None)
            changed = [name for name, value in vars(reading).items() if value != getattr(defaults, name)]
            if refused := [remedy(name) for name in changed if name not in self.accepted_options]:
                raise RainbowError(join_messages(" and ", refused) + f" cannot apply to a {self.origin}.")
            series = self._read_series(reading)
        notes = (f"Read from {self.name} ({self.origin}).", *series.notes)
        series = replace(series, unit=reading.unit or series.unit, notes=notes)
        return ParsedFile(series, _COLUMN, reading.station)

    @abstractmethod
    def _read_series(self, reading: ReadOptions) -> Series: ...


def series_from_peaks(peaks: Iterable[AnnualPeak], facts: FloodFacts) -> Series:
    """Make a series of the gauged, exact peaks. The others join its flood facts, with a warning."""
    peaks = sorted(set(peaks))
    measured = {peak for peak in peaks if peak.kind == "systematic" and peak.is_exact}
    if not measured:
        raise RainbowError("It has no gauged year with an exact peak.")
    first, values = fill_years((peak.year, peak.low) for peak in peaks if peak in measured)
    others = tuple(peak for peak in peaks if peak not in measured)
    historical = [peak.year for peak in others if peak.kind == "historical"]
    inexact = [peak.year for peak in others if peak.kind != "historical"]
    groups = {HISTORIC_LEFT_OUT: historical, INEXACT_LEFT_OUT: inexact}
    left_out = tuple(notice(years=format_year_ranges(years)) for notice, years in groups.items() if years)
    return Series(first, values, statistic="max", warnings=left_out, floods=replace(facts, peaks=others))
