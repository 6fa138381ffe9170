"""Writes data/synthetic-grid.nc: made-up yearly maxima on an island with a wet ridge."""

from pathlib import Path

import numpy as np
import xarray as xr

if __name__ == "__main__":
    y, x = np.mgrid[-1:1:16j, -1:1:24j]
    typical = 45 + 50 * np.exp(-(((x + 0.2 - 0.4 * y) / 0.45) ** 2))
    random = np.random.default_rng(1)
    # Neighbours share most of a year's storm.
    gumbel = 0.9 * random.gumbel(size=(40, 1, 1)) + 0.3 * random.gumbel(size=(40, *x.shape))
    maxima = np.where(
        x**2 + y**2 + 0.2 * np.sin(5 * y) < 1, typical * (1 + 3 * np.expm1(0.1 * gumbel)), np.nan
    )
    about = {"long_name": "synthetic 1-day rainfall", "units": "mm", "cell_methods": "time: maximum"}
    xr.Dataset(
        {"rain": (("time", "lat", "lon"), maxima, about)},
        {
            "time": xr.date_range("1981", periods=40, freq="YS"),
            "lat": ("lat", -32 + np.arange(16) / 4, {"units": "degrees_north"}),
            "lon": ("lon", 70 + np.arange(24) / 4, {"units": "degrees_east"}),
        },
        {"title": "Synthetic yearly maxima of an island that does not exist", "Conventions": "CF-1.8"},
    ).to_netcdf(
        Path(__file__).parent.parent / "data" / "synthetic-grid.nc",
        format="NETCDF3_CLASSIC",
        encoding={"rain": {"dtype": "i2", "scale_factor": 0.1, "_FillValue": -999}},
    )
