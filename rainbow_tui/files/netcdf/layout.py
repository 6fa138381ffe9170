"""What one file says of its variables, without their values."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.netcdf.datasets import opened, text_of
from rainbow_tui.files.netcdf.places import Space, labels, space_of
from rainbow_tui.files.netcdf.times import TimeAxis, stamps_of, time_variable
from rainbow_tui.files.read_options import MAX_STEPS

if TYPE_CHECKING:
    from xarray import Dataset, Variable

About = Mapping[str, str]
"""A variable's attributes, as text."""

_DESCRIBING = ("standard_name", "long_name", "units", "cell_methods", "GRIB_stepType")
_MOST_LAYERS = 10_000
_MOST_PLACES = 200_000_000


@dataclass(frozen=True, eq=False)
class FileLayout:
    path: Path
    about: About
    stamps: TimeAxis
    space: Space
    layers: Mapping[str, Mapping[str, int]]
    """By name: the members of an ensemble, the levels, and the like. Empty if there is one."""
    chunk: tuple[int, ...]
    """The steps, and the cells along each dimension of space, that are stored together."""


def variables_in(path: Path) -> dict[str, About]:
    """Those that vary with time and are data, not bounds, flags or coordinates."""
    with opened(path) as dataset:
        every = dataset.variables.values()
        if any({"sample_dimension", "instance_dimension"} & variable.attrs.keys() for variable in every):
            raise RainbowError(
                "Its stations follow one another in a ragged array. Give them a shared time axis."
            )
        helpers = {"expver", *dataset.dims}
        for variable, role in itertools.product(every, ("bounds", "coordinates", "ancillary_variables")):
            helpers.update(text_of(variable, role).split())
        found = {
            str(name): _about(dataset, str(name))
            for name, variable in dataset.variables.items()
            if name not in helpers
            and variable.dtype.kind in "iuf"
            and " since " not in text_of(variable, "units")
            and not str(name).endswith(("_bnds", "_bounds"))
            and time_variable(dataset, str(name)) not in (None, name)
        }
    if not found:
        raise RainbowError(
            "None of its variables runs along a time with a unit such as 'days since 1980-1-1'."
        )
    return found


def layout_of(path: Path, name: str) -> FileLayout:
    with opened(path) as dataset:
        if name not in dataset.variables or (time := time_variable(dataset, name)) is None:
            raise RainbowError(f"{path.name} has no variable {name} that runs along time.")
        variable = dataset.variables[name]
        valid = dataset.variables.get("valid_time")
        if valid is not None and valid.ndim > 1:
            raise RainbowError("It holds forecasts, by run and by step. Give it one time axis first.")
        check_limit(dataset.variables[time].size, MAX_STEPS, "time steps")
        stamps = stamps_of(dataset, time)
        others = tuple(str(each) for each in variable.dims if each != stamps.dimension)
        check_limit(math.prod(dataset.sizes[each] for each in others), _MOST_PLACES, "cells")
        space = space_of(dataset, others)
        rest = [
            each for each in others if each not in (*space.dimensions, "expver") and dataset.sizes[each] > 1
        ]
        chunk = _chunk(variable, stamps.dimension, space)
        return FileLayout(path, _about(dataset, name), stamps, space, _layers(dataset, rest), chunk)


def _chunk(variable: "Variable", time: str, space: Space) -> tuple[int, ...]:
    if sizes := variable.encoding.get("chunksizes"):
        steps, *sides = (int(sizes[axis]) for axis in variable.get_axis_num((time, *space.dimensions)))
        return min(steps, variable.sizes[time]), *sides
    # Without chunks, a cell's steps lie together only if time is not the slowest axis.
    time_axis, *others = variable.get_axis_num((time, *space.dimensions))
    return 1 if time_axis < min(others, default=0) else max(variable.sizes[time], 1), *[1] * len(others)


def _about(dataset: "Dataset", name: str) -> About:
    texts = {attribute: text_of(dataset.variables[name], attribute)[:200] for attribute in _DESCRIBING}
    return {attribute: "".join(filter(str.isprintable, text)) for attribute, text in texts.items() if text}


def _layers(dataset: "Dataset", dimensions: list[str]) -> dict[str, dict[str, int]]:
    check_limit(math.prod(dataset.sizes[name] for name in dimensions), _MOST_LAYERS, "layers")
    choices = [[(name, at, label) for at, label in enumerate(labels(dataset, name))] for name in dimensions]
    return {
        ", ".join(f"{name} {label}" for name, _, label in chosen): {name: at for name, at, _ in chosen}
        for chosen in itertools.product(*choices)
        if chosen
    }
