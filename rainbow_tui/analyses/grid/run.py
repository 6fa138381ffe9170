"""Send every cell of NetCDF files through the workers, and write their design values to one file."""

import contextlib
import itertools
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from functools import partial
from pathlib import Path

import numpy as np

from rainbow_tui.analyses.grid.compute import CellResults, fit_cells
from rainbow_tui.analyses.grid.netcdf_output import SOURCE, create_design_file
from rainbow_tui.analyses.grid.pages import grid_warnings
from rainbow_tui.analyses.grid.planning import GridPlan, find_input_files, plan_grid
from rainbow_tui.analyses.grid.summary import GridResult, GridTally
from rainbow_tui.analyses.grid.yearly_values import YearlyTile, read_yearly_tile
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.time_step import time_step_notices
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import RECOMMENDED, Model, Settings
from rainbow_tui.files.netcdf.places import point_text
from rainbow_tui.files.netcdf.tiles import count_cells, split_into_tiles, tile_shape
from rainbow_tui.files.tables.name_matching import prefix_errors
from rainbow_tui.options.store import OptionStore
from rainbow_tui.parallel.workers import WorkerPool, open_worker_pool
from rainbow_tui.version import __version__

# A task of so many cells takes a few tenths of a second. The cores must not decide this, nor any digit.
_RECOMMENDED_CELLS, _SIMULATED_CELLS, _PLAIN_CELLS = 128, 16, 4096


def run_grid(
    paths: Sequence[str],
    values: OptionStore,
    command: str,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> GridResult:
    """Compute the design values of every cell, write them to the output file, and return a summary."""
    output = Path(values["output"])
    files = find_input_files(paths, output)
    settings = values.override(Settings(model=Model(RECOMMENDED)))
    name = Path(paths[0]).name if len(paths) == 1 else f"{files[0].name} to {files[-1].name}"
    plan = plan_grid(name, files, values.reading, values.derivation, settings)
    sample, question, space, notes = plan.sample, plan.cell_request, plan.places, plan.notes
    description, unit = sample.series.description, sample.series.unit
    period = sample.years[0], sample.years[-1]
    tally, cell_warnings = GridTally(question, space.shape), dict[str, Notice]()
    try:
        with (
            open_worker_pool(values, executor) as pool,
            contextlib.closing(_fit_tiles(pool, plan, progress)) as tiles,
        ):
            # Workers are forked with the first task, and must not inherit an open file.
            first = next(tiles)
            like = files[0], plan.source.cube.variable
            with create_design_file(output, like, space, question, unit) as file:
                for yearly, results in itertools.chain([first], tiles):
                    file.write_tile(yearly.tile, results)
                    tally.add_tile(yearly.tile, results)
                    for warning in yearly.warnings:
                        cell_warnings.setdefault(warning.code, _with_cell_location(warning, plan, yearly))
                if not tally.fitted:
                    raise RainbowError(f"No cell of {name} can be fitted. To see why, give one to design.")
                warnings = gravest_first(
                    (
                        *grid_warnings(question, tally),
                        *time_step_notices(SampleToCheck(sample)),
                        *cell_warnings.values(),
                        *sample.warnings,
                        *values.unused_model_option_warnings(question.model),
                    )
                )
                file.set_attributes(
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


def _fit_tiles(
    pool: WorkerPool, plan: GridPlan, progress: Progress | None
) -> Generator[tuple[YearlyTile, CellResults], None, None]:
    """Yield each tile's yearly values and fits in order. Tiles suit the files, and tasks suit the workers."""
    source, question = plan.source, plan.cell_request
    size = _RECOMMENDED_CELLS if question.kind else _SIMULATED_CELLS if question.has_limits else _PLAIN_CELLS
    steps_together = source.rule.run_length if source.rule else source.cube.stored.size
    tiles = split_into_tiles(source.cube, plan.places.shape, steps_together)
    waiting: deque[YearlyTile] = deque()

    def split_into_tasks(derived: Iterator[YearlyTile]) -> Iterator[Array]:
        for yearly in derived:
            waiting.append(yearly)
            yield from (yearly.values[:, at : at + size] for at in range(0, count_cells(yearly.tile), size))

    done, parts = 0, []
    with (
        prefix_errors(plan.name),
        contextlib.closing(pool.map(partial(read_yearly_tile, source), tiles, 1)) as derived,
        contextlib.closing(pool.map(partial(fit_cells, question), split_into_tasks(derived), 1)) as fitted,
    ):
        for part in fitted:
            parts.append(part)
            done += part.years.size
            if progress:
                progress(done / plan.places.count)
            if len(parts) * size >= count_cells(waiting[0].tile):
                results = CellResults(*(np.concatenate(each, -1) for each in zip(*parts, strict=True)))
                yield waiting.popleft(), results
                parts = []


def _with_cell_location(warning: Notice, plan: GridPlan, yearly: YearlyTile) -> Notice:
    """Start a warning about one cell with that cell's latitude and longitude, if they are known."""
    within = np.unravel_index(yearly.inspected_cell, tile_shape(yearly.tile))
    index = tuple(side.start + int(at) for side, at in zip(yearly.tile, within, strict=True))
    point = plan.places.point_at(index)
    if not (point and yearly.tile):
        return warning
    return warning.with_wording("At {point}, for one: {text}", point=point_text(point), text=warning)
