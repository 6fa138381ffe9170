"""Where the cells or stations of a variable lie, and which of them is meant."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from rainbow_tui.engine.dated.record import Floats
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.files.cells.words import STATION_WORDS, key
from rainbow_tui.files.netcdf.datasets import numbers_of, text_of
from rainbow_tui.files.netcdf.names import Point, parse_point, typed_point
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.naming import pick

if TYPE_CHECKING:
    from xarray import Dataset

Index = tuple[int, ...]

_EARTH_KM = 6371.0
# A list of places has no edge, so only distance can show that a point is not among them.
_FURTHEST_KM = 250.0
AXES = {"latitude": ("lat", "n", "north"), "longitude": ("lon", "e", "east")}


@dataclass(frozen=True, eq=False)
class Space:
    dimensions: tuple[str, ...]
    """None for one place, one for a list of stations, two for a grid: rows (north to south or back) first."""
    shape: tuple[int, ...]
    coordinates: tuple[Floats, ...] = ()
    """The latitudes and the longitudes, which broadcast to `shape`. It is empty if the file has none."""
    names: tuple[str, ...] = ()
    """Of the stations."""

    @property
    def size(self) -> int:
        return int(np.prod(self.shape))

    def matches(self, other: "Space") -> bool:
        if (self.shape, self.names, len(self.coordinates)) != (
            other.shape,
            other.names,
            len(other.coordinates),
        ):
            return False
        pairs = zip(self.coordinates, other.coordinates, strict=True)
        return not any((np.abs(_turn(mine - theirs)) > 1e-3).any() for mine, theirs in pairs)

    def point(self, index: Index) -> Point | None:
        if not self.coordinates:
            return None
        latitude, longitude = (float(np.broadcast_to(axis, self.shape)[index]) for axis in self.coordinates)
        return round(latitude, 4), round(float(_turn(longitude)), 4)

    def choose(self, reading: ReadOptions) -> Index:
        if reading.station is not None:
            if reading.at:
                raise RainbowError("Give " + remedy("station") + " or " + remedy("at") + ", not both.")
            if not self.names:
                raise RainbowError(f"It names no stations, so there is no station {reading.station}.")
            return (self.names.index(pick(reading.station, self.names, "station")),)
        if reading.at:
            return self.nearest(parse_point(reading.at))
        if self.size == 1:
            return (0,) * len(self.shape)
        if self.names:
            raise AmbiguousInputError(f"It holds {self.size:,} stations. Which one?", "station", self.names)
        middle = self.point(tuple(length // 2 for length in self.shape))
        if middle is None:
            raise RainbowError("It is a grid without latitudes and longitudes, so no cell can be chosen.")
        raise RainbowError(
            f"It is a grid of {self.size:,} cells, {self.extent}. Give a latitude and a longitude with "
            + remedy("at", typed_point(middle))
            + "."
        )

    def nearest(self, point: Point) -> Index:
        if not self.coordinates:
            raise RainbowError("It gives no latitude and longitude. Leave out " + remedy("at") + ".")
        index = self._closest(point)
        if not self._holds(point, index):
            swapped = point[::-1]
            looks_swapped = abs(swapped[0]) <= 90 and self._holds(swapped, self._closest(swapped))
            hint = " The latitude comes first." if looks_swapped else ""
            raise RainbowError(f"{point_text(point)} is outside what it covers, {self.extent}.{hint}")
        return index

    @property
    def extent(self) -> str:
        latitudes, longitudes = (np.unique(axis[~np.isnan(axis)]) for axis in self.coordinates)
        if latitudes.size == longitudes.size == 1:
            return f"the one place {point_text((latitudes[0], longitudes[0]))}"
        around = np.unique(longitudes % 360)
        # The grid starts after the widest gap around the globe.
        gaps = np.diff(around, append=around[0] + 360)
        south, north = (_degrees(latitude, "NS") for latitude in latitudes[[0, -1]])
        if around.size > 2 and gaps.max() < 1.5 * np.median(gaps):
            return f"from {south} to {north} all around the globe"
        eastward = np.roll(around, -1 - gaps.argmax())
        west, east = (_degrees(_turn(longitude), "EW") for longitude in eastward[[0, -1]])
        return f"from {south} to {north} and from {west} to {east}"

    @property
    def is_regular(self) -> bool:
        """Whether its rows are parallels and its columns meridians."""
        if len(self.shape) != 2 or not self.coordinates:
            return False
        return bool(self.coordinates[0].shape[1] == self.coordinates[1].shape[0] == 1)

    def _closest(self, point: Point) -> Index:
        if self.is_regular:
            offsets = (
                np.abs(_turn(axis - wanted)) for axis, wanted in zip(self.coordinates, point, strict=True)
            )
            return tuple(int(np.nan_to_num(offset, nan=360).argmin()) for offset in offsets)
        distances = np.broadcast_to(
            np.nan_to_num(kilometres(point, self.coordinates), nan=np.inf), self.shape
        )
        return tuple(map(int, np.unravel_index(distances.argmin(), self.shape)))

    def _holds(self, point: Point, index: Index) -> bool:
        """Whether the point lies in that cell."""
        centre = self.point(index)
        assert centre is not None
        if len(self.shape) < 2 or self.size == 1:
            return bool(kilometres(point, centre) <= _FURTHEST_KM)
        if self.is_regular:
            widths = [np.abs(_turn(np.diff(axis.ravel()))) for axis in self.coordinates]
            width = [float(np.median(each if each.size else np.concatenate(widths))) for each in widths]
            # Some slack, as the latitudes of a climate model are not evenly spaced.
            return bool((np.abs(_turn(np.subtract(point, centre))) <= 0.55 * np.array(width)).all())
        rows, columns = (np.clip([at - 1, at + 1], 0, n - 1) for at, n in zip(index, self.shape, strict=True))
        corners = [np.broadcast_to(axis, self.shape)[np.ix_(rows, columns)] for axis in self.coordinates]
        return bool(kilometres(point, centre) <= 0.55 * kilometres(centre, corners).max())


def space_of(dataset: "Dataset", others: tuple[str, ...]) -> Space:
    """`others` are a variable's dimensions but for its time. Any that the result lacks are layers."""
    latitude, longitude = (dataset.variables.get(coordinate_name(dataset, others, axis)) for axis in AXES)
    if latitude is None or longitude is None:
        dimensions = tuple(name for name in others if name != "expver" and dataset.sizes[name] > 1)[-2:]
        coordinates = []
    else:
        dimensions = tuple(dict.fromkeys(map(str, (*latitude.dims, *longitude.dims))))
        coordinates = [numbers_of(axis.set_dims(dimensions)) for axis in (latitude, longitude)]
    shape = tuple(dataset.sizes[name] for name in dimensions)
    if len(shape) > 2 or 0 in shape or any(np.isnan(axis).all() for axis in coordinates):
        raise RainbowError("Its latitudes and longitudes describe neither a grid nor a list of places.")
    names = labels(dataset, dimensions[0]) if len(dimensions) == 1 else ()
    return Space(dimensions, shape, tuple(coordinates), names)


def coordinate_name(dataset: "Dataset", others: tuple[str, ...], axis: str) -> str | None:
    short, letter, word = AXES[axis]
    for name, variable in dataset.variables.items():
        if set(variable.dims) <= set(others) and variable.dtype.kind in "iuf":
            standard = text_of(variable, "standard_name")
            unit = text_of(variable, "units").lower().replace("degrees", "degree").replace("_", "")
            named = standard == axis or unit in (f"degree{letter}", f"degree{word}")
            # The axes of a rotated pole are in degrees too.
            if (named or str(name).lower() in (short, axis)) and not standard.startswith("grid_"):
                return str(name)
    return None


def labels(dataset: "Dataset", dimension: str) -> tuple[str, ...]:
    """A distinct name for each position along a dimension: from its identifier, its text or its number."""
    found = []
    for name, variable in dataset.variables.items():
        is_characters = variable.dtype == "S1" and variable.ndim == 2
        if variable.dims[:1] == (dimension,) and (variable.ndim == 1 or is_characters):
            is_id = text_of(variable, "cf_role") == "timeseries_id"
            is_named = not {"name", "id", *STATION_WORDS}.isdisjoint(key(str(name)).split())
            if is_id or name == dimension or (is_named and variable.dtype.kind != "f"):
                rows = variable.values
                texts = [_text(b"".join(row) if is_characters else row) for row in rows]
                found.append((not is_id, name != dimension, texts))
    columns = [texts for *_, texts in sorted(found)]
    distinct = (texts for texts in columns if len(set(texts)) == len(texts))
    codes = next(distinct, [str(number + 1) for number in range(dataset.sizes[dimension])])
    words = next((texts for texts in columns if texts != codes and not "".join(texts).isdigit()), None)
    if words is None:
        return tuple(codes)
    return tuple(f"{word} ({code})" for word, code in zip(words, codes, strict=True))


def _text(label: object) -> str:
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label).removesuffix(".0")
    return "".join(filter(str.isprintable, text)).strip()


def kilometres(point: Point, others: Any) -> Floats:
    latitude, longitude, other_latitude, other_longitude = (np.radians(each) for each in (*point, *others))
    along = np.cos(latitude) * np.cos(other_latitude) * np.sin((other_longitude - longitude) / 2) ** 2
    half = np.sin((other_latitude - latitude) / 2) ** 2 + along
    distances: Floats = 2 * _EARTH_KM * np.arcsin(np.sqrt(np.clip(half, 0, 1)))
    return distances


def point_text(point: Point) -> str:
    return f"{_degrees(point[0], 'NS')} {_degrees(_turn(point[1]), 'EW')}"


def _degrees(angle: float, sides: str) -> str:
    return f"{round(abs(float(angle)), 3):g}°{sides[int(angle < 0)]}"


def _turn(degrees: Any) -> Any:
    """The same angle between -180 and 180."""
    return (degrees + 180) % 360 - 180
