"""Declare the command that analyses every cell of NetCDF files into one NetCDF file."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from rainbow_tui.analyses.declaration import TaskSpec, TaskSummary
from rainbow_tui.analyses.grid.pages import grid_json, grid_summary_page
from rainbow_tui.analyses.grid.planning import plan_grid
from rainbow_tui.analyses.grid.run import run_grid
from rainbow_tui.engine.errors import Progress
from rainbow_tui.inputs.command_line import command_text
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option, OptionValues, PathName, option_words, parse_options
from rainbow_tui.options.reading import NOTATION, PARTS
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.options.store import OptionStore
from rainbow_tui.options.value_types import ValueType
from rainbow_tui.options.workers import WORKER_OPTIONS
from rainbow_tui.views.json_output import to_json_types

_FOR_ONE_PLACE_OR_TABLES = ("at", "station", "keep_flagged", "absent", "date_order", "decimal")
_RESAMPLES = "Simulated records behind a named model's interval in each cell, which is slow. 0: no interval."


def grid(
    paths: PathName | Iterable[PathName],
    output: PathName,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> dict[str, Any]:
    """Write the design values of every cell of `paths` (NetCDF files or patterns) to `output`.

    The keywords are the flags of `rainbow grid`, and the result is its JSON. `executor` and `progress`
    are as for `batch`.
    """
    names = [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    values = parse_options(SPEC.options, options | {"output": output})
    summary, _ = _run_grid_command(names, values, progress, executor)
    return dict(to_json_types(summary.data))


def _run_grid_command(
    paths: Sequence[str], values: OptionValues, progress: Progress | None, executor: Executor | None = None
) -> tuple[TaskSummary, str]:
    # Where the work is done changes no digit, so the command leaves it out.
    flags = option_words([option for option in SPEC.options if option not in WORKER_OPTIONS], values)
    command = command_text(["rainbow", "grid", *paths, *flags])
    plan = plan_grid(paths, OptionStore(values))
    summary = run_grid(plan, values, command, executor, progress)
    return TaskSummary(grid_summary_page(summary), grid_json(summary, command)), f"Wrote {plan.output}."


SPEC = TaskSpec(
    name="grid",
    example="rainbow grid synthetic-grid --return-periods 10,100 -o design.nc --figures map.png",
    groups={
        "grid": [Option("output", "", ValueType("OUT.nc"), "The NetCDF file to write."), *WORKER_OPTIONS],
        "model": model_options("recommended, as in `design`"),
        "estimates": [
            replace(each, help=_RESAMPLES) if each.name == "resamples" else each for each in REQUEST
        ],
        "selection": SELECTION,
        "reading": [option for option in (*PARTS, *NOTATION) if option.name not in _FOR_ONE_PLACE_OR_TABLES],
        "yearly series from a dated record": DERIVATION,
    },
    main_options=("output", "return_periods", "statistic", "workers", "figures"),
    reads="network",
    paths_help="NetCDF files that make one record, or a pattern of them.",
    prints_summary=True,
    function=grid,
    run=_run_grid_command,
    interrupted=lambda values: f"Interrupted. {values['output']} was not written.",
)
