"""PeakFQ's specification files (.psf), which name a file of USGS peaks and say how to study each station."""

import contextlib
import math
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import Any

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodFacts, FloodSettings, Threshold
from rainbow_tui.engine.flood_periods import check_span, periods, ranges_of
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.engine.yearly.series import Series, year_ranges
from rainbow_tui.files.cells.words import quoted
from rainbow_tui.files.floods.intervals import flow_limit
from rainbow_tui.files.floods.usgs import coded_peak
from rainbow_tui.files.floods.whole_series import HISTORIC_LEFT_OUT, INEXACT_LEFT_OUT, FloodFile, flood_series
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.readable import InputFile
from rainbow_tui.files.tables.naming import pick
from rainbow_tui.files.text.decoding import decode

MAX_SPECIFICATION_BYTES = 10_000_000

_INPUT = re.compile(r"^[ \t]*I[ \t]+(?:ASCII?|RDB)[ \t]+(\S.*)$", re.IGNORECASE | re.MULTILINE)
_PEAKFQSA = re.compile(r"^(SKEWOPT|THRESHOLD) (?s:.*)^Q +\d{4} ", re.MULTILINE)
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "skewopt": (
        "skew",
        {"station": "station", "weighted": "weighted", "regional": "regional", "generalized": "regional"},
    ),
    "weightopt": ("skew_weighting", {"hwn": "hwn", "inv": "inv"}),
    "lotype": ("test", {"mgbt": "mgbt", "fixed": "fixed"}),
    "urb/reg": ("keep_regulated", {"yes": True, "no": None}),
    "analyze": ("analysis", {"ema": "ema"}),
    "o ema": ("analysis", {"yes": "ema"}),
}
_NUMBERS = ("genskew", "skewse", "lothresh", "o confinterval", "o plot position")
_DROPPED = -8888

NumberedLine = tuple[int, str]

_STAGE_ONLY = NoticeType(
    "floods_without_flow",
    "caution",
    "Floods without a flow count as below their threshold",
    "The floods of {years} have a stage but no flow. As in PeakFQ, they count as below their threshold: add "
    "an Interval line if they were above it.",
)
_NOT_COVERED = NoticeType(
    "peaks_outside_thresholds",
    "caution",
    "Peaks that no PCPT_Thresh line covers were left out",
    "Left out: the peaks of {years}, which no PCPT_Thresh line covers.",
)
_IGNORED = NoticeType(
    "specification_lines_ignored",
    "caution",
    "Some lines of the specification were not acted on",
    "Not acted on in {file}: {keywords}.",
)
_THRESHOLD_IGNORED = NoticeType(
    "specification_lines_ignored",
    "info",
    "The specification's LoThresh was not acted on",
    "Not acted on in {file}: LoThresh (as LOType is MGBT).",
)


def is_specification(data: bytes) -> bool:
    head = _text(data[:20_000]) if len(data) <= MAX_SPECIFICATION_BYTES else ""
    # Every file is asked, and looking for the words is far quicker than matching the lines.
    if not any(map(head.upper().__contains__, ("ASCI", "RDB", "SKEWOPT", "THRESHOLD"))):
        return False
    return bool(_INPUT.search(head) or _PEAKFQSA.search(head))


def named_files(path: Path) -> list[Path]:
    """The peaks of a .psf file, on which its results depend too."""
    with contextlib.suppress(OSError, RainbowError):
        if (
            path.suffix.lower() == ".psf"
            and path.is_file()
            and path.stat().st_size <= MAX_SPECIFICATION_BYTES
        ):
            return [_located(name.strip(), path.parent) for name in _INPUT.findall(_text(path.read_bytes()))]
    return []


def _located(name: str, folder: Path) -> Path:
    """These files are written on Windows, and travel with their peaks beside them."""
    written = PureWindowsPath(name.strip('"'))
    path = folder / written.as_posix()
    beside = (each for each in sorted(folder.glob("*")) if each.name.lower() == written.name.lower())
    return path if os.path.isfile(path) else next(beside, path)  # noqa: PTH113 (Path.is_file raises on a long name)


def _text(data: bytes) -> str:
    return "\n".join(decode(data).splitlines())


@dataclass
class _Block:
    """What the lines for one station come to."""

    values: dict[str, Any] = field(default_factory=dict)
    thresholds: list[Threshold] = field(default_factory=list)
    peaks: dict[int, tuple[float, str]] = field(default_factory=dict)
    intervals: dict[int, AnnualPeak] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)

    def take(self, line: str) -> None:
        words = line.split()
        length = 1 if words[0].lower() != "o" else 3 if line.lower().split()[1:2] == ["plot"] else 2
        written, rest = " ".join(words[:length]), words[length:]
        keyword = written.lower()
        if keyword == "pcpt_thresh":
            self.thresholds.append(Threshold(*_numbers(rest, years=2, flows=2)))
        elif keyword == "interval":
            peak = AnnualPeak(*_numbers(rest, years=1, flows=2))
            self.intervals[peak.year] = peak
        elif keyword == "peak":
            year, flow = _numbers(rest, years=1, flows=1)
            self.peaks[year] = flow, "".join(rest[2:3])
        elif keyword in _NUMBERS:
            (self.values[keyword],) = _numbers(rest, years=0, flows=1)
        elif keyword in _CHOICES:
            name, choices = _CHOICES[keyword]
            if (choice := "".join(rest[:1]).lower()) in choices:
                self.values[name] = choices[choice]
            else:
                self.ignored.append(" ".join([written, *rest[:1]]))
        else:
            self.ignored.append(written)

    def facts(self) -> FloodFacts:
        get = self.values.get
        fixed, error, level = get("lothresh"), get("skewse"), get("o confinterval")
        if get("test") == "fixed" and fixed is None:
            raise RainbowError("LOType FIXED needs a line LoThresh.")
        if level is not None and not 0.5 <= level <= 0.999:
            raise RainbowError(f"O ConfInterval must lie between 0.5 and 0.999, not {level:g}.")
        if not 0 <= (constant := get("o plot position", 0.0)) <= 0.5:
            raise RainbowError(f"O Plot Position must lie between 0 and 0.5, not {constant:g}.")
        settings = FloodSettings(
            skew=get("skew"),
            regional_skew=get("genskew"),
            regional_skew_mse=None if error is None else error**2,
            skew_weighting=get("skew_weighting"),
            low_outlier_threshold=fixed if get("test", "fixed" if fixed else "mgbt") == "fixed" else None,
            keep_regulated=get("keep_regulated"),
        )
        check_span(self.thresholds)
        return FloodFacts(
            thresholds=tuple(periods(ranges_of(self.thresholds))),
            settings=settings,
            confidence=None if level is None else round(100 * level, 6),
            position_constant=constant,
        )


def _numbers(words: list[str], *, years: int, flows: int) -> list[Any]:
    """What follows them is a comment."""
    numbers = [flow_limit(word) for word in words[: years + flows]]
    found = [number for number in numbers if number is not None]
    if len(found) < years + flows or not all(year.is_integer() for year in found[:years]):
        wanted = f"{years} year{'s' * (years > 1)} and " * bool(years) + f"{flows} number{'s' * (flows > 1)}"
        raise RainbowError(f"It should have {wanted}.")
    return [*map(int, found[:years]), *found[years:]]


class Specification(FloodFile):
    origin = "PeakFQ specification"
    options = ("station", "unit")

    def __init__(self, name: str, data: bytes, folder: Path, load: Callable[[Path], InputFile]) -> None:
        """`load` opens the file of peaks, which lies in `folder` unless it says otherwise."""
        super().__init__(name)
        self._folder, self._load = folder, load
        self._inputs: list[str] = []
        self._common: list[NumberedLine] = []
        self._blocks: dict[str, list[NumberedLine]] = {}
        self._station_ids: dict[str | None, str] = {}
        lines = self._common
        for number, line in enumerate(_text(data).split("\n"), 1):
            words = line.split()
            if found := _INPUT.match(line):
                self._inputs.append(found[1].strip())
            elif len(words) > 1 and words[0].lower() == "station":
                # One station may be studied in several ways.
                label = words[1] if words[1] not in self._blocks else f"{words[1]} at line {number}"
                lines = self._blocks[label] = []
                self._station_ids[label] = words[1]
            elif words and not words[0].startswith("'"):
                (self._common if words[0].lower() == "o" else lines).append((number, line))
        if not self._inputs:
            raise RainbowError("It is for PeakfqSA, whose layout is not read. Use a PeakFQ .psf file.")
        if len(set(self._inputs)) > 1:
            raise RainbowError(
                f"It names {len(set(self._inputs))} files of peaks on its I lines, and needs one."
            )
        labels = tuple(self._blocks) or self._peaks.stacked_stations
        self.stations = labels if len(labels) > 1 else ()

    @cached_property
    def _peaks(self) -> InputFile:
        path = _located(self._inputs[0], self._folder)
        if not os.path.isfile(path):  # noqa: PTH113
            raise RainbowError(
                f"Its file of peaks, {self._inputs[0]}, is missing. Put it in the same folder."
            )
        return self._load(path)

    def _series(self, reading: ReadOptions) -> Series:
        label = reading.station or next(iter(self._blocks), None)
        if reading.station is None and self.stations:
            raise AmbiguousInputError(
                f"It holds {len(self.stations):,} stations. Which one?", "station", self.stations
            )
        if reading.station and self._blocks:
            label = _station(reading.station, list(self._blocks))
        block = _Block()
        for number, line in (*self._common, *self._blocks.get(label or "", ())):
            try:
                block.take(line)
            except RainbowError as error:
                raise RainbowError(f"Line {number}, {quoted(line.strip())}: {error}") from None
        gauged = self._gauged(self._station_ids.get(label, label))
        before, facts = gauged.floods or FloodFacts(), block.facts()
        peaks = _amended(gauged, before, block)
        covered = ranges_of(facts.thresholds)
        unsized = [year for year, peak in peaks.items() if peak.unknown and year not in block.intervals]
        quiet = [year for year in unsized if 0 < covered.get(year, (0, 0))[0] < math.inf]
        peaks = {year: peak for year, peak in peaks.items() if year not in quiet}
        outside = [year for year in peaks if covered and year not in covered]
        inside = [peak for year, peak in peaks.items() if not covered or year in covered]
        regulated = tuple(year for year in before.regulated if year in peaks and year not in outside)
        series = flood_series(inside, replace(facts, regulated=regulated))
        # The specification decides anew which peaks are left out.
        outdated = (HISTORIC_LEFT_OUT.code, INEXACT_LEFT_OUT.code)
        warnings = [warning for warning in gauged.warnings if warning.code not in outdated]
        if quiet:
            warnings.append(_STAGE_ONLY(years=year_ranges(quiet)))
        if outside:
            warnings.append(_NOT_COVERED(years=year_ranges(outside)))
        if block.ignored:
            warnings.append(_IGNORED(file=self.name, keywords=", ".join(dict.fromkeys(block.ignored))))
        if block.values.get("lothresh") and block.values.get("test") == "mgbt":
            warnings.append(_THRESHOLD_IGNORED(file=self.name))
        notes = (f"Read from {self.name} ({self.origin}).", *gauged.notes)
        return replace(
            series,
            description=gauged.description,
            unit=gauged.unit,
            notes=notes,
            warnings=(*warnings, *series.warnings),
        )

    def _gauged(self, station: str | None) -> Series:
        try:
            content = self._peaks.parse(ReadOptions(station=station)).content
        except AmbiguousInputError as question:
            # No option of ours reaches the file of peaks, so the question cannot be answered.
            if question.option == "station":
                raise RainbowError(f"Station {station} is not in {self._peaks.name}.") from None
            raise RainbowError(str(question)) from None
        if not isinstance(content, Series):
            raise RainbowError(f"{self._peaks.name} does not hold one peak a year.")
        return content


def _station(wanted: str, labels: list[str]) -> str:
    """06177720 also stands for 06177720.00."""
    return (
        f"{wanted}.00"
        if f"{wanted}.00" in labels and wanted not in labels
        else pick(wanted, labels, "station")
    )


def _amended(gauged: Series, facts: FloodFacts, block: _Block) -> dict[int, AnnualPeak]:
    """A year whose flow is replaced stays gauged or historical as it was."""
    peaks = {year: AnnualPeak(year, flow, flow) for year, flow in gauged.observed}
    peaks |= {peak.year: peak for peak in facts.peaks}
    kinds = {year: peak.kind for year, peak in peaks.items()}
    for year, (flow, codes) in block.peaks.items():
        if flow == _DROPPED:
            peaks.pop(year, None)
            continue
        # The word after the flow is either its codes or the start of a comment.
        coded = re.fullmatch(r"[1-9ACDEHOR,]{1,4}", codes)
        peak = coded_peak(year, flow, frozenset(codes.replace("H", "7") if coded else ()))
        peaks[year] = peak if coded else replace(peak, kind=kinds.get(year, "systematic"))
    seen = ranges_of(block.thresholds)
    for year, peak in block.intervals.items():
        # A flood that only the specification knows, in years that have a threshold, was not gauged.
        ungauged = year not in peaks and peak.low > 0 and 0 < seen.get(year, (0, 0))[0] < math.inf
        peaks[year] = replace(peak, kind="historical" if ungauged else kinds.get(year, "systematic"))
    return peaks
