"""Read PeakFQ's specification files (.psf), which name a file of peaks and say how to study each station."""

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
from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.engine.perception_thresholds import check_year_limit, perception_ranges, to_thresholds
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.files.cells.words import quote_text
from rainbow_tui.files.floods.base import HISTORIC_LEFT_OUT, INEXACT_LEFT_OUT, FloodFile, series_from_peaks
from rainbow_tui.files.floods.intervals import parse_flow_limit
from rainbow_tui.files.floods.usgs import peak_from_usgs_codes
from rainbow_tui.files.input_file import InputFile
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.name_matching import match_name
from rainbow_tui.files.text.decoding import decode_text

MAX_SPECIFICATION_BYTES = 10_000_000

_INPUT_LINE = re.compile(r"^[ \t]*I[ \t]+(?:ASCII?|RDB)[ \t]+(\S.*)$", re.IGNORECASE | re.MULTILINE)
_PEAKFQSA_LAYOUT = re.compile(r"^(SKEWOPT|THRESHOLD) (?s:.*)^Q +\d{4} ", re.MULTILINE)
_CHOICE_KEYWORDS: dict[str, tuple[str, dict[str, Any]]] = {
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
_NUMBER_KEYWORDS = ("genskew", "skewse", "lothresh", "o confinterval", "o plot position")
_DROPPED_PEAK_CODE = -8888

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


def is_peakfq_specification(data: bytes) -> bool:
    head = _decode_to_text(data[:20_000]) if len(data) <= MAX_SPECIFICATION_BYTES else ""
    # Every file is asked, and looking for the words is far quicker than matching the lines.
    if not any(map(head.upper().__contains__, ("ASCI", "RDB", "SKEWOPT", "THRESHOLD"))):
        return False
    return bool(_INPUT_LINE.search(head) or _PEAKFQSA_LAYOUT.search(head))


def peak_files_named_in(path: Path) -> list[Path]:
    """Return the files of peaks that a PeakFQ .psf file names, since its results depend on them too."""
    with contextlib.suppress(OSError, RainbowError):
        is_psf = path.suffix.lower() == ".psf" and path.is_file()
        if is_psf and path.stat().st_size <= MAX_SPECIFICATION_BYTES:
            names = _INPUT_LINE.findall(_decode_to_text(path.read_bytes()))
            return [_locate_peak_file(name.strip(), path.parent) for name in names]
    return []


def _locate_peak_file(name: str, folder: Path) -> Path:
    """Find a file by its Windows path, or else by its name in this folder, since peaks travel with a .psf."""
    written = PureWindowsPath(name.strip('"'))
    path = folder / written.as_posix()
    beside = (each for each in sorted(folder.glob("*")) if each.name.lower() == written.name.lower())
    return path if os.path.isfile(path) else next(beside, path)  # noqa: PTH113 (Path.is_file raises on a long name)


def _decode_to_text(data: bytes) -> str:
    return "\n".join(decode_text(data).splitlines())


@dataclass
class _StationBlock:
    """What the lines of a specification say about one station."""

    values: dict[str, Any] = field(default_factory=dict)
    thresholds: list[Threshold] = field(default_factory=list)
    peaks: dict[int, tuple[float, str]] = field(default_factory=dict)
    intervals: dict[int, AnnualPeak] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)

    def parse_line(self, line: str) -> None:
        """Record the threshold, interval, peak or setting on one line, or note its keyword as ignored."""
        words = line.split()
        length = 1 if words[0].lower() != "o" else 3 if line.lower().split()[1:2] == ["plot"] else 2
        written, rest = " ".join(words[:length]), words[length:]
        keyword = written.lower()
        if keyword == "pcpt_thresh":
            self.thresholds.append(Threshold(*_parse_leading_numbers(rest, years=2, flows=2)))
        elif keyword == "interval":
            peak = AnnualPeak(*_parse_leading_numbers(rest, years=1, flows=2))
            self.intervals[peak.year] = peak
        elif keyword == "peak":
            year, flow = _parse_leading_numbers(rest, years=1, flows=1)
            self.peaks[year] = flow, "".join(rest[2:3])
        elif keyword in _NUMBER_KEYWORDS:
            (self.values[keyword],) = _parse_leading_numbers(rest, years=0, flows=1)
        elif keyword in _CHOICE_KEYWORDS:
            name, choices = _CHOICE_KEYWORDS[keyword]
            if (choice := "".join(rest[:1]).lower()) in choices:
                self.values[name] = choices[choice]
            else:
                self.ignored.append(" ".join([written, *rest[:1]]))
        else:
            self.ignored.append(written)

    def to_flood_facts(self) -> FloodFacts:
        """Check the station's settings, and return them with its perception thresholds."""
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
        check_year_limit(self.thresholds)
        return FloodFacts(
            thresholds=tuple(to_thresholds(perception_ranges(self.thresholds))),
            settings=settings,
            confidence=None if level is None else round(100 * level, 6),
            position_constant=constant,
        )


def _parse_leading_numbers(words: list[str], *, years: int, flows: int) -> list[Any]:
    """Parse so many years and then flows from the start of a line's words. What follows them is a comment."""
    numbers = [parse_flow_limit(word) for word in words[: years + flows]]
    parsed = [number for number in numbers if number is not None]
    if len(parsed) < years + flows or not all(year.is_integer() for year in parsed[:years]):
        start = f"{count_with_noun(years, 'year')} and " if years else ""
        raise RainbowError(f"It should have {start}{count_with_noun(flows, 'number')}.")
    return [*map(int, parsed[:years]), *parsed[years:]]


class PeakFQSpecification(FloodFile):
    origin = "PeakFQ specification"
    accepted_options = ("station", "unit")

    def __init__(self, name: str, data: bytes, folder: Path, load: Callable[[Path], InputFile]) -> None:
        """Split the lines by station. `load` opens the file of peaks, which is looked for in `folder`."""
        super().__init__(name)
        self._folder, self._load = folder, load
        self._inputs: list[str] = []
        self._common: list[NumberedLine] = []
        self._blocks: dict[str, list[NumberedLine]] = {}
        lines = self._common
        for number, line in enumerate(_decode_to_text(data).split("\n"), 1):
            words = line.split()
            if match := _INPUT_LINE.match(line):
                self._inputs.append(match[1].strip())
            elif len(words) > 1 and words[0].lower() == "station":
                # One station may be studied in several ways.
                label = words[1] if words[1] not in self._blocks else f"{words[1]} at line {number}"
                lines = self._blocks[label] = []
            elif words and not words[0].startswith("'"):
                (self._common if words[0].lower() == "o" else lines).append((number, line))
        if not self._inputs:
            raise RainbowError("It is for PeakfqSA, whose layout is not read. Use a PeakFQ .psf file.")
        if len(set(self._inputs)) > 1:
            raise RainbowError(
                f"It names {len(set(self._inputs))} files of peaks on its I lines, and needs one."
            )
        labels = tuple(self._blocks) or self._peak_file.stacked_stations
        self.stations = self.stacked_stations = labels if len(labels) > 1 else ()

    @cached_property
    def _peak_file(self) -> InputFile:
        path = _locate_peak_file(self._inputs[0], self._folder)
        if not os.path.isfile(path):  # noqa: PTH113
            raise RainbowError(
                f"Its file of peaks, {self._inputs[0]}, is missing. Put it in the same folder."
            )
        return self._load(path)

    def _read_series(self, reading: ReadOptions) -> Series:
        """Read one station's peaks, and apply the specification's thresholds, corrections and settings."""
        label = reading.station or next(iter(self._blocks), None)
        if reading.station is None and self.stations:
            raise AmbiguousInputError(
                f"It holds {len(self.stations):,} stations. Which one?", "station", self.stations
            )
        if reading.station and self._blocks:
            # The number 06177720 also stands for 06177720.00.
            spellings = [each for each in (reading.station, f"{reading.station}.00") if each in self._blocks]
            label = spellings[0] if spellings else match_name(reading.station, list(self._blocks), "station")
        block = _StationBlock()
        for number, line in (*self._common, *self._blocks.get(label or "", ())):
            try:
                block.parse_line(line)
            except RainbowError as error:
                raise RainbowError(f"Line {number}, {quote_text(line.strip())}: {error}") from None
        gauged = self._read_gauged_peaks(label.split()[0] if label and self._blocks else label)
        gauged_facts, facts = gauged.floods or FloodFacts(), block.to_flood_facts()
        peaks = _amend_peaks(gauged, gauged_facts, block)
        covered = perception_ranges(facts.thresholds)
        unsized = [year for year, peak in peaks.items() if peak.is_unknown and year not in block.intervals]
        below_threshold = [year for year in unsized if 0 < covered.get(year, (0, 0))[0] < math.inf]
        outside = [year for year in peaks if covered and year not in covered]
        kept = {year: peaks[year] for year in peaks.keys() - {*below_threshold, *outside}}
        regulated = tuple(year for year in gauged_facts.regulated if year in kept)
        series = series_from_peaks(kept.values(), replace(facts, regulated=regulated))
        # The specification decides anew which peaks are left out.
        outdated = (HISTORIC_LEFT_OUT.code, INEXACT_LEFT_OUT.code)
        warnings = [warning for warning in gauged.warnings if warning.code not in outdated]
        if below_threshold:
            warnings.append(_STAGE_ONLY(years=format_year_ranges(below_threshold)))
        if outside:
            warnings.append(_NOT_COVERED(years=format_year_ranges(outside)))
        if block.ignored:
            warnings.append(_IGNORED(file=self.name, keywords=", ".join(dict.fromkeys(block.ignored))))
        if block.values.get("lothresh") and block.values.get("test") == "mgbt":
            warnings.append(_THRESHOLD_IGNORED(file=self.name))
        series = replace(series, description=gauged.description, unit=gauged.unit, notes=gauged.notes)
        return replace(series, warnings=(*warnings, *series.warnings))

    def _read_gauged_peaks(self, station: str | None) -> Series:
        try:
            content = self._peak_file.parse(ReadOptions(station=station)).content
        except AmbiguousInputError as error:
            # No option of ours reaches the file of peaks, so the question cannot be answered.
            if error.option == "station":
                raise RainbowError(f"Station {station} is not in {self._peak_file.name}.") from None
            raise RainbowError(str(error)) from None
        if not isinstance(content, Series):
            raise RainbowError(f"{self._peak_file.name} does not hold one peak a year.")
        return content


def _amend_peaks(gauged: Series, facts: FloodFacts, block: _StationBlock) -> dict[int, AnnualPeak]:
    """Apply a specification's Peak and Interval lines. A replaced year stays gauged or historical."""
    peaks = {year: AnnualPeak(year, flow, flow) for year, flow in gauged.observed}
    peaks |= {peak.year: peak for peak in facts.peaks}
    kinds = {year: peak.kind for year, peak in peaks.items()}
    for year, (flow, codes) in block.peaks.items():
        if flow == _DROPPED_PEAK_CODE:
            peaks.pop(year, None)
            continue
        # The word after the flow is either its codes or the start of a comment.
        coded = re.fullmatch(r"[1-9ACDEHOR,]{1,4}", codes)
        peak = peak_from_usgs_codes(year, flow, frozenset(codes.replace("H", "7") if coded else ()))
        peaks[year] = peak if coded else replace(peak, kind=kinds.get(year, "systematic"))
    perception = perception_ranges(block.thresholds)
    for year, peak in block.intervals.items():
        # A flood that only the specification knows, in years that have a threshold, was not gauged.
        ungauged = year not in peaks and peak.low > 0 and 0 < perception.get(year, (0, 0))[0] < math.inf
        peaks[year] = replace(peak, kind="historical" if ungauged else kinds.get(year, "systematic"))
    return peaks
