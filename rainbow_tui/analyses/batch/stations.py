"""The two steps that workers take: a file to its stations, and a station to its rows."""

import contextlib
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, cast

from rainbow_tui.analyses.batch import rows as batch_rows
from rainbow_tui.analyses.batch.rows import flood_fields
from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.flood.history_check import flood_subject
from rainbow_tui.analyses.flood.notices import study_warnings
from rainbow_tui.analyses.flood.stored_settings import study_document
from rainbow_tui.engine.checks.leading import fitted_subject
from rainbow_tui.engine.checks.subject import SampleToCheck
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError, FitError, RainbowError
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY, FloodSettings
from rainbow_tui.engine.frequency.analysis import (
    FrequencyResult,
    analyse,
    analyse_recommended,
    with_uncertainty,
)
from rainbow_tui.engine.frequency.choices import model_refusal
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.messages import flag_for
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import quoted
from rainbow_tui.inputs.file_search import file_digest
from rainbow_tui.inputs.stations import station_readers
from rainbow_tui.options.overrides import overridden
from rainbow_tui.version import __version__

_MOST_CHOICES = 6


@dataclass(frozen=True)
class BatchPlan:
    """What is done to every station."""

    reading: ReadOptions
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
class StationPosition:
    """Where a station's rows belong in the output."""

    file: str
    digest: str
    index: int
    count: int
    """Of the stations in the file."""


@dataclass(frozen=True)
class Station:
    place: StationPosition
    name: str = ""
    series: Series | None = None
    stored: Settings = field(default_factory=Settings)
    failure: str = ""


@dataclass(frozen=True)
class Outcome:
    place: StationPosition
    lines: list[str]
    failed: bool


def read_stations(plan: BatchPlan, file: tuple[str, Path]) -> list[Station]:
    """`file` is its name in the output, and its path. It is parsed once, however many stations it holds."""
    name, path = file
    place = StationPosition(name, file_digest(path), 0, 1)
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


def analyse_station(plan: BatchPlan, station: Station) -> Outcome:
    """A station that fails keeps the columns that were filled before it did."""
    row: batch_rows.BatchRow = {
        "file": station.place.file,
        "station": station.name,
        "failure": station.failure,
    }
    estimates: list[batch_rows.BatchRow] = [{}]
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
    fields: batch_rows.BatchRow
    subject: SampleToCheck
    warnings: Sequence[Notice]
    estimates: Sequence[Estimate] = ()


def _answer_or_failure(plan: BatchPlan, document: Document) -> _StationAnswer:
    """A record that allows no estimate is still checked, since a fault in it may be the reason."""
    try:
        return _estimated(plan, document)
    except RainbowError as error:
        subject = SampleToCheck(document.sample, document.settings.request.seed)
        return _StationAnswer({"failure": _reason(error)}, subject, subject.sample.warnings)


def _estimated(plan: BatchPlan, document: Document) -> _StationAnswer:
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


def _recommended(series: Series, settings: Settings) -> FrequencyResult:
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
