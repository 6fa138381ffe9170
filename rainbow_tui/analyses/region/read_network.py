"""Read the stations of a region from files and folders, as a batch reads them."""

import contextlib
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from rainbow_tui.analyses.region.compute_sites import MOST_SITES, Network, Site, site_from_sample
from rainbow_tui.analyses.region.read_lmoments import read_lmoment_table
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError, Progress, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import analysis_remedy, join_messages, list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.files.cells.units import parse_known_unit
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.importing.table_file import TableFile
from rainbow_tui.files.input_file import InputFile
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.tables.name_matching import prefix_errors
from rainbow_tui.inputs.command_line import path_for_command
from rainbow_tui.inputs.file_search import find_files, locate_absolute
from rainbow_tui.inputs.in_memory import FrameInput, as_paths
from rainbow_tui.inputs.sources import FileInput, Input
from rainbow_tui.inputs.stations import station_readers, table_readers
from rainbow_tui.options.store import OptionStore

SAMPLE_NETWORK = "synthetic-region"
# A table of the most sites is smaller than this, and a larger file is not worth opening twice.
_LARGEST_TABLE_OF_MOMENTS = 300_000
# Going back to one of the last few ways of reading the files does not open them again.
_READINGS_KEPT = 4
_MOST_REASONS = 5

_LEFT_OUT = NoticeType(
    "station_left_out",
    "caution",
    "Some stations cannot be used, and are left out",
    "{stations} is left out. {reason}",
    plural="{stations} are left out. {reason}",
)
_MORE_LEFT_OUT = NoticeType(
    _LEFT_OUT.code,
    "caution",
    "More stations cannot be used, and are left out",
    "{stations} is left out too. To see why, use {batch}.",
    plural="{stations} are left out too. To see why, use {batch}.",
)


@frozen(eq=False)
class _Station:
    file: str
    name: str
    content: Document | Site | RainbowError


@frozen()
class _ReadRequest:
    reading: ReadOptions
    derivation: Derivation
    progress: Progress | None = field(compare=False)
    """It has no effect on what is read, so it is no part of the memo's key."""


class NetworkInput(Input):
    """Files, folders and patterns, or one table in memory. Each is read once, however often it is pooled."""

    def __init__(
        self,
        paths: Sequence[str | os.PathLike[str]],
        table: FrameInput | None = None,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        """Take the paths or the table. `labels` maps the table's headings to the stations' own names."""
        self._labels = labels or {}
        self.paths, self._table = [Path(path) for path in paths], table
        self.name = table.name if table else list_names([path.absolute().name for path in self.paths], 2)
        self.words = tuple(map(path_for_command, self.paths)) or self.words
        self._stations = lru_cache(_READINGS_KEPT)(lambda key: _with_unique_names(self._read_stations(key)))

    def read_network(self, options: OptionStore, progress: Progress | None) -> Network:
        """Return the stations that can be used, with warnings that name the others."""
        stations = self._stations(_ReadRequest(options.reading, options.derivation, progress))
        sites, failures = [], {}
        for station in stations:
            try:
                if isinstance(station.content, RainbowError):
                    failures[station] = station.content
                elif isinstance(station.content, Site):
                    sites.append(replace(station.content, name=station.name))
                else:
                    sites.append(site_from_sample(station.name, options.apply_to(station.content).sample))
            except RainbowError as error:
                failures[station] = error
        ambiguous = [error for error in failures.values() if isinstance(error, AmbiguousInputError)]
        # One odd file in a folder does not hold up the rest.
        if len(ambiguous) > len(sites) or (len(stations) == 1 and failures):
            raise [*ambiguous, *failures.values()][0]
        return Network(self.name, tuple(sites), tuple(_left_out_notices(failures)), self._source_notes(sites))

    def _source_notes(self, sites: Sequence[Site]) -> tuple[str, ...]:
        """Say which files are bundled samples, and how the first station with notes was read."""
        notes = []
        if samples := [path.name for path in self.paths if is_sample(locate_absolute(str(path)))]:
            notes.append(f"Among the samples that come with the program: {list_names(samples)}.")
        if first := next((site.sample for site in sites if site.sample and site.sample.series.notes), None):
            notes.append(join_messages(" ", ["The first station, as an example:", *first.series.notes]))
        return tuple(notes)

    def _read_stations(self, request: _ReadRequest) -> Iterator[_Station]:
        """Yield each station of the table or the files, with its content or the error from reading it."""
        reading, derivation = request.reading, request.derivation
        if self._table:
            file, _ = self._table.load_table(reading)
            readers = table_readers(file, self.name, reading, derivation)
            named = {self._labels.get(name, name): read for name, read in readers.items()}
            yield from _stations_in_lmoment_table(file, reading) or _stations_from_readers(self.name, named)
            return
        if not (names := find_files(self.paths)):
            raise RainbowError(f"There is no file to read in {self.name}.")
        for index, name in enumerate(names):
            if not (os.path.lexists(path := locate_absolute(name)) or netcdf_files(path)):
                raise RainbowError(f"There is no file or folder {name}.")
            try:
                for station in _stations_in_file(path, reading, derivation):
                    if request.progress:
                        request.progress(index / len(names))
                    yield replace(station, file=name)
            except RainbowError as error:
                yield _Station(name, path.name, error)


def _stations_in_file(path: Path, reading: ReadOptions, derivation: Derivation) -> Iterator[_Station]:
    file = None
    with contextlib.suppress(RainbowError, OSError):
        if path.is_file() and path.stat().st_size <= _LARGEST_TABLE_OF_MOMENTS:
            file, _ = FileInput(path).load_table(reading)
    stations = _stations_in_lmoment_table(file, reading)
    yield from stations or _stations_from_readers(path.name, station_readers(path, reading, derivation))


def _stations_in_lmoment_table(file: InputFile | None, reading: ReadOptions) -> list[_Station]:
    if not isinstance(file, TableFile):
        return []
    with prefix_errors(file.name):
        sites = read_lmoment_table(file.table, reading.unit) or []
        return [_Station(file.name, site.name, site) for site in sites]


def _stations_from_readers(file: str, readers: dict[str, Callable[[], Document]]) -> Iterator[_Station]:
    """Run each station's reader, and yield the station with its document or the error raised."""
    for name, read in readers.items():
        try:
            yield _Station(file, name, read())
        except RainbowError as error:
            yield _Station(file, name, error)


def _with_unique_names(read: Iterator[_Station]) -> list[_Station]:
    """Give each station a unique name: without the unit of its heading, and with its file if needed."""
    stations = []
    for station in read:
        heading = re.fullmatch(r"(.*\S) *[(\[]([^(\[]+)[)\]]", station.name)
        stations.append(
            replace(station, name=heading[1]) if heading and parse_known_unit(heading[2]) else station
        )
        if len(stations) > MOST_SITES:
            raise RainbowError(f"There are over {MOST_SITES:,} stations, which is the limit for a region.")
    for template in ("{station.name} in {station.file}", "{station.name} ({index})"):
        counts = Counter(station.name for station in stations)
        stations = [
            replace(station, name=template.format(station=station, index=index))
            if counts[station.name] > 1
            else station
            for index, station in enumerate(stations, 1)
        ]
    return stations


def _left_out_notices(failures: dict[_Station, RainbowError]) -> Iterator[Notice]:
    """Warn of the stations left out: once for each reason, and once for the rest if reasons are many."""
    by_reason: dict[str, list[str]] = {}
    for station, error in failures.items():
        by_reason.setdefault(_failure_reason(error), []).append(station.name)
    groups = list(by_reason.items())
    for reason, names in groups[:_MOST_REASONS]:
        yield _LEFT_OUT(count=len(names), stations=list_names(names), reason=reason)
    if rest := [name for _, names in groups[_MOST_REASONS:] for name in names]:
        yield _MORE_LEFT_OUT(count=len(rest), stations=list_names(rest), batch=analysis_remedy("batch"))


def _failure_reason(error: RainbowError) -> str:
    """Return an error's message, adding the option that answers it if it is a question."""
    if isinstance(error, AmbiguousInputError) and not error.names_its_answers:
        return str(error) + " Say with " + remedy(error.option) + "."
    return str(error)


def network_input(source: Any, options: Mapping[str, Any]) -> tuple[Input, dict[str, Any]]:
    """Wrap paths, a DataFrame or a dictionary of columns as many stations, with the options they settle."""
    if paths := as_paths(source):
        return NetworkInput(paths), dict(options)
    import pandas as pd

    if isinstance(source, Mapping):
        source = pd.DataFrame({name: pd.Series(values) for name, values in source.items()})
    if not isinstance(source, pd.DataFrame):
        raise RainbowError("A region takes several stations: paths, or a DataFrame with a column for each.")
    frame = FrameInput(source)
    labels = {heading: str(label) for label, heading in frame.headings.items()}
    return NetworkInput([], frame, labels), frame.complete_options(options)
