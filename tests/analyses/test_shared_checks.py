"""Every command, function and screen meets one faulty record of each kind, and tells of the fault.

A new entry of the catalogue is tested here without being named. The records are synthetic.
"""

import csv
import html
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rainbow_tui
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.analyses.declaration import AnalysisSpec
from rainbow_tui.engine.notices import SEVERITIES
from tests.commands import notices_with, rainbow, rainbow_json
from tests.gridded import grid_file, rain
from tests.tui.pilot import running

DAYS = pd.date_range("2001-01-01", "2024-12-31")
YEARS = np.asarray(DAYS.year)
# What each day's value is multiplied by, for each fault of a dated record.
FACTORS = {
    "slipped_decimal": np.where(YEARS == 2010, 10, 1),
    "not_homogeneous": np.where(YEARS > 2012, 2, 1),
    "dependent_years": np.where(YEARS % 2, 3, 1),
    "near_zero": np.where(np.isin(YEARS, (2004, 2011, 2019)), 2e-4, 1),
    "fixed_interval": 1,
    "daily_mean_flow": 1,
}
FAULTS = [*FACTORS, "unused_history"]
# What a command needs besides its file.
ARGUMENTS = {
    "event": ["20"],
    "idf": ["--durations", "1d,2d"],
    "storm": ["--return-period", 10, "--length", "2h", "--ratio", 0.4, "--correction", "none"],
    "dependable": ["--step", "season"],
    "irrigation": ["--monthly-eto", "1,1.5,2,3,4,5,5,4,3,2,1.5,1"],
}
CANNOT_ARISE = {
    ("idf", "daily_mean_flow"): "It takes only rain.",
    ("storm", "daily_mean_flow"): "It takes only rain.",
    ("irrigation", "daily_mean_flow"): "It takes only rain.",
    ("irrigation", "fixed_interval"): "It uses totals, and no maxima.",
    ("grid", "unused_history"): "A NetCDF file has no history.",
} | {
    (name, "unused_history"): "It takes a dated record, which has no history."
    for name in CATALOGUE
    if getattr(load_spec(name), "reads", None) == "record"
}
# These deal with a fault in their verdict or their method, and so need no notice of it.
NEEDS_NO_NOTICE = {
    ("homogeneity", "not_homogeneous"),
    ("homogeneity", "dependent_years"),
    ("flood", "unused_history"),
}
CASES = [
    (name, fault)
    for name in CATALOGUE
    for fault in FAULTS
    if (name, fault) not in (*CANNOT_ARISE, *NEEDS_NO_NOTICE)
]


def daily_values(fault, seed):
    """A river never runs dry, and a gauge of rain often does."""
    return rain(DAYS.size, seed=seed) / 4 + (0.1 if fault == "daily_mean_flow" else 0)


@pytest.fixture(scope="module")
def records(tmp_path_factory, faults):
    """For each fault, three stations that have it, and a grid."""
    folder, found = tmp_path_factory.mktemp("faulty"), {}
    for fault, factor in FACTORS.items():
        heading, unit = ("flow", "m3/s") if fault == "daily_mean_flow" else ("rain", "mm")
        found[fault] = [folder / f"{fault}-{seed}.csv" for seed in (1, 2, 3)]
        for seed, path in enumerate(found[fault], 1):
            values = daily_values(fault, seed) * factor
            pd.Series(values, DAYS.rename("date"), name=f"{heading} ({unit})").to_csv(
                path, float_format="%.12g"
            )
        cells = np.broadcast_to(values[:, None, None], (DAYS.size, 3, 4))
        name = "discharge" if heading == "flow" else "precip"
        grid_file(
            folder / f"{fault}-1.nc", cells, name=name, units="m3 s-1" if heading == "flow" else "mm/day"
        )
    found["unused_history"] = [folder / f"history-{number}.DTA" for number in (1, 2, 3)]
    for path in found["unused_history"]:
        shutil.copy(faults / "history.DTA", path)
        shutil.copy(faults / "history.DTA.toml", f"{path}.toml")
    return found


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(name, paths):
    options = {option.name for option in load_spec(name).options}
    if name == "grid":
        paths = [paths[0].with_suffix(".nc"), "-o", "out.nc", "--workers", 1]
    elif name != "region":
        paths = paths[:1]
    flags = {"statistic": "max", "resamples": 0}
    typed = [word for option, value in flags.items() if option in options for word in (f"--{option}", value)]
    return [name, *paths, *ARGUMENTS.get(name, []), *typed]


def codes_in_batch(words):
    assert rainbow(*words, "-o", "out.csv", "--overwrite", "--workers", 1).status == 0
    with Path("out.csv").open(encoding="utf-8") as file:
        return next(csv.DictReader(file))["notices"].split()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "fault"), CASES)
def test_every_command_tells_of_the_fault(name, fault, records):
    words = command(name, records[fault])
    if name == "batch":
        assert fault in codes_in_batch(words) and fault in codes_in_batch([*words, "--recommended"])
        assert (fault in codes_in_batch([*words[:-2], "--flood"])) == (fault != "unused_history")
    elif name == "report":
        (said,) = notices_with(fault, rainbow_json(*command("design", records[fault])))
        # With its intervals, as `design` always has them, since they set the digits that a warning quotes.
        assert f"warning: {said}" in rainbow(*words[:-2], "-o", "out.html").err
        assert said in html.unescape(Path("out.html").read_text(encoding="utf-8"))
    else:
        result = rainbow_json(*words)
        assert notices_with(fault, result), result["warnings"]
        assert [notice["text"] for notice in result["notices"]] == result["warnings"]
        ranks = [SEVERITIES.index(notice["severity"]) for notice in result["notices"]]
        assert ranks == sorted(ranks)


def test_only_a_declaration_that_says_so_is_excused():
    assert all(fault in load_spec(name).handles for name, fault in NEEDS_NO_NOTICE)


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name not in ("batch", "report")])
def test_a_sound_record_is_accused_of_nothing(name, records):
    codes = {notice["code"] for notice in rainbow_json(*command(name, records["fixed_interval"]))["notices"]}
    assert codes & set(FAULTS) <= {"fixed_interval"}


def test_a_function_gets_the_checks_for_values_in_memory():
    maxima = [52, 61, 48, 75, 90, 66, 58, 710, 71, 55, 83, 64, 49, 82, 69, 77, 59, 65, 62, 70]
    for function in (rainbow_tui.design, rainbow_tui.fit, rainbow_tui.flood, rainbow_tui.trend):
        assert function(maxima, statistic="max")["notices"][0]["code"] == "slipped_decimal"


PLACES = {"fit": ("frequency",), "compare": ("frequency", 6)}
SCREENS = [
    name
    for name in CATALOGUE
    if isinstance(load_spec(name), AnalysisSpec) and name not in ("series", "region", "irrigation")
]


@pytest.mark.slow
async def test_every_screen_opens_on_the_slip(records):
    async with running(records["slipped_decimal"][0], size=(120, 40)) as user:
        await user.press("enter")
        user.app.describe_series(statistic="max")
        for name in SCREENS:
            user.app.open_place(*PLACES.get(name, [name]))
            await user.settle()
            if name == "storm":
                await user.press(*"not know", "enter")
            assert "decimal point may have slipped" in user.line_with("! "), name
            await user.press("escape")
