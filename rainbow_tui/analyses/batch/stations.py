"""Do the workers' two tasks: read a file's stations, and analyse a station into its rows."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rainbow_tui.analyses.batch import rows
from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.flood.notices import flood_sample_to_check, flood_study_warnings
from rainbow_tui.analyses.flood.spec import flood_study_of
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import AmbiguousInputError, FitError, RainbowError
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY
from rainbow_tui.engine.frequency.analysis import (
    FrequencyResult,
    analyse,
    analyse_recommended,
    with_uncertainty,
)
from rainbow_tui.engine.frequency.choices import model_refusal
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import flag_for_option
from rainbow_tui.engine.notices import gravest_first
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import shell_quote
from rainbow_tui.inputs.file_search import file_digest
from rainbow_tui.inputs.stations import station_readers
from rainbow_tui.options.store import OptionStore
from rainbow_tui.views.output.csv_text import rows_to_csv

_MOST_CHOICES = 6


@frozen()
class StationPosition:
    """The position where a station's rows belong in the output."""

    file: str
    digest: str
    index: int
    count: int
    """The file holds this many stations."""


@frozen()
class BatchStation:
    position: StationPosition
    name: str = ""
    document: Document | None = None
    failure: str = ""


@frozen()
class StationOutcome:
    position: StationPosition
    lines: list[str]
    """These lines of CSV have no fingerprints or line ends yet."""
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
    """Analyse a station into lines of CSV. One that fails keeps the columns that were filled before."""
    row: rows.BatchRow = {"file": station.position.file, "station": station.name, "failure": station.failure}
    estimates: Sequence[Estimate] = ()
    if station.document is not None:
        try:
            estimates = _fill_row(row, options, options.apply_to(station.document))
        except Exception as error:
            row["failure"] = _failure_text(error)
    filled = [row | vars(each) for each in estimates] or [row]
    # No field holds a line break.
    lines = rows_to_csv([each.get(name) for name in rows.COLUMNS] for each in filled).split("\n")[:-1]
    return StationOutcome(station.position, lines, bool(row["failure"]))


def _fill_row(row: rows.BatchRow, options: OptionStore, document: Document) -> Sequence[Estimate]:
    """Fill in the columns that all of a station's rows share, and return its estimates."""
    sample, seed = document.sample, document.settings.request.seed
    row |= rows.sample_csv_fields(sample)
    try:
        if "flood" in options:
            study = flood_study_of(document, options.get("confidence"))
            fields, estimates = rows.flood_csv_fields(study), study.estimates
            to_check, warnings = flood_sample_to_check(study), tuple(flood_study_warnings(study))
        else:
            analysis = _fit_station(options, document)
            fields, estimates = rows.model_csv_fields(analysis), analysis.estimates
            to_check, warnings = analysis.sample_to_check(), analysis.warnings
    except RainbowError as error:
        # The record is still checked, since a fault in it may be the reason.
        fields, estimates = {"failure": _failure_text(error)}, ()
        to_check, warnings = SampleToCheck(sample, seed), sample.warnings
    checks = check_records([to_check], [UNUSED_HISTORY] if "flood" in options else [])
    notices = gravest_first((*checks, *warnings))
    codes = dict.fromkeys(notice.code for notice in notices)
    row |= fields | {"warnings": " ".join(notices), "notices": " ".join(codes)}
    with contextlib.suppress(FitError):
        row |= rows.homogeneity_csv_fields(check_homogeneity(sample, seed), (*checks, *sample.warnings))
    return estimates


def _fit_station(options: OptionStore, document: Document) -> FrequencyResult:
    """Fit the recommended model, or the one that the options or the station's settings name."""
    series, settings = document.series, document.settings
    if settings.model.is_recommended and (reason := model_refusal(settings.model)):
        raise FitError(reason)
    if "recommended" in options or settings.model.is_recommended:
        return analyse_recommended(series, settings)
    return with_uncertainty(analyse(series, settings))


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
