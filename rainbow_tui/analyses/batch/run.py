"""Analyse a network of stations into one CSV file."""

import contextlib
import hashlib
import os
from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import BrokenExecutor, Executor
from functools import partial
from pathlib import Path

from rainbow_tui.analyses.batch.output import (
    BatchWriter,
    ResumePoint,
    find_resume_point,
    is_batch_output,
    open_locked,
)
from rainbow_tui.analyses.batch.stations import (
    StationOutcome,
    StationPosition,
    analyse_station,
    read_stations,
)
from rainbow_tui.analyses.flood.options import FLOOD_METHOD_OPTIONS
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.frequency.choices import model_refusal, resolve_model
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import join_messages, remedy
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.netcdf.names import expand_pattern
from rainbow_tui.inputs.file_search import find_files, locate_absolute
from rainbow_tui.options.model import MODEL
from rainbow_tui.options.option import OptionValues, PathName, refuse_both
from rainbow_tui.options.store import OptionStore
from rainbow_tui.options.workers import WORKER_OPTIONS
from rainbow_tui.parallel.workers import WorkerPool, open_worker_pool
from rainbow_tui.version import __version__

# Sending a task costs the parent about as much as a small file takes to read, so they travel together.
_MOST_PER_TASK = 8
_STATIONS_PER_TASK = 4


@frozen()
class BatchSummary:
    stations: int
    """The output holds this many stations, counting those that failed and those that were kept."""
    failed: int
    kept: int
    """This many stations were kept from an earlier run."""


def run_batch(
    paths: Iterable[PathName],
    values: OptionValues,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> BatchSummary:
    """Analyse every station in `paths` into one CSV file, carrying on where an earlier run stopped."""
    output = values["output"]
    if Path(output).suffix.lower() != ".csv":
        raise RainbowError(
            f"A batch writes a CSV file, so it cannot be called {output}. End the name in .csv."
        )
    options, output = OptionStore(values), Path(output)
    _refuse_conflicting_options(options)
    digest = _options_digest(options)
    files = _without_output_file(output, find_files(paths))
    with open_worker_pool(values, executor) as pool, open_locked(output) as file:
        start = ResumePoint() if "overwrite" in values else find_resume_point(output, digest, files)
        writer = BatchWriter(output, file, digest, start)
        try:
            with contextlib.closing(_analyse_stations_in_order(pool, options, files, start)) as outcomes:
                for outcome in outcomes:
                    writer.write_station(outcome)
                    if progress:
                        at = writer.position
                        progress((at.file + at.station / outcome.position.count) / len(files))
        except BrokenExecutor as error:
            raise RainbowError(
                f"A worker died at or soon after {files[min(writer.position.file, len(files) - 1)]}, perhaps "
                f"for want of memory. {output} holds {writer.position.stations:,} stations so far: run the "
                "same batch again to carry on, with fewer workers if need be."
            ) from error
    return BatchSummary(writer.position.stations, writer.position.failed, start.stations)


def _analyse_stations_in_order(
    pool: WorkerPool, options: OptionStore, files: Sequence[str], start: ResumePoint
) -> Generator[StationOutcome, None, None]:
    per_task = min(_MOST_PER_TASK, 1 + len(files) // (16 * pool.count))
    remaining = ((name, locate_absolute(name)) for name in files[start.file :])
    read = pool.map(
        partial(read_stations, options), remaining, per_task, lambda file: expand_pattern(file[1])
    )

    def is_written(at: StationPosition) -> bool:
        return at.file == files[start.file] and at.index < start.station < at.count

    stations = (station for in_file in read for station in in_file if not is_written(station.position))
    with contextlib.closing(read):
        yield from pool.map(partial(analyse_station, options), stations, _STATIONS_PER_TASK)


def _refuse_conflicting_options(options: OptionStore) -> None:
    """Refuse what would fail for every station, before any is read."""
    model = options.settings.model
    if "recommended" in options and options.keys() & {"distribution", "method", "transform"}:
        raise RainbowError(
            remedy("recommended")
            + " chooses the model itself: leave out "
            + join_messages(", ", map(remedy, ("distribution", "method", "transform")))
            + "."
        )
    if model.distribution and (reason := model_refusal(resolve_model(model, Series(0, ())))):
        raise RainbowError(reason)
    if "flood" in options:
        for name in ("recommended", "tail", "nil", "resamples", *(option.name for option in MODEL)):
            refuse_both(options, "flood", name)
    elif unused := [option.name for option in FLOOD_METHOD_OPTIONS if option.name in options]:
        raise RainbowError(remedy(unused[0]) + " needs " + remedy("flood") + ".")


def _options_digest(options: OptionStore) -> str:
    """Hash the release and the options that shape the results, so that a resumed run can tell its own."""
    about_the_run = {"output", "overwrite", *(option.name for option in WORKER_OPTIONS)}
    values = sorted((name, value) for name, value in options.items() if name not in about_the_run)
    # Asking for the typed values refuses those that are wrong.
    described = repr((__version__, values, options.reading, options.derivation, options.flood))
    return hashlib.sha256(described.encode()).hexdigest()[:8]


def _without_output_file(output: Path, names: list[str]) -> list[str]:
    """Drop the result of an earlier run from the files to read, and refuse to overwrite a station's file."""
    files = names
    with file_errors("write", output):
        if output.is_file():
            status = output.stat()
            files = [name for name in names if not _is_same_file(status, locate_absolute(name))]
    if len(files) < len(names) and not is_batch_output(output):
        raise RainbowError(f"{output} is among the files to be read. Choose another name for the result.")
    if not files:
        raise RainbowError("There is no file to read in the folders given.")
    return files


def _is_same_file(status: os.stat_result, path: Path) -> bool:
    with contextlib.suppress(OSError):
        return os.path.samestat(status, path.stat())
    return False
