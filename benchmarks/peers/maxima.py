"""The yearly maxima of every cell, by xarray. A file at a time is its quickest way with yearly files."""

import glob
import sys

import xarray as xr

if __name__ == "__main__":
    maxima = []
    for name in sorted(glob.glob(sys.argv[1])):  # noqa: PTH207
        with xr.open_dataset(name) as dataset:
            maxima.append(dataset["precip"].max("time"))
    print(xr.concat(maxima, "year").shape)
