"""All that can be settled, or refused, before any cell is read."""

import glob
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rainbow_tui.analyses.grid.compute import CellRequest
from rainbow_tui.analyses.grid.deriving import Deriving
from rainbow_tui.analyses.grid.output import is_design_file
from rainbow_tui.analyses.grid.years import YearRule
from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES, derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import step_label
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import real_path
from rainbow_tui.files.importing.load import series_from
from rainbow_tui.files.netcdf.cube import Cube
from rainbow_tui.files.netcdf.names import has_signature
from rainbow_tui.files.netcdf.netcdf_file import CELL_NOTE, NetcdfFile
from rainbow_tui.files.netcdf.places import Space
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.naming import errors_in
from rainbow_tui.inputs.opening import locate

_FEWEST_YEARS = 4


@dataclass(frozen=True, eq=False)
class GridPlan:
    name: str
    space: Space
    deriving: Deriving
    question: CellRequest
    series: Series
    """That of a cell with no gaps of its own. Its values mean nothing."""
    years: tuple[int, ...]
    """Those that such a cell uses."""


def find_grids(paths: Sequence[str], output: Path) -> list[Path]:
    """A pattern may take in the result of an earlier run, which is no input. Data are never replaced."""
    if output.suffix.lower() not in (".nc", ".nc4"):
        raise RainbowError(f"The result is NetCDF, so it cannot be called {output}. End the name in .nc.")
    if has_signature(output) and not is_design_file(output):
        raise RainbowError(f"{output} holds other data. Choose another name for the result.")
    found: dict[Path, Path] = {}
    for name in (str(locate(Path(path))) for path in paths):
        matches = [name] if os.path.lexists(name) else sorted(glob.glob(name))  # noqa: PTH207
        if not matches:
            raise RainbowError(f"There is no file {name}.")
        for path in map(Path, matches):
            if not has_signature(path):
                advice = "Name its files, as in 'folder/*.nc'." if path.is_dir() else "For tables, use batch."
                raise RainbowError(f"{path} is not a NetCDF file. {advice}")
            found.setdefault(real_path(path), path)
    found.pop(real_path(output), None)
    if not found:
        raise RainbowError(f"{output} is the file being read. Choose another name for the result.")
    return list(found.values())


def plan_grid(
    name: str, files: Sequence[Path], reading: ReadOptions, derivation: Derivation, settings: Settings
) -> GridPlan:
    with errors_in(name):
        file = NetcdfFile(name, files, reading.sheet)
        variable = file.variable(reading)
        cube, space = file.cube(variable, reading), file.space(variable)
        content, rule = _ideal(cube), None
        if isinstance(content, Record):
            derived = derive_with_gaps(content, derivation)
            if derived.problem:
                raise derived.problem
            series, rule = derived.series, YearRule.of(content, derivation, derived.limit)
            span = f"{step_label(content.step)}, {content.span}"
        elif (derivation.year_start or 1) > 1:
            raise RainbowError("It holds one value a year, so the year cannot start in another month.")
        else:
            series, span = series_from(content, derivation), "yearly"
            if series.statistic:
                series = replace(
                    series, description=f"{variable}: yearly {STATISTIC_NAMES[series.statistic]}"
                )
        question = CellRequest.of(series, settings)
    sample = select(series, settings.selection)
    if len(sample.years) < _FEWEST_YEARS:
        raise RainbowError(
            f"{name} gives {len(sample.years)} usable years, and a fit needs at least {_FEWEST_YEARS}. "
            "Name all the files of the record, and check the period."
        )
    notes = (file.note(variable, reading, "", span), *series.notes, *[CELL_NOTE] * (len(space.shape) == 2))
    series = replace(series, notes=notes, warnings=sample.warnings)
    selected = np.isin(series.years, sample.years)
    return GridPlan(name, space, Deriving(cube, derivation, rule, selected), question, series, sample.years)


def _ideal(cube: Cube) -> Record | Series:
    """A cell with the same value at every time that the files have."""
    stored = np.full((cube.stored.size, 1), np.nan)
    for part in cube.parts:
        stored[part.positions] = 1.0
    return cube.content(replace(cube, running="no").finished(stored, 0)[:, 0], cube.variable)
