"""Declare the command that analyses every station of a network into one CSV file."""

from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from rainbow_tui.analyses.batch.run import BatchSummary, run_batch
from rainbow_tui.analyses.declaration import YEARLY_INPUT, TaskSpec
from rainbow_tui.analyses.flood.options import FLOOD_METHOD_OPTIONS
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.messages import count_with_noun, remedy
from rainbow_tui.inputs.in_memory import batch_paths
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.options.option import Option, OptionValues, PathName, parse_options
from rainbow_tui.options.value_types import ValueType, switch_type
from rainbow_tui.options.workers import WORKER_OPTIONS


def batch(
    paths: Any,
    output: PathName,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> BatchSummary:
    """Analyse every station in `paths` (files, folders, patterns or a DataFrame) into `output`.

    The keywords are the flags of `rainbow batch`. `executor` may be any executor whose workers can read
    the files; it is left running, and `workers` then says how many to keep busy. `progress` is called
    with the share done. Called again after an interruption, it carries on where it stopped.
    """
    values = parse_options(SPEC.options, options | {"output": output})
    return run_batch(batch_paths(paths, Path(output)), values, executor, progress)


def _run_batch_command(paths: Sequence[str], values: OptionValues, progress: Progress | None) -> list[str]:
    done, output = run_batch(paths, values, progress=progress), values["output"]
    if done.failed == done.stations:
        raise RainbowError(f"No station gave a result. The column `failure` of {output} says why.")
    kept = f", {done.kept:,} of them kept from an earlier run" if done.kept else ""
    lines = [f"Wrote {count_with_noun(done.stations, 'station')} to {output}{kept}."]
    if done.failed:
        lines.append(f"warning: {done.failed:,} gave no result. The column `failure` says why.")
    return lines


def _message_after_interrupt(values: OptionValues) -> str:
    afresh = f", without {remedy('overwrite')}," if "overwrite" in values else ""
    return f"Interrupted. Run the same command again{afresh} to carry on."


SPEC = TaskSpec(
    name="batch",
    example="rainbow batch uccle nile bombay-total --return-periods 10,100 -o stations.csv",
    groups={
        "batch": [
            Option("output", "", ValueType("OUT.csv"), "The file to write. An unfinished one is resumed."),
            Option("recommended", "", switch_type(), "Give each station the answer of `design`."),
            Option("flood", "", switch_type(), "Give each station the answer of `flood`."),
            *WORKER_OPTIONS,
            Option("overwrite", "", switch_type(), "Start afresh, replacing whatever OUT.csv holds."),
        ],
        "model": MODEL,
        "floods": FLOOD_METHOD_OPTIONS,
        "estimates": REQUEST,
        **YEARLY_INPUT,
    },
    main_options=("output", "recommended", "return_periods", "statistic", "workers"),
    reads="network",
    function=batch,
    run=_run_batch_command,
    interrupted=_message_after_interrupt,
)
