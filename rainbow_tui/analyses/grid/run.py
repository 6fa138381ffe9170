"""Every cell of NetCDF files, through the workers and into one file."""

import contextlib
import itertools
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from functools import partial
from pathlib import Path

import numpy as np

from rainbow_tui.analyses.grid.compute import CellValues, fit_cells
from rainbow_tui.analyses.grid.netcdf_output import SOURCE, design_file
from rainbow_tui.analyses.grid.pages import grid_warnings
from rainbow_tui.analyses.grid.planning import GridPlan, find_grids, plan_grid
from rainbow_tui.analyses.grid.summary import GridResult, Tally
from rainbow_tui.analyses.grid.yearly_values import Yearly, derive_tile
from rainbow_tui.engine.checks.subject import SampleToCheck
from rainbow_tui.engine.checks.time_step import time_step_notices
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import RECOMMENDED, Model, Settings
from rainbow_tui.files.netcdf.places import point_text
from rainbow_tui.files.netcdf.tiles import cells_in, tile_shape, tiles_of
from rainbow_tui.files.tables.naming import errors_in
from rainbow_tui.options.derivation import derivation_of
from rainbow_tui.options.option import OptionValues
from rainbow_tui.options.overrides import OPTIONS, override, unused_model_option_warnings
from rainbow_tui.options.reading import reading_of
from rainbow_tui.parallel.workers import Workers, chosen_workers
from rainbow_tui.version import __version__

# Cells in a task, so that each takes a few tenths of a second. The cores must not decide this, nor any digit.
_RECOMMENDED_CELLS, _SIMULATED_CELLS, _PLAIN_CELLS = 128, 16, 4096


def run_grid(
    paths: Sequence[str],
    values: OptionValues,
    command: str,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> GridResult:
    output = Path(values["output"])
    files = find_grids(paths, output)
    given = {name: values[name] for name in OPTIONS if name in values}
    settings = override(Settings(model=Model(RECOMMENDED)), **given)
    name = Path(paths[0]).name if len(paths) == 1 else f"{files[0].name} to {files[-1].name}"
    plan = plan_grid(name, files, reading_of(values), derivation_of(values), settings)
    sample, question, space, notes = plan.sample, plan.question, plan.space, plan.notes
    description, unit = sample.series.description, sample.series.unit
    period = sample.years[0], sample.years[-1]
    tally, cell_warnings = Tally(question, space.shape), dict[str, Notice]()
    try:
        with (
            chosen_workers(values, executor) as pool,
            contextlib.closing(_tiles(pool, plan, progress)) as tiles,
        ):
            # Workers are forked with the first task, and must not inherit an open file.
            first = next(tiles)
            with design_file(output, (files[0], plan.deriving.cube.variable), space, question, unit) as file:
                for yearly, results in itertools.chain([first], tiles):
                    file.write(yearly.tile, results)
                    tally.add(yearly.tile, results)
                    for warning in yearly.warnings:
                        cell_warnings.setdefault(warning.code, _located(warning, plan, yearly))
                if not tally.fitted:
                    raise RainbowError(f"No cell of {name} can be fitted. To see why, give one to design.")
                warnings = gravest_first(
                    (
                        *grid_warnings(question, tally),
                        *time_step_notices(SampleToCheck(sample)),
                        *cell_warnings.values(),
                        *sample.warnings,
                        *unused_model_option_warnings(given, question.model),
                    )
                )
                file.describe(
                    title=f"Design values of {description}",
                    source=f"{SOURCE} {__version__}, {model_label(question.model)}",
                    history=command,
                    command=command,
                    period=f"{period[0]}-{period[1]}",
                    comment=" ".join(notes),
                    warnings=" ".join(warnings),
                )
    except BrokenExecutor as error:
        raise RainbowError(
            f"A worker died, perhaps for want of memory, and {output} was not written. Try fewer workers."
        ) from error
    drawn_cells = (slice(None, None, tally.stride),) * len(space.shape)
    places = tuple(axis[drawn_cells] for axis in space.coordinates)
    return GridResult(
        str(output), command, description, unit, period, question, tally, places, notes, warnings
    )


def _tiles(
    pool: Workers, plan: GridPlan, progress: Progress | None
) -> Generator[tuple[Yearly, CellValues], None, None]:
    """In order. Tiles are cut to suit the files, and their fits to suit the workers."""
    deriving, question = plan.deriving, plan.question
    size = _RECOMMENDED_CELLS if question.kind else _SIMULATED_CELLS if question.has_limits else _PLAIN_CELLS
    steps_together = deriving.rule.run_length if deriving.rule else deriving.cube.stored.size
    tiles = tiles_of(deriving.cube, plan.space.shape, steps_together)
    waiting: deque[Yearly] = deque()

    def split_into_tasks(derived: Iterator[Yearly]) -> Iterator[Array]:
        for yearly in derived:
            waiting.append(yearly)
            yield from (yearly.values[:, at : at + size] for at in range(0, cells_in(yearly.tile), size))

    done, parts = 0, []
    with (
        errors_in(plan.name),
        contextlib.closing(pool.map(partial(derive_tile, deriving), tiles, 1)) as derived,
        contextlib.closing(pool.map(partial(fit_cells, question), split_into_tasks(derived), 1)) as fitted,
    ):
        for part in fitted:
            parts.append(part)
            done += part.years.size
            if progress:
                progress(done / plan.space.size)
            if len(parts) * size >= cells_in(waiting[0].tile):
                results = CellValues(*(np.concatenate(each, -1) for each in zip(*parts, strict=True)))
                yield waiting.popleft(), results
                parts = []


def _located(warning: Notice, plan: GridPlan, yearly: Yearly) -> Notice:
    within = np.unravel_index(yearly.witness, tile_shape(yearly.tile))
    index = tuple(side.start + int(at) for side, at in zip(yearly.tile, within, strict=True))
    point = plan.space.point(index)
    if not (point and yearly.tile):
        return warning
    return warning.retold("At {point}, for one: {text}", point=point_text(point), text=warning)
