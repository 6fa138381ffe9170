"""The two steps that workers take: a file to its stations, and a station to its rows."""

import contextlib
import hashlib
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, cast

from rainbow_tui.engine.checks.leading import fitted_subject, flood_subject
from rainbow_tui.engine.checks.run import check_records
from rainbow_tui.engine.checks.subject import Subject
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError, FitError, RainbowError
from rainbow_tui.engine.flood.cautions import study_warnings
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY, FloodSettings
from rainbow_tui.engine.frequency.analysis import Analysis, analyse, analyse_recommended, with_uncertainty
from rainbow_tui.engine.frequency.choices import model_refusal
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.messages import flag_for
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import load_file, series_from
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import Reading
from rainbow_tui.files.readable import Readable
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.batch.idle_columns import idle_columns
from rainbow_tui.jobs.batch.inputs import file_digest
from rainbow_tui.jobs.command_line import quoted
from rainbow_tui.jobs.floods import study_document
from rainbow_tui.jobs.opening import is_dta, open_file
from rainbow_tui.jobs.overrides import overridden
from rainbow_tui.version import __version__
from rainbow_tui.views.flood.batch_rows import flood_fields
from rainbow_tui.views.frequency import batch_rows

_MOST_CHOICES = 6


@dataclass(frozen=True)
class Plan:
    """What is done to every station."""

    reading: Reading
    derivation: Derivation
    options: tuple[tuple[str, object], ...]
    """Keywords of `override`."""
    recommended: bool
    no_stored_settings: bool
    flood: FloodSettings | None = None
    """For a flood study, in place of a fit."""

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr((__version__, self)).encode()).hexdigest()[:8]


@dataclass(frozen=True)
class Place:
    """Where a station's rows belong in the output."""

    file: str
    digest: str
    index: int
    count: int
    """Of the stations in the file."""


@dataclass(frozen=True)
class Station:
    place: Place
    name: str = ""
    series: Series | None = None
    stored: Settings = field(default_factory=Settings)
    failure: str = ""


@dataclass(frozen=True)
class Outcome:
    place: Place
    lines: list[str]
    failed: bool


def read_stations(plan: Plan, file: tuple[str, Path]) -> list[Station]:
    """`file` is its name in the output, and its path. It is parsed once, however many stations it holds."""
    name, path = file
    place = Place(name, file_digest(path), 0, 1)
    try:
        readers = station_readers(path, plan.reading, plan.derivation)
    except Exception as error:
        return [Station(place, failure=_reason(error).replace(str(path), name))]
    stations = []
    for index, (label, read) in enumerate(readers.items()):
        station = Station(replace(place, index=index, count=len(readers)), label)
        try:
            document = read()
            stations.append(replace(station, series=document.series, stored=document.settings))
        except Exception as error:
            stations.append(replace(station, failure=_reason(error).replace(str(path), name)))
    return stations


def station_readers(
    path: Path, reading: Reading, derivation: Derivation
) -> dict[str, Callable[[], Document]]:
    if not (os.path.lexists(path) or netcdf_files(path)):
        raise RainbowError("There is no such file or folder.")
    if path.exists() and not path.is_file():
        raise RainbowError("It is neither an ordinary file nor a folder that can be listed.")
    if is_dta(path):
        return {path.stem: partial(open_file, path, reading, derivation)}
    with contextlib.suppress(OSError), path.open("rb") as start:
        if start.read(len(batch_rows.HEADER_START)) == batch_rows.HEADER_START.encode():
            raise RainbowError("It is the result of a batch, not a station's record.")
    return table_readers(load_file(path, reading.sheet), path.stem, reading, derivation)


def table_readers(
    file: Readable, stem: str, reading: Reading, derivation: Derivation
) -> dict[str, Callable[[], Document]]:
    """A file of one station gives it the name `stem`."""
    names = file.stations if reading.column is None else file.stacked_stations
    if reading.station is not None or reading.at or not names:
        return {reading.station or stem: partial(_imported, file, reading, derivation)}
    readers: dict[str, Callable[[], Document]] = {
        name: partial(_imported, file, replace(reading, station=name), derivation) for name in names
    }
    return readers | {name: partial(_refuse, reason) for name, reason in idle_columns(file).items()}


def _refuse(reason: str) -> Document:
    raise RainbowError(reason)


def _imported(file: Readable, reading: Reading, derivation: Derivation) -> Document:
    return Document(series_from(file.understand(reading, derivation.year_start).content, derivation))


def analyse_station(plan: Plan, station: Station) -> Outcome:
    """A station that fails keeps the columns that were filled before it did."""
    row: batch_rows.Row = {"file": station.place.file, "station": station.name, "failure": station.failure}
    estimates: list[batch_rows.Row] = [{}]
    if station.series is not None:
        try:
            stored = Document(station.series, station.stored)
            document = overridden(stored, no_stored_settings=plan.no_stored_settings, **dict(plan.options))
            row |= batch_rows.sample_fields(document.sample)
            answer = _answer_or_failure(plan, document)
            checks = check_records([answer.subject], (UNUSED_HISTORY,) if plan.flood else ())
            row |= answer.fields | batch_rows.notice_fields((*checks, *answer.warnings))
            with contextlib.suppress(FitError):
                record = check_homogeneity(document.sample, document.settings.request.seed)
                row |= batch_rows.record_fields(record, (*checks, *document.sample.warnings))
            estimates = [vars(each) for each in answer.estimates] or estimates
        except Exception as error:
            row["failure"] = _reason(error)
    return Outcome(station.place, batch_rows.lines(row, estimates), bool(row["failure"]))


class _StationAnswer(NamedTuple):
    fields: batch_rows.Row
    subject: Subject
    warnings: Sequence[Notice]
    estimates: Sequence[Estimate] = ()


def _answer_or_failure(plan: Plan, document: Document) -> _StationAnswer:
    """A record that allows no estimate is still checked, since a fault in it may be the reason."""
    try:
        return _estimated(plan, document)
    except RainbowError as error:
        subject = Subject(document.sample, document.settings.request.seed)
        return _StationAnswer({"failure": _reason(error)}, subject, subject.sample.warnings)


def _estimated(plan: Plan, document: Document) -> _StationAnswer:
    series, settings = document.series, document.settings
    if plan.flood:
        study = study_document(document, plan.flood, cast(float | None, dict(plan.options).get("confidence")))
        return _StationAnswer(
            flood_fields(study), flood_subject(study), study_warnings(study), study.estimates
        )
    if plan.recommended or settings.model.is_recommended:
        analysis = _recommended(series, settings)
    else:
        analysis = with_uncertainty(analyse(series, settings))
    fields = batch_rows.model_fields(analysis)
    return _StationAnswer(fields, fitted_subject(analysis), analysis.warnings, analysis.estimates)


def _recommended(series: Series, settings: Settings) -> Analysis:
    if settings.model.is_recommended and (reason := model_refusal(settings.model)):
        raise FitError(reason)
    return analyse_recommended(series, settings)


def _reason(error: Exception) -> str:
    """Not even a fault of the program may cost the other stations their results."""
    if isinstance(error, AmbiguousInputError) and not error.names_its_answers:
        choices = [quoted(choice) for choice in error.choices[:_MOST_CHOICES]]
        if len(error.choices) > _MOST_CHOICES:
            choices.append("...")
        return f"{error} Choose with {flag_for(error.option)}: {', '.join(choices)}"
    if isinstance(error, RainbowError):
        return str(error)
    return f"An unexpected fault, worth reporting: {type(error).__name__}: {error}"
