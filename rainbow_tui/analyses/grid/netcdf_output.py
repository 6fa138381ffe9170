"""Write the design values of every cell to a CF NetCDF file, a tile at a time."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rainbow_tui.analyses.grid.compute import CellFlag, CellRequest, CellResults
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.disk.atomic import staged_path
from rainbow_tui.files.netcdf.datasets import LIBRARY_LOCK, attribute_text, open_undecoded
from rainbow_tui.files.netcdf.places import AXES, Places, coordinate_name
from rainbow_tui.files.netcdf.tiles import Tile, tile_shape

if TYPE_CHECKING:
    from netCDF4 import Dataset

SOURCE = "rainbow-tui"
_ESTIMATES = ("value", "lower", "upper")
_PROBABILITIES = {
    "exceedance_percent": {"long_name": "share of the years that exceed the value", "units": "percent"},
    "return_period": {"long_name": "return period", "units": "year"},
}
_WGS84 = {
    "grid_mapping_name": "latitude_longitude",
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
    "crs_wkt": 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',
}


def is_design_file(path: Path) -> bool:
    """Return whether a file is NetCDF that this program wrote."""
    with contextlib.suppress(RainbowError), open_undecoded(path) as dataset:
        return str(dataset.attrs.get("source")).startswith(SOURCE)
    return False


class DesignFile:
    """An open NetCDF file that receives the design values of a grid."""

    def __init__(self, file: "Dataset", path: Path) -> None:
        self._file, self._path = file, path

    def write_tile(self, tile: Tile, results: CellResults) -> None:
        shape = tile_shape(tile)
        with _guard_writing(self._path):
            for name, values in zip(_ESTIMATES, results.estimates, strict=True):
                self._file[name][:, *tile] = values.reshape(-1, *shape)
            self._file["years"][tile or ...] = results.years.reshape(shape)
            self._file["flag"][tile or ...] = results.flags.reshape(shape)

    def set_attributes(self, **attributes: str) -> None:
        with _guard_writing(self._path):
            self._file.setncatts({"Conventions": "CF-1.8", **attributes})


@contextlib.contextmanager
def create_design_file(
    path: Path, like: tuple[Path, str], space: Places, question: CellRequest, unit: str
) -> Iterator[DesignFile]:
    """Create the output file with the coordinates of the file and variable `like`, and name it once whole."""
    import netCDF4

    with staged_path(path) as temporary:
        with _guard_writing(path):
            file = netCDF4.Dataset(temporary, "w")
        try:
            with _guard_writing(path):
                _define_variables(file, like, space, question, unit)
            yield DesignFile(file, path)
        finally:
            with _guard_writing(path):
                file.close()


@contextlib.contextmanager
def _guard_writing(path: Path) -> Iterator[None]:
    """Hold the NetCDF library's lock, and turn a failure to write into an error for the user."""
    try:
        with LIBRARY_LOCK:
            yield
    except (OSError, RuntimeError) as error:
        raise RainbowError(f"Cannot write {path} ({error}). Is the disk full?") from error


def _define_variables(
    file: "Dataset", like: tuple[Path, str], space: Places, question: CellRequest, unit: str
) -> None:
    """Define the dimensions, coordinates and empty variables of the output file."""
    axis, other = list(_PROBABILITIES)[:: 1 if question.request.exceedance else -1]
    file.createDimension(axis, len(question.probabilities))
    for name, values in zip(_PROBABILITIES, np.transpose(question.probabilities), strict=True):
        file.createVariable(name, "f8", (axis,))[:] = values
        file[name].setncatts(_PROBABILITIES[name])
    file["return_period"].comment = f"of {question.request.tail} values"
    for name, size in zip(space.dimensions, space.shape, strict=True):
        file.createDimension(name, size)
    placing = _copy_coordinates(file, *like, space)
    interval = f"limit of the {question.request.confidence:g} % interval"
    titles = ("design value", f"lower {interval}", f"upper {interval}")
    for name, title in zip(_ESTIMATES, titles, strict=True):
        variable = file.createVariable(name, "f8", (axis, *space.dimensions), fill_value=np.nan)
        variable.setncatts({"long_name": title, "units": unit or "1", **placing})
        variable.coordinates = f"{placing.get('coordinates', '')} {other}".strip()
    file["value"].ancillary_variables = "lower upper years flag"
    years, flag = (file.createVariable(name, "i2", space.dimensions) for name in ("years", "flag"))
    years.setncatts({"long_name": "number of years used", "units": "1", **placing})
    meanings = " ".join(str(each.name).lower() for each in CellFlag)
    masks = np.array(list(CellFlag), "i2")
    flag.setncatts(
        {"long_name": "failed fits and checks", "flag_masks": masks, "flag_meanings": meanings, **placing}
    )


def _copy_coordinates(file: "Dataset", path: Path, name: str, space: Places) -> dict[str, str]:
    """Copy the input's coordinates and projection, and return the attributes that tie a variable to them."""
    with open_undecoded(path) as source:
        variables, data = source.variables, source.variables[name]
        axes = {found: axis for axis in AXES if (found := coordinate_name(source, space.dimensions, axis))}
        named = [*space.dimensions, *axes, *attribute_text(data, "coordinates").split()]
        named += [str(each) for each in variables if attribute_text(variables[each], "cf_role")]
        places = [
            each
            for each in dict.fromkeys(named)
            if each in variables and (each in axes or set(variables[each].dims[:1]) & set(space.dimensions))
        ]
        mapping = attribute_text(data, "grid_mapping")
        bounds = [attribute_text(variables[each], "bounds") for each in places]
        for each in dict.fromkeys((*places, *bounds, mapping)):
            if each not in variables:
                continue
            variable, attributes = variables[each], dict(variables[each].attrs)
            for dimension in set(variable.dims) - set(file.dimensions):
                file.createDimension(str(dimension), source.sizes[dimension])
            kind: Any = str if variable.dtype.kind in "OUT" else variable.dtype
            fill = attributes.pop("_FillValue", None)
            copy = file.createVariable(
                each, kind, tuple(map(str, variable.dims)), fill_value=fill if variable.ndim > 1 else None
            )
            copy.set_auto_maskandscale(False)
            copy[...] = variable.values.astype(object) if kind is str else variable.values
            if each in axes:
                attributes |= {"standard_name": axes[each], "units": f"degrees_{AXES[axes[each]][2]}"}
            copy.setncatts(attributes)
    if mapping not in file.variables:
        mapping = "crs" if space.is_regular else ""
        if mapping:
            file.createVariable(mapping, "i4").setncatts(_WGS84)
    others = " ".join(each for each in places if each not in space.dimensions)
    return {key: text for key, text in (("coordinates", others), ("grid_mapping", mapping)) if text}
