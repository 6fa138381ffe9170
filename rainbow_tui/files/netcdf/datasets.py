"""Opening one file, and its numbers as they were before they were packed."""

import contextlib
import threading
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.extras import require_extra

if TYPE_CHECKING:
    from xarray import Dataset, Variable

Numbers = NDArray[np.floating[Any]]

# The NetCDF library must not be entered by two threads, and a screen may start a reading before one ends.
LIBRARY_LOCK = threading.RLock()


@contextlib.contextmanager
def opened(path: Path) -> Iterator["Dataset"]:
    """Nothing is decoded, and no value is read until it is asked for."""
    with _reading(path):
        import xarray

        with xarray.open_dataset(
            path.absolute(), engine="netcdf4", decode_cf=False, create_default_indexes=False, cache=False
        ) as dataset:
            # The classic format reads as zeros past the end of a download that was cut short.
            with path.open("rb") as file:
                if file.read(3) == b"CDF" and path.stat().st_size < dataset.nbytes:
                    raise OSError(0, "it is shorter than its header says")
            yield dataset


@contextlib.contextmanager
def stored_variable(path: Path, name: str) -> Iterator[Any]:
    """Straight from the library under xarray, which opens a file in a fraction of the time."""
    with _reading(path):
        import netCDF4

        with netCDF4.Dataset(path.absolute()) as dataset:
            dataset.set_auto_maskandscale(False)
            yield dataset.variables[name]


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    require_extra("grid", "Reading NetCDF")
    try:
        with LIBRARY_LOCK:
            yield
    except (OSError, RuntimeError, UnicodeError) as error:
        reason = str(getattr(error, "strerror", None) or error).removeprefix("NetCDF: ")
        raise RainbowError(
            f"{path.name} cannot be read as NetCDF ({reason}). If it is a download, fetch it again."
        ) from error


def text_of(variable: "Variable", attribute: str) -> str:
    return str(variable.attrs.get(attribute, "")).strip()


def numbers_of(variable: "Variable") -> NDArray[np.float64]:
    return unpacked(variable.values, variable.attrs).astype(np.float64)


def unpacked(stored: NDArray[Any], attributes: Mapping[Any, Any], codes: tuple[float, ...] = ()) -> Numbers:
    """NaN for fill values and for all outside the valid range. xarray heeds neither that range nor the
    fill value that a file has by default."""
    from netCDF4 import default_fillvals

    def listed(name: str, default: object = ()) -> NDArray[Any]:
        given = np.atleast_1d(np.asarray(attributes.get(name, default)))
        with contextlib.suppress(ValueError):
            return given.astype(np.float64) if given.dtype.kind in "SU" else given
        return np.empty(0)

    kind = stored.dtype.str[1:]
    fills = (
        *listed("_FillValue", () if kind[1] == "1" else default_fillvals[kind]),
        *listed("missing_value"),
    )
    absent = np.isinf(stored)
    for fill in {fill for fill in fills if fill == fill}:
        # A code written in double precision stands for the nearest number that the variable can hold.
        absent |= stored == (stored.dtype.type(fill) if kind[0] == "f" else fill)
    if kind[0] == "i" and str(attributes.get("_Unsigned")).lower() == "true":
        stored = stored.astype(f"u{kind[1]}")
    values: Numbers = stored if kind[0] == "f" else stored.astype(np.float64)
    if "scale_factor" in attributes or "add_offset" in attributes:
        # By way of text, so that 0.1 in single precision is 0.1.
        scale, offset = (
            float(str((*listed(n, d), "nan")[0])) for n, d in (("scale_factor", 1), ("add_offset", 0))
        )
        values = values.astype(np.float64) * scale + offset
    span = listed("valid_range")
    for bounds, beyond in (
        (listed("valid_min", span[:1]), np.less),
        (listed("valid_max", span[1:]), np.greater),
    ):
        for bound in bounds:
            # The range is of the stored numbers, unless it is of another type than theirs.
            absent |= beyond(stored if bounds.dtype.kind != "f" or kind[0] == "f" else values, bound)
    for code in codes:
        absent |= np.isclose(values, code, rtol=1e-6, atol=0)
    return np.where(absent, np.nan, values) if absent.any() else values
