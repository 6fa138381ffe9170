"""Settle, or refuse, all that can be decided about a grid before any cell is read."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from rainbow_tui.analyses.grid.compute import CellSettings
from rainbow_tui.analyses.grid.yearly_values import GridSource
from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES, derive_series, year_rule_for
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import RECOMMENDED, Model, Settings
from rainbow_tui.engine.yearly.selection import Sample, select_sample
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import real_path
from rainbow_tui.files.importing.load import derive_yearly_series
from rainbow_tui.files.netcdf.cube import Cube
from rainbow_tui.files.netcdf.datasets import open_undecoded
from rainbow_tui.files.netcdf.names import expand_pattern, is_netcdf_file
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
from rainbow_tui.files.netcdf.places import Places
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.name_matching import prefix_errors
from rainbow_tui.inputs.opening import locate_file_or_sample
from rainbow_tui.options.store import OptionStore

PROGRAM = "rainbow-tui"
"""The attribute `source` of every output file starts with this."""
_FEWEST_YEARS = 4


@frozen(eq=False)
class GridPlan:
    """What is to be read, fitted and written for a grid, as decided before any cell is read."""

    name: str
    output: Path
    places: Places
    source: GridSource
    settings: CellSettings
    sample: Sample
    """The sample of a cell with no gaps of its own. Its years count, but its values mean nothing."""
    notes: tuple[str, ...]
    warnings: tuple[Notice, ...]
    reading: ReadOptions
    """These record which of them have been used, as the cells are read."""


def plan_grid(paths: Sequence[str], options: OptionStore) -> GridPlan:
    """Read the headers of a grid's files, and decide which variable, years and model to use."""
    output = Path(options["output"])
    files = _find_input_files(paths, output)
    name = Path(paths[0]).name if len(paths) == 1 else f"{files[0].name} to {files[-1].name}"
    settings = options.override(Settings(model=Model(RECOMMENDED)))
    reading, derivation = options.reading.recording_uses(), options.derivation
    with prefix_errors(name):
        file = NetcdfFile(name, files, reading.sheet)
        variable = file.choose_variable(reading)
        cube, places = file.open_cube(variable, reading), file.places_of(variable)
        cube.check_year_start(derivation.year_start)
        content = _gapless_cell(cube)
        if isinstance(content, Record):
            series, rule = derive_series(content, derivation), year_rule_for(content, derivation)
        else:
            series, rule = derive_yearly_series(content, derivation), None
            if series.statistic:
                description = f"{variable}: yearly {STATISTIC_NAMES[series.statistic]}"
                series = replace(series, description=description)
        cell_settings = CellSettings.from_settings(series, settings)
    sample = select_sample(series, settings.selection)
    if len(sample.years) < _FEWEST_YEARS:
        raise RainbowError(
            f"{name} gives {len(sample.years)} usable years, and a fit needs at least {_FEWEST_YEARS}. "
            "Name all the files of the record, and check the period."
        )
    notes = file.source_notes(variable, reading, "", content, series.notes)
    source = GridSource(cube, rule, np.isin(series.years, sample.years))
    warnings = (*sample.warnings, *options.unused_model_option_warnings(cell_settings.model))
    return GridPlan(name, output, places, source, cell_settings, sample, notes, warnings, reading)


def _find_input_files(paths: Sequence[str], output: Path) -> list[Path]:
    """List the NetCDF files to read, without an earlier result, and refuse an output that replaces data."""
    if output.suffix.lower() not in (".nc", ".nc4"):
        raise RainbowError(f"The result is NetCDF, so it cannot be called {output}. End the name in .nc.")
    if is_netcdf_file(output) and not _is_design_file(output):
        raise RainbowError(f"{output} holds other data. Choose another name for the result.")
    inputs: dict[Path, Path] = {}
    for pattern in (locate_file_or_sample(Path(path)) for path in paths):
        if not (matches := expand_pattern(pattern)):
            raise RainbowError(f"There is no file {pattern}.")
        for path in matches:
            if not is_netcdf_file(path):
                advice = "Name its files, as in 'folder/*.nc'." if path.is_dir() else "For tables, use batch."
                raise RainbowError(f"{path} is not a NetCDF file. {advice}")
            inputs.setdefault(real_path(path), path)
    inputs.pop(real_path(output), None)
    if not inputs:
        raise RainbowError(f"{output} is the file being read. Choose another name for the result.")
    return list(inputs.values())


def _is_design_file(path: Path) -> bool:
    """Return whether a file is NetCDF that this program wrote."""
    with contextlib.suppress(RainbowError), open_undecoded(path) as dataset:
        return str(dataset.attrs.get("source")).startswith(PROGRAM)
    return False


def _gapless_cell(cube: Cube) -> Record | Series:
    """Return the record of a made-up cell that has the value 1 at every time in the files."""
    stored = np.full((cube.stored.size, 1), np.nan)
    for part in cube.parts:
        stored[part.positions] = 1.0
    values = replace(cube, running="no").to_step_values(stored, 0)
    return cube.to_record_or_series(values[:, 0], cube.variable)
