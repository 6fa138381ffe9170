"""Find where the cells or stations of a variable lie, and which of them is meant."""

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from rainbow_tui.engine.dated.record import Floats
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.files.cells.words import STATION_WORDS, heading_key
from rainbow_tui.files.netcdf.datasets import attribute_text, unpacked_values
from rainbow_tui.files.netcdf.names import LatLon, parse_point, point_option_text
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.name_matching import match_name

if TYPE_CHECKING:
    from xarray import Dataset

Index = tuple[int, ...]

_EARTH_KM = 6371.0
# A list of places has no edge, so only distance can show that a point is not among them.
_FURTHEST_KM = 250.0
_STATION_NAME = re.compile(
    r"^names?$|(station|stn|site|gauge|platform).?name|name of the station", re.IGNORECASE
)
AXES = {"latitude": ("lat", "n", "north"), "longitude": ("lon", "e", "east")}


@frozen(eq=False)
class Places:
    """The grid cells or stations on which a NetCDF variable has values."""

    dimensions: tuple[str, ...]
    """There is none for one place, one for a list of stations, and two for a grid, with its rows first."""
    shape: tuple[int, ...]
    coordinates: tuple[Floats, ...] = ()
    """The latitudes and the longitudes, which broadcast to `shape`. It is empty if the file has none."""
    names: tuple[str, ...] = ()
    """The names of the stations."""

    @property
    def count(self) -> int:
        return int(np.prod(self.shape))

    def matches(self, other: "Places") -> bool:
        """Return whether another file has the same cells or stations, to a thousandth of a degree."""
        alike = self.shape == other.shape and self.names == other.names
        if not alike or len(self.coordinates) != len(other.coordinates):
            return False
        pairs = zip(self.coordinates, other.coordinates, strict=True)
        return not any((np.abs(_wrap_degrees(mine - theirs)) > 1e-3).any() for mine, theirs in pairs)

    def point_at(self, index: Index) -> LatLon | None:
        """Return the latitude and longitude of the place at an index, or None if the file has none."""
        if not self.coordinates:
            return None
        latitude, longitude = (float(np.broadcast_to(axis, self.shape)[index]) for axis in self.coordinates)
        return round(latitude, 4), round(float(_wrap_degrees(longitude)), 4)

    def choose_place(self, reading: ReadOptions) -> Index:
        """Return the index of the station or cell that the options name, or ask for one."""
        if reading.station is not None:
            if reading.at:
                raise RainbowError("Give " + remedy("station") + " or " + remedy("at") + ", not both.")
            if not self.names:
                raise RainbowError(f"It names no stations, so there is no station {reading.station}.")
            return (self.names.index(match_name(reading.station, self.names, "station")),)
        if reading.at and self.coordinates:
            reading.mark_used("at")
            return self.nearest(parse_point(reading.at))
        if self.count == 1:
            return (0,) * len(self.shape)
        if self.names and reading.at:
            raise RainbowError(
                "Its stations have no latitude and longitude. Name one with "
                + remedy("station")
                + " in place of "
                + remedy("at")
                + "."
            )
        if self.names:
            raise AmbiguousInputError(f"It holds {self.count:,} stations. Which one?", "station", self.names)
        middle = self.point_at(tuple(length // 2 for length in self.shape))
        if middle is None:
            raise RainbowError(
                f"Its grid, along {' and '.join(self.dimensions)}, has no latitudes and longitudes, so no "
                "cell can be chosen. Add them to the file, or analyse every cell with the command grid."
            )
        raise RainbowError(
            f"It is a grid of {self.count:,} cells, {self.extent}. Give a latitude and a longitude with "
            + remedy("at", point_option_text(middle))
            + "."
        )

    def nearest(self, point: LatLon) -> Index:
        """Return the index of the place nearest to a point, and refuse a point outside the area covered."""
        index = self._nearest_index(point)
        if not self._covers(point, index):
            swapped = point[::-1]
            looks_swapped = abs(swapped[0]) <= 90 and self._covers(swapped, self._nearest_index(swapped))
            hint = " The latitude comes first." if looks_swapped else ""
            raise RainbowError(f"{point_text(point)} is outside what it covers, {self.extent}.{hint}")
        return index

    @property
    def extent(self) -> str:
        """Describe the area covered, such as `from 3°N to 15°N and from 33°E to 48°E`."""
        latitudes, longitudes = (np.unique(axis[~np.isnan(axis)]) for axis in self.coordinates)
        if latitudes.size == longitudes.size == 1:
            return f"the one place {point_text((latitudes[0], longitudes[0]))}"
        around = np.unique(longitudes % 360)
        # The grid starts after the widest gap around the globe.
        gaps = np.diff(around, append=around[0] + 360)
        south, north = (_format_degrees(latitude, "NS") for latitude in latitudes[[0, -1]])
        if around.size > 2 and gaps.max() < 1.5 * np.median(gaps):
            return f"from {south} to {north} all around the globe"
        eastward = np.roll(around, -1 - gaps.argmax())
        west, east = (_format_degrees(_wrap_degrees(longitude), "EW") for longitude in eastward[[0, -1]])
        return f"from {south} to {north} and from {west} to {east}"

    @property
    def is_regular(self) -> bool:
        """Return whether this is a grid whose rows are parallels and whose columns are meridians."""
        if len(self.shape) != 2 or not self.coordinates:
            return False
        return bool(self.coordinates[0].shape[1] == self.coordinates[1].shape[0] == 1)

    def _nearest_index(self, point: LatLon) -> Index:
        if self.is_regular:
            offsets = (_wrap_degrees(axis - at) for axis, at in zip(self.coordinates, point, strict=True))
            return tuple(int(np.nan_to_num(np.abs(offset), nan=360).argmin()) for offset in offsets)
        distances = np.nan_to_num(great_circle_km(point, self.coordinates), nan=np.inf)
        return tuple(map(int, np.unravel_index(np.broadcast_to(distances, self.shape).argmin(), self.shape)))

    def _covers(self, point: LatLon, index: Index) -> bool:
        """Return whether a point lies in the cell at an index, or near enough to the station there."""
        centre = self.point_at(index)
        assert centre is not None
        if len(self.shape) < 2 or self.count == 1:
            return bool(great_circle_km(point, centre) <= _FURTHEST_KM)
        if self.is_regular:
            widths = [np.abs(_wrap_degrees(np.diff(axis.ravel()))) for axis in self.coordinates]
            width = [float(np.median(each if each.size else np.concatenate(widths))) for each in widths]
            # There is some slack, as the latitudes of a climate model are not evenly spaced.
            return bool((np.abs(_wrap_degrees(np.subtract(point, centre))) <= 0.55 * np.array(width)).all())
        rows, columns = (np.clip([at - 1, at + 1], 0, n - 1) for at, n in zip(index, self.shape, strict=True))
        corners = [np.broadcast_to(axis, self.shape)[np.ix_(rows, columns)] for axis in self.coordinates]
        return bool(great_circle_km(point, centre) <= 0.55 * great_circle_km(centre, corners).max())


def read_places(dataset: "Dataset", others: tuple[str, ...]) -> Places:
    """Find a variable's grid or stations among `others`, its dimensions besides time. The rest are layers."""
    latitude, longitude = (dataset.variables.get(coordinate_name(dataset, others, axis)) for axis in AXES)
    if latitude is None or longitude is None:
        dimensions = tuple(name for name in others if name != "expver" and dataset.sizes[name] > 1)[-2:]
        coordinates = []
    else:
        dimensions = tuple(dict.fromkeys(map(str, (*latitude.dims, *longitude.dims))))
        coordinates = [unpacked_values(axis.set_dims(dimensions)) for axis in (latitude, longitude)]
    shape = tuple(dataset.sizes[name] for name in dimensions)
    if len(shape) > 2 or 0 in shape or any(np.isnan(axis).all() for axis in coordinates):
        raise RainbowError("Its latitudes and longitudes describe neither a grid nor a list of places.")
    names = dimension_labels(dataset, dimensions[0]) if len(dimensions) == 1 else ()
    return Places(dimensions, shape, tuple(coordinates), names)


def coordinate_name(dataset: "Dataset", others: tuple[str, ...], axis: str) -> str | None:
    """Return the name of the variable that holds the latitudes or the longitudes, if there is one."""
    short, letter, word = AXES[axis]
    for name, variable in dataset.variables.items():
        if set(variable.dims) <= set(others) and variable.dtype.kind in "iuf":
            standard = attribute_text(variable, "standard_name")
            unit = attribute_text(variable, "units").lower().replace("degrees", "degree").replace("_", "")
            named = standard == axis or unit in (f"degree{letter}", f"degree{word}")
            # The axes of a rotated pole are in degrees too.
            if (named or str(name).lower() in (short, axis)) and not standard.startswith("grid_"):
                return str(name)
    return None


def dimension_labels(dataset: "Dataset", dimension: str) -> tuple[str, ...]:
    """Name each position along a dimension distinctly, from its identifier, its text or its number."""
    candidates, names = [], []
    for name, variable in dataset.variables.items():
        is_characters = variable.dtype == "S1" and variable.ndim == 2
        if variable.dims[:1] == (dimension,) and (variable.ndim == 1 or is_characters):
            is_id = attribute_text(variable, "cf_role") == "timeseries_id"
            is_named = not {"name", "id", *STATION_WORDS}.isdisjoint(heading_key(str(name)).split())
            is_label = is_id or name == dimension or (is_named and variable.dtype.kind != "f")
            titles = (str(name), *(attribute_text(variable, each) for each in ("standard_name", "long_name")))
            holds_names = variable.dtype.kind not in "iuf" and any(map(_STATION_NAME.search, titles))
            if is_label or holds_names:
                texts = [_printable_label(b"".join(row) if is_characters else row) for row in variable.values]
                candidates += [(not is_id, name != dimension, texts)] if is_label else []
                names += [texts] if holds_names else []
    columns = [texts for *_, texts in sorted(candidates)]
    distinct = (texts for texts in columns if len(set(texts)) == len(texts))
    codes = next(distinct, [str(number + 1) for number in range(dataset.sizes[dimension])])
    words = next(
        (texts for texts in (*names, *columns) if texts != codes and not "".join(texts).isdigit()), None
    )
    if words is None:
        return tuple(codes)
    if codes in names:
        words, codes = codes, words
    return tuple(
        f"{word} ({code})" if word and code else word or code for word, code in zip(words, codes, strict=True)
    )


def _printable_label(label: object) -> str:
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label).removesuffix(".0")
    return "".join(filter(str.isprintable, text)).strip()


def great_circle_km(point: LatLon, others: Any) -> Floats:
    latitude, longitude, other_latitude, other_longitude = (np.radians(each) for each in (*point, *others))
    along = np.cos(latitude) * np.cos(other_latitude) * np.sin((other_longitude - longitude) / 2) ** 2
    half = np.sin((other_latitude - latitude) / 2) ** 2 + along
    distances: Floats = 2 * _EARTH_KM * np.arcsin(np.sqrt(np.clip(half, 0, 1)))
    return distances


def point_text(point: LatLon) -> str:
    """Write a latitude and a longitude for a message, such as `1.29°S 36.82°E`."""
    return f"{_format_degrees(point[0], 'NS')} {_format_degrees(_wrap_degrees(point[1]), 'EW')}"


def _format_degrees(angle: float, sides: str) -> str:
    return f"{round(abs(float(angle)), 3):g}°{sides[int(angle < 0)]}"


def _wrap_degrees(degrees: Any) -> Any:
    """Return the same angle between -180 and 180 degrees."""
    return (degrees + 180) % 360 - 180
