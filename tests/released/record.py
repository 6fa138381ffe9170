"""Record what a release prints: run this file with that release on the path, and name the JSON to write.

A record is never made again. Each release gets a file of its own.
"""

import asyncio
import json
import re
import shlex
import sys
from pathlib import Path

from tests.commands import rainbow, rainbow_json
from tests.tui.pilot import running

MONTHLY_ETO = "1,1.5,2,3,4,5,5,4,3,2,1.5,1"
COMMANDS = [
    "series bombay-october --nil 10 --exclude 1965,1970-1972",
    "series synthetic-daily --months 6-9 --statistic total --from 1995 --to 2010",
    "series synthetic-daily --duration 3d --year-start 10",
    "series synthetic-daily --decade 20",
    "series synthetic-daily --season monsoon --statistic mean --max-missing 5",
    "fit bombay-total",
    "fit bombay-october --nil 10 --transform log --exceedance 10,50,90",
    "fit bombay-september --transform boxcox --method moments --exceedance 80 --confidence 90 --seed 7",
    "fit uccle --distribution gumbel --method osa --group-size 6 --return-periods 10,100",
    "fit uccle --distribution gev --method ml --return-periods 100 --resamples 200 --position gringorten",
    "fit nile --from 1899 --tail low --return-periods 10,50 --constant 5 --no-stored-settings",
    "compare uccle --return-periods 100 --rank-by d-index --resamples 0",
    "homogeneity nile --seed 3",
    "event uccle 70 --distribution gumbel --lifetime 30 --return-periods 20,200",
    "event bombay-total --year 1972 --tail low",
    "dependable synthetic-daily --step month --resamples 100",
    "dependable synthetic-daily --seasons 12-2,3-5 --statistic max --distribution gumbel --resamples 0",
    f"irrigation synthetic-daily --crop maize --planting 15may --depth 40 --monthly-eto {MONTHLY_ETO}",
    f"irrigation --monthly-rain 60,50,50,40,50,60,70,70,60,70,70,70 --monthly-eto {MONTHLY_ETO} "
    "--stages 20,30,40,20 --kc 0.4,1.1,0.7 --efficiency 60 --effective-rain 80",
    "idf synthetic-daily --durations 1d,2d,5d --correction weiss --return-periods 10,100 --resamples 100",
    "peaks synthetic-daily --threshold 30 --return-periods 10,50 --separation 2d --resamples 100",
    "peaks synthetic-daily --no-declustering --method lmoments --months 5-9 --resamples 0",
]
WALKS = ["", "s", "h", "f", "f4", "f7", "a", "ae", "ad", "as", "ai", "af", "ap", "d", "l"]


def flags_of(command):
    return sorted(set(re.findall(r"^  (?:-\w(?: \S+)?, )?(--[a-z-]+)", rainbow(command, "--help").out, re.M)))


def csv_heading(line):
    return rainbow(*shlex.split(line), "--format", "csv").out.splitlines()[0]


async def keys_after(walk):
    """Each key of the screen that `walk` leads to from an open daily record, with its action's id."""
    async with running(Path("synthetic-daily")) as user:
        await user.press("enter", *walk)
        return {key: active.binding.id for key, active in user.app.screen.active_bindings.items()}


if __name__ == "__main__":
    names = re.findall(r"^  ([a-z]+)  ", rainbow("--help").out, re.M)
    record = {
        "flags": {name: flags_of(name) for name in names},
        "keys": {walk: asyncio.run(keys_after(walk)) for walk in WALKS},
        "csv": {line: csv_heading(line) for line in COMMANDS},
        "json": {line: rainbow_json(*shlex.split(line)) for line in COMMANDS},
    }
    parts = (
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in found.items()) + "\n}"
        for part, found in record.items()
    )
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")
