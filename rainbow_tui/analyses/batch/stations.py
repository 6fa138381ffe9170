"""The two steps that workers take: a file to its stations, and a station to its rows."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from rainbow_tui.analyses.batch import rows
from rainbow_tui.analyses.batch.rows import flood_csv_fields
from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.flood.notices import flood_sample_to_check, flood_study_warnings
from rainbow_tui.analyses.flood.spec import study_document
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import AmbiguousInputError, FitError, RainbowError
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY
from rainbow_tui.engine.frequency.analysis import analyse, analyse_recommended, with_uncertainty
from rainbow_tui.engine.frequency.choices import model_refusal
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.messages import flag_for_option
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import shell_quote
from rainbow_tui.inputs.file_search import file_digest
from rainbow_tui.inputs.stations import station_readers
from rainbow_tui.options.store import OptionStore

_MOST_CHOICES = 6


@dataclass(frozen=True)
class StationPosition:
    """The position where a station's rows belong in the output."""

    file: str
    digest: str
    index: int
    count: int
    """The file holds this many stations."""


@dataclass(frozen=True)
class BatchStation:
    position: StationPosition
    name: str = ""
    document: Document | None = None
    failure: str = ""


@dataclass(frozen=True)
class StationOutcome:
    position: StationPosition
    lines: list[str]
    failed: bool


def read_stations(options: OptionStore, file: tuple[str, Path]) -> list[BatchStation]:
    """Read every station of a file, which is parsed once. `file` is its name in the output, and its path."""
    name, path = file
    position = StationPosition(name, file_digest(path), 0, 1)
    try:
        readers = station_readers(path, options.reading, options.derivation)
    except Exception as error:
        return [BatchStation(position, failure=_failure_text(error).replace(str(path), name))]
    stations = []
    for index, (label, read) in enumerate(readers.items()):
        station = BatchStation(replace(position, index=index, count=len(readers)), label)
        try:
            document = read()
            # The dated record stays behind, since it would be slow to send between processes.
            stations.append(replace(station, document=Document(document.series, document.settings)))
        except Exception as error:
            stations.append(replace(station, failure=_failure_text(error).replace(str(path), name)))
    return stations


def analyse_station(options: OptionStore, station: BatchStation) -> StationOutcome:
    """Analyse a station into its lines of CSV. One that fails keeps the columns that were filled before."""
    row: rows.BatchRow = {"file": station.position.file, "station": station.name, "failure": station.failure}
    estimates: list[rows.BatchRow] = [{}]
    if station.document is not None:
        try:
            document = options.apply_to(station.document)
            sample, seed = document.sample, document.settings.request.seed
            row |= rows.sample_csv_fields(sample)
            try:
                result = _estimate_design_values(options, document)
            except RainbowError as error:
                # The record is still checked, since a fault in it may be the reason.
                failure: rows.BatchRow = {"failure": _failure_text(error)}
                result = _StationResult(failure, SampleToCheck(sample, seed), sample.warnings)
            checks = check_records([result.sample_to_check], [UNUSED_HISTORY] if "flood" in options else [])
            row |= result.fields | rows.warning_csv_fields((*checks, *result.warnings))
            with contextlib.suppress(FitError):
                row |= rows.homogeneity_csv_fields(
                    check_homogeneity(sample, seed), (*checks, *sample.warnings)
                )
            estimates = [vars(each) for each in result.estimates] or estimates
        except Exception as error:
            row["failure"] = _failure_text(error)
    return StationOutcome(station.position, rows.station_csv_lines(row, estimates), bool(row["failure"]))


class _StationResult(NamedTuple):
    fields: rows.BatchRow
    sample_to_check: SampleToCheck
    warnings: Sequence[Notice]
    estimates: Sequence[Estimate] = ()


def _estimate_design_values(options: OptionStore, document: Document) -> _StationResult:
    """Make the flood study or the fit that the batch asks for."""
    series, settings = document.series, document.settings
    if "flood" in options:
        study = study_document(document, options.get("confidence"))
        return _StationResult(
            flood_csv_fields(study),
            flood_sample_to_check(study),
            flood_study_warnings(study),
            study.estimates,
        )
    if settings.model.is_recommended and (reason := model_refusal(settings.model)):
        raise FitError(reason)
    if "recommended" in options or settings.model.is_recommended:
        analysis = analyse_recommended(series, settings)
    else:
        analysis = with_uncertainty(analyse(series, settings))
    fields = rows.model_csv_fields(analysis)
    return _StationResult(fields, analysis.sample_to_check(), analysis.warnings, analysis.estimates)


def _failure_text(error: Exception) -> str:
    """Word an error for the column `failure`. Not even a bug may cost the other stations their results."""
    if isinstance(error, AmbiguousInputError) and not error.names_its_answers:
        choices = [shell_quote(choice) for choice in error.choices[:_MOST_CHOICES]]
        if len(error.choices) > _MOST_CHOICES:
            choices.append("...")
        return f"{error} Choose with {flag_for_option(error.option)}: {', '.join(choices)}"
    if isinstance(error, RainbowError):
        return str(error)
    return f"An unexpected fault, worth reporting: {type(error).__name__}: {error}"
