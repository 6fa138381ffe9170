"""Analysing a network of stations."""

import contextlib
import os
from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import BrokenExecutor, Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rainbow_tui.analyses.batch.output import ResumePoint, Writer, claimed, is_batch_output, resume_position
from rainbow_tui.analyses.batch.stations import BatchPlan, Outcome, analyse_station, read_stations
from rainbow_tui.analyses.flood.options import METHOD, flood_settings_of
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.frequency.choices import model_refusal, resolve
from rainbow_tui.engine.messages import joined, remedy
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.inputs.file_search import find_files, located
from rainbow_tui.options.derivation import derivation_of
from rainbow_tui.options.model import MODEL
from rainbow_tui.options.option import OptionValues, refuse_both
from rainbow_tui.options.overrides import OPTIONS, override
from rainbow_tui.options.reading import reading_of
from rainbow_tui.parallel.workers import Workers, chosen_workers

# Sending a task costs the parent about as much as a small file takes to read, so they travel together.
_MOST_PER_TASK = 8
_STATIONS_PER_TASK = 4

Name = str | os.PathLike[str]


@dataclass(frozen=True)
class BatchSummary:
    stations: int
    """In the output, with those that failed and those that were kept."""
    failed: int
    kept: int
    """From an earlier run."""


def run_batch(
    paths: Iterable[Name],
    values: OptionValues,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> BatchSummary:
    output = values["output"]
    if Path(output).suffix.lower() != ".csv":
        raise RainbowError(
            f"A batch writes a CSV file, so it cannot be called {output}. End the name in .csv."
        )
    plan, output = _plan(values), Path(output)
    files = _without(output, find_files(paths))
    with chosen_workers(values, executor) as pool, claimed(output) as file:
        start = ResumePoint() if "overwrite" in values else resume_position(output, plan.digest, files)
        writer = Writer(output, file, plan.digest, start)
        try:
            with contextlib.closing(_outcomes(pool, plan, files, start)) as outcomes:
                for outcome in outcomes:
                    writer.write(outcome)
                    if progress:
                        at = writer.position
                        progress((at.file + at.station / outcome.place.count) / len(files))
        except BrokenExecutor as error:
            raise RainbowError(
                f"A worker died at or soon after {files[min(writer.position.file, len(files) - 1)]}, perhaps "
                f"for want of memory. {output} holds {writer.position.stations:,} stations so far: run the "
                "same batch again to carry on, with fewer workers if need be."
            ) from error
    return BatchSummary(writer.position.stations, writer.position.failed, start.stations)


def _outcomes(
    pool: Workers, plan: BatchPlan, files: Sequence[str], start: ResumePoint
) -> Generator[Outcome, None, None]:
    per_task = min(_MOST_PER_TASK, 1 + len(files) // (16 * pool.count))
    read = pool.map(partial(read_stations, plan), ((n, located(n)) for n in files[start.file :]), per_task)
    stations = (
        station
        for found in read
        for station in found
        if not (
            station.place.file == files[start.file]
            and station.place.index < start.station < station.place.count
        )
    )
    with contextlib.closing(read):
        yield from pool.map(partial(analyse_station, plan), stations, _STATIONS_PER_TASK)


def _plan(values: OptionValues) -> BatchPlan:
    """What would fail for every station is refused before any is read."""
    given, recommended = {name: values[name] for name in OPTIONS if name in values}, "recommended" in values
    settings = override(Settings(), **given)
    if recommended and given.keys() & {"distribution", "method", "transform"}:
        raise RainbowError(
            remedy("recommended")
            + " chooses the model itself: leave out "
            + joined(", ", map(remedy, ("distribution", "method", "transform")))
            + "."
        )
    if settings.model.distribution and (reason := model_refusal(resolve(settings.model, Series(0, ())))):
        raise RainbowError(reason)
    return BatchPlan(
        reading_of(values),
        derivation_of(values),
        tuple(sorted(given.items())),
        recommended,
        "no_stored_settings" in values,
        _flood(values),
    )


def _flood(values: OptionValues) -> FloodSettings | None:
    if "flood" in values:
        for name in ("recommended", "tail", "nil", "resamples", *(option.name for option in MODEL)):
            refuse_both(values, "flood", name)
        return flood_settings_of(values)
    if idle := [option.name for option in METHOD if option.name in values]:
        raise RainbowError(remedy(idle[0]) + " needs " + remedy("flood") + ".")
    return None


def _without(output: Path, found: list[str]) -> list[str]:
    """The result of an earlier run is no station, and a station's file is never overwritten."""
    files = found
    with file_errors("write", output):
        if output.is_file():
            own = output.stat()
            files = [name for name in found if not _is_same(own, located(name))]
    if len(files) < len(found) and not is_batch_output(output):
        raise RainbowError(f"{output} is among the files to be read. Choose another name for the result.")
    if not files:
        raise RainbowError("There is no file to read in the folders given.")
    return files


def _is_same(status: os.stat_result, path: Path) -> bool:
    try:
        return os.path.samestat(status, path.stat())
    except OSError:
        return False
