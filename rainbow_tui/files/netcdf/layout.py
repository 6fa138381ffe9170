"""Read what one NetCDF file says of its variables, without their values."""

import itertools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.netcdf.datasets import INHERITED, attribute_text, list_groups, open_undecoded
from rainbow_tui.files.netcdf.places import Places, dimension_labels, read_places
from rainbow_tui.files.netcdf.times import TimeAxis, read_time_axis, time_variable
from rainbow_tui.files.read_options import MAX_STEPS

if TYPE_CHECKING:
    from xarray import Dataset, Variable

VariableAttributes = Mapping[str, str]
"""The attributes that describe a variable, as text."""

_DESCRIBING = ("standard_name", "long_name", "units", "cell_methods", "GRIB_stepType")
_MOST_LAYERS = 10_000
_MOST_PLACES = 200_000_000


@frozen(eq=False)
class FileLayout:
    """The attributes, times, places and chunks of one variable in one NetCDF file."""

    path: Path
    attributes: VariableAttributes
    time_axis: TimeAxis
    places: Places
    layers: Mapping[str, Mapping[str, int]]
    """The members of an ensemble, the levels and the like, by name. It is empty if there is only one."""
    chunk_shape: tuple[int, ...]
    """The steps, and the cells along each dimension of space, that are stored together."""


def read_data_variables(path: Path) -> dict[str, VariableAttributes]:
    """Return the attributes of a file's data variables: those at its root, or else those in its groups."""
    return _read_group_variables(path, "") or {
        name: attributes
        for group in list_groups(path)
        for name, attributes in _read_group_variables(path, group).items()
    }


def _read_group_variables(path: Path, group: str) -> dict[str, VariableAttributes]:
    """Return the attributes of each variable that varies with time and is not a bound, flag or coordinate."""
    with open_undecoded(path, group) as dataset:
        every = dataset.variables.values()
        if any({"sample_dimension", "instance_dimension"} & variable.attrs.keys() for variable in every):
            raise RainbowError(
                "Its stations follow one another in a ragged array. Give them a shared time axis."
            )
        helpers = {"expver", *dataset.dims}
        for variable, role in itertools.product(every, ("bounds", "coordinates", "ancillary_variables")):
            helpers.update(attribute_text(variable, role).split())
        return {
            f"{group}{name}": _read_attributes(dataset, str(name))
            for name, variable in dataset.variables.items()
            if name not in helpers
            and not variable.encoding.get(INHERITED)
            and variable.dtype.kind in "iuf"
            and " since " not in attribute_text(variable, "units")
            and not str(name).endswith(("_bnds", "_bounds"))
            and time_variable(dataset, str(name)) not in (None, name)
        }


def read_layout(path: Path, name: str) -> FileLayout:
    """Read the attributes, times, places and chunks of one variable in a NetCDF file."""
    with open_undecoded(path, name) as dataset:
        if name not in dataset.variables or (time := time_variable(dataset, name)) is None:
            raise RainbowError(f"{path.name} has no variable {name} that runs along time.")
        variable = dataset.variables[name]
        valid = dataset.variables.get("valid_time")
        if valid is not None and valid.ndim > 1:
            raise RainbowError("It holds forecasts, by run and by step. Give it one time axis first.")
        check_limit(dataset.variables[time].size, MAX_STEPS, "time steps")
        time_axis = read_time_axis(dataset, time)
        others = tuple(str(each) for each in variable.dims if each != time_axis.dimension)
        check_limit(math.prod(dataset.sizes[each] for each in others), _MOST_PLACES, "cells")
        places = read_places(dataset, others)
        rest = [
            each for each in others if each not in (*places.dimensions, "expver") and dataset.sizes[each] > 1
        ]
        chunk, layers = _chunk_shape(variable, time_axis.dimension, places), _name_layers(dataset, rest)
        attributes = _read_attributes(dataset, name)
        # `cell_methods` may call time by the name of its dimension.
        methods = f" {attributes.get('cell_methods', '')}".replace(f" {time_axis.dimension}:", " time:")
        attributes["cell_methods"] = methods.strip()
        # The Climate Data Store leaves this mark on the days that it has made from hours.
        if shift := attribute_text(dataset.variables[time], "time_shift"):
            attributes["time_shift"] = shift
        return FileLayout(path, attributes, time_axis, places, layers, chunk)


def _chunk_shape(variable: "Variable", time: str, places: Places) -> tuple[int, ...]:
    """Return how many time steps, and how many cells along each dimension, the file stores together."""
    if sizes := variable.encoding.get("chunksizes"):
        steps, *sides = (int(sizes[axis]) for axis in variable.get_axis_num((time, *places.dimensions)))
        return min(steps, variable.sizes[time]), *sides
    # Without chunks, a cell's steps lie together only if time is not the slowest axis.
    time_index, *others = variable.get_axis_num((time, *places.dimensions))
    return 1 if time_index < min(others, default=0) else max(variable.sizes[time], 1), *[1] * len(others)


def _read_attributes(dataset: "Dataset", name: str) -> dict[str, str]:
    """Return the attributes that name a variable and give its unit, as printable text."""
    texts = {attribute: attribute_text(dataset.variables[name], attribute)[:200] for attribute in _DESCRIBING}
    return {attribute: "".join(filter(str.isprintable, text)) for attribute, text in texts.items() if text}


def _name_layers(dataset: "Dataset", dimensions: list[str]) -> dict[str, dict[str, int]]:
    """Name each combination of ensemble member, level and the like, and give its index in each dimension."""
    check_limit(math.prod(dataset.sizes[name] for name in dimensions), _MOST_LAYERS, "layers")
    labels = {name: dimension_labels(dataset, name) for name in dimensions}
    choices = [[(name, at, label) for at, label in enumerate(labels[name])] for name in dimensions]
    return {
        ", ".join(f"{name} {label}" for name, _, label in chosen): {name: at for name, at, _ in chosen}
        for chosen in itertools.product(*choices)
        if chosen
    }
