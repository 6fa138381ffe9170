"""All that can be settled, or refused, before any cell is read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rainbow_tui.analyses.grid.compute import CellRequest
from rainbow_tui.analyses.grid.netcdf_output import is_design_file
from rainbow_tui.analyses.grid.yearly_values import Deriving
from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES, derive, year_rule_for
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import real_path
from rainbow_tui.files.importing.load import series_from
from rainbow_tui.files.netcdf.cube import Cube
from rainbow_tui.files.netcdf.names import expand_pattern, has_signature
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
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
    sample: Sample
    """The sample of a cell with no gaps of its own. It gives the years in use, but its values mean nothing."""
    notes: tuple[str, ...]


def find_grids(paths: Sequence[str], output: Path) -> list[Path]:
    """A pattern may take in the result of an earlier run, which is no input. Data are never replaced."""
    if output.suffix.lower() not in (".nc", ".nc4"):
        raise RainbowError(f"The result is NetCDF, so it cannot be called {output}. End the name in .nc.")
    if has_signature(output) and not is_design_file(output):
        raise RainbowError(f"{output} holds other data. Choose another name for the result.")
    found: dict[Path, Path] = {}
    for pattern in (locate(Path(path)) for path in paths):
        if not (matches := expand_pattern(pattern)):
            raise RainbowError(f"There is no file {pattern}.")
        for path in matches:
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
        cube.check_year_start(derivation.year_start)
        content = _ideal(cube)
        if isinstance(content, Record):
            series, rule = derive(content, derivation), year_rule_for(content, derivation)
        else:
            series, rule = series_from(content, derivation), None
            if series.statistic:
                description = f"{variable}: yearly {STATISTIC_NAMES[series.statistic]}"
                series = replace(series, description=description)
        question = CellRequest.of(series, settings)
    sample = select(series, settings.selection)
    if len(sample.years) < _FEWEST_YEARS:
        raise RainbowError(
            f"{name} gives {len(sample.years)} usable years, and a fit needs at least {_FEWEST_YEARS}. "
            "Name all the files of the record, and check the period."
        )
    notes = file.source_notes(variable, reading, "", content, series.notes)
    deriving = Deriving(cube, rule, np.isin(series.years, sample.years))
    return GridPlan(name, space, deriving, question, sample, notes)


def _ideal(cube: Cube) -> Record | Series:
    """A cell with the same value at every time that the files have."""
    stored = np.full((cube.stored.size, 1), np.nan)
    for part in cube.parts:
        stored[part.positions] = 1.0
    return cube.content(replace(cube, running="no").finished(stored, 0)[:, 0], cube.variable)
