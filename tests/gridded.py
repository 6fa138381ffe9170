"""Synthetic NetCDF files, laid out as those of CHIRPS, ERA5 and CMIP are."""

import netCDF4
import numpy as np

LATITUDES = np.array([8.0, 8.5, 9.0])
LONGITUDES = np.array([38.0, 38.5, 39.0, 39.5])


def rain(*shape, seed=1, wet=0.4):
    """In tenths of a millimetre, as a gauge would give it."""
    random = np.random.default_rng(seed)
    return np.round(random.gamma(0.7, 9, shape) * (random.random(shape) < wet), 1)


def write(path, variables, kind="NETCDF4"):
    """Each is (dimensions, values, attributes). The values are stored as they are given."""
    with netCDF4.Dataset(path, "w", format=kind) as file:
        for name, (dimensions, values, attributes) in variables.items():
            values, attributes, dimensions = np.asarray(values), dict(attributes), dimensions.split()
            for dimension, size in zip(dimensions, values.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            stored = str if values.dtype.kind == "U" else values.dtype
            fill = attributes.pop("_FillValue", None)
            variable = file.createVariable(name, stored, dimensions, fill_value=fill)
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[...] = values
    return path


def axes(latitudes=LATITUDES, longitudes=LONGITUDES):
    return {
        "lat": ("lat", latitudes, {"units": "degrees_north"}),
        "lon": ("lon", longitudes, {"units": "degrees_east"}),
    }


def grid_file(
    path,
    values,
    times=None,
    since="days since 2001-01-01",
    calendar="standard",
    name="precip",
    dimensions="time lat lon",
    more=(),
    **attributes,
):
    """`values` lie along `dimensions`; `more` adds or replaces variables."""
    values = np.asarray(values)
    times = np.arange(values.shape[dimensions.split().index("time")]) if times is None else times
    time = ("time", np.asarray(times, float), {"units": since, "calendar": calendar})
    data = (dimensions, values, {"units": "mm/day", **attributes})
    return write(path, {"time": time, **axes(), name: data, **dict(more)})


def chirps(folder, values, first_year=2001):
    """A file a year, in single precision, with -9999 for NaN. Returns their pattern."""
    days = np.datetime64(f"{first_year}-01-01") + np.arange(len(values))
    stored = np.nan_to_num(values, nan=-9999).astype("f4")
    sides = (8 + 0.5 * np.arange(values.shape[1]), 38 + 0.5 * np.arange(values.shape[2]))
    for year in np.unique(days.astype("M8[Y]")):
        own = days.astype("M8[Y]") == year
        grid_file(
            folder / f"chirps-v2.0.{year}.days_p05.nc",
            stored[own],
            (days[own] - np.datetime64("1980-01-01")).astype(int),
            "days since 1980-1-1 0:0:0",
            "gregorian",
            more=axes(*(side.astype("f4") for side in sides)),
            standard_name="convective precipitation rate",
            _FillValue=np.float32(-9999),
            missing_value=np.float32(-9999),
        )
    return folder / "chirps-v2.0.*.days_p05.nc"


def era5(path, metres, hours, more=()):
    """As the Climate Data Store writes it. `hours` count from 2001."""
    seconds = (np.asarray(hours) * 3600 + np.datetime64("2001-01-01", "s").astype(int)).astype("i8")
    time = {"units": "seconds since 1970-01-01", "calendar": "proleptic_gregorian", "standard_name": "time"}
    about = {"units": "m", "long_name": "Total precipitation", "standard_name": "unknown"}
    about |= {"GRIB_stepType": "accum", "coordinates": "number expver", "_FillValue": np.float32("nan")}
    variables = {
        "number": ("", np.int64(0), {}),
        "valid_time": ("valid_time", seconds, time),
        "latitude": ("latitude", LATITUDES[::-1], {"units": "degrees_north"}),
        "longitude": ("longitude", LONGITUDES, {"units": "degrees_east"}),
        "expver": ("valid_time", np.array(["0001"] * len(seconds)), {}),
        "tp": ("valid_time latitude longitude", np.asarray(metres, "f4"), about),
    }
    return write(path, variables | dict(more))
