"""Record what a release prints: run this file with that release on the path, and name the JSON to write.

A record is never made again. Each release gets a file of its own. Commands write to the working folder.
"""

import asyncio
import contextlib
import csv
import json
import re
import shlex
import sys
import tempfile
from pathlib import Path

from tests.commands import rainbow, rainbow_json
from tests.tui.pilot import running

# What the newest release added. The records of earlier ones hold their own commands.
COMMANDS = [
    "design uccle",
    "design bombay-total --confidence 90 --seed 7",
    "design bombay-october --nil 10 --exceedance 20,50,80",
    "design nile --from 1899 --tail low --return-periods 10,50",
    "design synthetic-daily --duration 3d --return-periods 10,100",
    "design synthetic-daily --duration 30d --statistic min --months 5-9",
    "fit uccle --distribution recommended --return-periods 100",
    "compare uccle --return-periods 100 --resamples 0",
    "event uccle 70 --distribution recommended",
    "dependable synthetic-daily --step month --distribution recommended --resamples 0",
    "idf synthetic-daily --durations 1d,3d --distribution recommended --return-periods 10,100",
    "irrigation synthetic-daily --crop maize --planting 15may --depth 40",
    "flood usgs-big-sandy",
    "flood usgs-big-sandy --regional-skew=-0.5 --regional-skew-mse 0.3025 --skew-weighting inv "
    "--confidence 90",
    "flood uccle --historical 1910:110 --threshold 1890-1933:100 --return-periods 10,100",
    "flood usgs-big-sandy --no-stored-settings --low-outlier-threshold 2000 --exceedance 1,10",
    "trend uccle --at-year 2000 --lifetime 30 --risk 20",
    "trend uccle --distribution gumbel --return-periods 100 --resamples 0",
    "trend nile",
    "region synthetic-region --return-periods 100",
    "region synthetic-region --drop Lookout --mean 55 --distribution gev --correlation 0.3 --exceedance 2",
    "grid synthetic-grid --return-periods 10,100 -o design.nc",
    "grid synthetic-grid --distribution gev --resamples 0 --return-periods 100 -o design.nc",
]
BATCHES = [
    "batch uccle nile --return-periods 100",
    "batch uccle bombay-total --recommended --return-periods 100",
    "batch usgs-big-sandy --flood --return-periods 100",
]
GRID = "grid synthetic-grid --return-periods 10,100"
# Each is saved as a .DTA file with its settings.
SAVED = [
    "series synthetic-daily --statistic max --months 5-9 --from 1995",
    "series bombay-october --nil 10 --exclude 1965",
    "series usgs-big-sandy",
]
WALKS = ["", "v", "a", "ab", "ab4", "at", "ar", "arx"]


def flags_of(command):
    return sorted(set(re.findall(r"^  (?:-\w(?: \S+)?, )?(--[a-z-]+)", rainbow(command, "--help").out, re.M)))


def csv_heading(line):
    return rainbow(*shlex.split(line), "--format", "csv").out.splitlines()[0]


async def keys_after(walk):
    """Each key of the screen that `walk` leads to from an open daily record, with its action's id."""
    async with running(Path("synthetic-daily")) as user:
        await user.press("enter", *walk)
        return {key: active.binding.id for key, active in user.app.screen.active_bindings.items()}


def batch_rows(line):
    assert rainbow(*shlex.split(line), "-o", "batch.csv", "--overwrite", "--workers", 1).status == 0
    with Path("batch.csv").open(encoding="utf-8-sig", newline="") as file:
        return [{name: _typed(text) for name, text in row.items()} for row in csv.DictReader(file)]


def _typed(text):
    """Numbers are compared within a tolerance, also those of the column that holds name=value pairs."""
    if re.fullmatch(r"(\w+=\S+ ?)+", text):
        return {name: _typed(value) for name, value in (pair.split("=") for pair in text.split())}
    try:
        return float(text)
    except ValueError:
        return text


def grid_variables(line):
    """The dimensions and the mean of each variable of the NetCDF file that is written."""
    import xarray

    assert rainbow(*shlex.split(line), "-o", "design.nc").status == 0
    with xarray.open_dataset("design.nc") as written:
        return {name: [list(each.dims), float(each.mean())] for name, each in written.variables.items()}


def saved_files(line):
    """The text of the two files that `line` saves, and what is made of them when they are opened."""
    assert rainbow(*shlex.split(line), "-o", "saved.DTA").status == 0
    files = {name: Path(name).read_bytes().decode("latin-1") for name in ("saved.DTA", "saved.DTA.toml")}
    return {"files": files, "series": rainbow_json("series", "saved.DTA")}


def _record():
    names = re.findall(r"^  ([a-z]+)  ", rainbow("--help").out, re.M)
    return {
        "flags": {name: flags_of(name) for name in names},
        "keys": {walk: asyncio.run(keys_after(walk)) for walk in WALKS},
        "csv": {line: csv_heading(line) for line in COMMANDS},
        "json": {line: rainbow_json(*shlex.split(line)) for line in COMMANDS},
        "batch": {line: batch_rows(line) for line in BATCHES},
        "netcdf": {GRID: grid_variables(GRID)},
        "saved": {line: saved_files(line) for line in SAVED},
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        record = _record()
    parts = (
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in found.items()) + "\n}"
        for part, found in record.items()
    )
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")
