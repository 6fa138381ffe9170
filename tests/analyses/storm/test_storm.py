"""Design storms. Made-up records here are synthetic."""

import csv
import io
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import rainbow_tui
from rainbow_tui.analyses.storm.blocks import alternating_blocks
from tests.commands import notices_with, rainbow, rainbow_json

STORM = ("--return-period", 25, "--length", "2h", "--ratio", 0.4)
QUICK = ("--resamples", 0)


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def blocks_of(storm):
    return np.array([block["depth"] for block in storm["blocks"]])


def recommended_rows(source, durations, *more):
    asked = ("--distribution", "recommended", "--return-periods", 25, "--durations", durations)
    return rainbow_json("idf", source, *asked, *more)["rows"]


def test_the_alternating_blocks_of_chow_maidment_and_mays():
    minutes = np.arange(10, 121, 10)
    blocks = alternating_blocks(96.6 / (minutes**0.97 + 13.90) * minutes / 60, 50)
    # Example 14.4.1, which differences depths that were rounded to 0.001 inch.
    published = [0.024, 0.033, 0.050, 0.084, 0.178, 0.693, 0.308, 0.117, 0.063, 0.040, 0.028, 0.021]
    assert blocks == approx(published, abs=0.001)


@given(st.lists(st.floats(0, 500), min_size=1, max_size=40), st.floats(0, 100))
def test_any_curve_gives_blocks_that_hold_every_duration_and_none_is_negative(depths, peak):
    blocks, count = alternating_blocks(np.array(depths), peak), len(depths)
    assert (blocks >= 0).all() and blocks.sum() == approx(depths[-1])
    for width, depth in enumerate(depths, 1):
        assert np.convolve(blocks, np.ones(width), "valid").max() >= min(depth, depths[-1]) - 1e-9
    assert any(
        abs(place + 0.5 - count * peak / 100) <= 0.5 + 1e-6
        for place in np.flatnonzero(blocks == blocks.max())
    )


@pytest.mark.parametrize("answer", [("--ratio", 0.4), ("--ratio", "unknown"), ("--rule", "cetesb")])
@pytest.mark.parametrize("length", ["30min", "2h", "1d", "3d"])
def test_a_daily_gauge_gives_the_depth_of_idf(answer, length):
    storm = rainbow_json("storm", "synthetic-daily", "--return-period", 25, "--length", length, *answer)
    [row] = recommended_rows("synthetic-daily", length, *answer)
    assert [storm[name] for name in ("depth", "lower", "upper")] == [
        row[name] for name in ("depth", "lower", "upper")
    ]
    assert blocks_of(storm).sum() == approx(row["depth"]) and (blocks_of(storm) > 0).all()
    assert [block["start_minutes"] for block in storm["blocks"]] == list(
        range(0, row["duration_minutes"], storm["block_minutes"])
    )
    assert storm["depth_source"] == ("inferred" if row["inferred"] else "measured")
    assert notices_with("inferred_durations", storm)


def test_a_measured_depth_does_not_pass_its_blocks_off_as_measured():
    text = rainbow("storm", "uccle", "--return-period", 25, "--length", "1d", "--ratio", 0.4, *QUICK).out
    assert "years of measured maxima. Its blocks are inferred." in " ".join(text.split())


def test_the_blocks_around_the_peak_hold_the_depth_of_each_duration():
    blocks = blocks_of(rainbow_json("storm", "uccle", *STORM, "--peak", 25, *QUICK))
    assert blocks.argmax() == 2
    for row in recommended_rows("uccle", "10min,30min,1h", "--ratio", 0.4, *QUICK):
        assert np.convolve(blocks, np.ones(row["duration_minutes"] // 10), "valid").max() == approx(
            row["depth"]
        )


@pytest.mark.slow
def test_a_recording_gauge_needs_no_ratio(stations):
    path = stations / "376698Providence.NCD"
    storm = rainbow_json("storm", path, "--return-period", 25, "--length", "6h")
    hour, whole = (recommended_rows(path, each)[0] for each in ("1h", "6h"))
    assert (storm["block_minutes"], storm["inference"], storm["upper"]) == (60, None, whole["upper"])
    assert (blocks_of(storm).sum(), blocks_of(storm).max()) == approx((whole["depth"], hour["depth"]))
    assert notices_with("fixed_interval", storm)
    finer = ("storm", path, "--return-period", 25, "--length", "6h", "--block", "15min")
    assert "--ratio-from" in rainbow(*finer).err
    assert rainbow_json(*finer, "--ratio-from", path)["depth"] == whole["depth"]


def test_a_length_between_the_columns_of_a_table_is_interpolated(stations):
    path = stations / "uccle_annmax.csv"
    storm = rainbow_json("storm", path, "--return-period", 25, "--length", "2h", *QUICK)
    hour, day = (row["depth"] for row in recommended_rows(path, "1h,1d", *QUICK))
    assert storm["depth"] == approx(hour * (day / hour) ** (np.log(2) / np.log(24)))
    assert storm["depth_source"] == "interpolated" and "between 1h and 1d" in storm["basis"]
    assert "between 1h and 1d" in notices_with("wide_interpolation", storm)[0]
    short = rainbow_json(
        "storm", path, "--return-period", 25, "--length", "30min", "--block", "10min", "--ratio", 0.4, *QUICK
    )
    assert notices_with("unused_option", short) and not notices_with("wide_interpolation", short)
    assert "beyond these maxima" in rainbow("storm", path, "--return-period", 25, "--length", "2d").err


def test_a_curve_that_falls_gives_no_negative_block():
    hour = pd.Series([10, 12, 11, 14, 9, 13, 10, 15, 12, 60, 45, 11], pd.RangeIndex(1981, 1993, name="year"))
    pd.DataFrame(
        {"1h": hour, "2h": hour.clip(lower=50) + 1, "3h": hour.clip(lower=55) + np.arange(12) / 3 + 2}
    ).to_csv("rough.csv")
    storm = rainbow_json("storm", "rough.csv", "--return-period", 100, "--length", "3h", *QUICK)
    [whole] = rainbow_json(
        "idf", "rough.csv", "--durations", "3h", "--return-periods", 100, "--distribution", "recommended"
    )["rows"]
    assert "in 2h" in notices_with("depth_cut", storm)[0]
    assert (blocks_of(storm) >= 0).all() and blocks_of(storm).sum() == approx(whole["depth"])


@pytest.mark.parametrize(
    ("length", "square_miles", "factor"),
    # Leclerc and Schaake's formula, worked in its own units.
    [
        ("1h", 100, 1 - np.exp(-1.1) + np.exp(-1.1 - 1)),
        ("1d", 300, 1 - np.exp(-1.1 * 24**0.25) + np.exp(-1.1 * 24**0.25 - 3)),
    ],
)
def test_the_area_and_the_uplift_scale_everything_and_are_named(length, square_miles, factor):
    asked = ("storm", "uccle", "--return-period", 25, "--length", length, "--ratio", 0.4)
    allowances = ("--area", round(square_miles * 2.58999), "--uplift", 20)
    point, storm = rainbow_json(*asked), rainbow_json(*asked, *allowances)
    for name in ("depth", "lower", "upper"):
        assert storm[name] == approx(1.2 * factor * point[name], rel=1e-4)
    assert blocks_of(storm) == approx(1.2 * factor * blocks_of(point), rel=1e-4)
    assert "TP-29" in storm["basis"] and "uplift of 20 %" in storm["basis"]
    assert "km². It has +20 %" in " ".join(rainbow(*asked, *allowances).out.split())


def test_a_fraction_in_place_of_a_percentage_is_doubted():
    storm = rainbow_json("storm", "uccle", *STORM, "--uplift", 1.2, "--peak", 0.4, *QUICK)
    assert len(notices_with("percent_like_fraction", storm)) == 2


def test_a_pattern_is_stretched_to_the_storm_and_needs_no_short_durations():
    Path("pattern.csv").write_text("hour,share\n6,0.6\n12,0.9\n24,1\n")
    storm = rainbow_json("storm", "uccle", *STORM, "--block", "30min", "--pattern", "pattern.csv", *QUICK)
    assert blocks_of(storm) / storm["depth"] == approx([0.6, 0.3, 0.05, 0.05])
    assert "pattern.csv" in storm["basis"] and not notices_with("pattern_scaled", storm)
    day = rainbow_json(
        "storm", "uccle", "--return-period", 25, "--length", "1d", "--pattern", "pattern.csv", *QUICK
    )
    assert day["inference"] is None and len(day["blocks"]) == 144 and notices_with("fixed_interval", day)


def test_values_below_zero_are_no_rain():
    with pytest.raises(rainbow_tui.RainbowError, match="below zero in 2-3"):
        rainbow_tui.storm([5, -1, -3, 8, 2, 9], return_period=25, length="1h", ratio=0.4)


def test_a_piped_series_and_saved_settings_reach_the_workbook(monkeypatch):
    rainbow("series", "uccle", "-o", "maxima.csv")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path("maxima.csv").read_bytes())))
    assert rainbow("storm", "-", *STORM, "-o", "piped.xlsx").status == 0
    rainbow("series", "uccle", "-o", "saved.DTA")
    sidecar = Path("saved.DTA.toml")
    sidecar.write_bytes(sidecar.read_bytes().replace(b"confidence = 95.0", b"confidence = 80.0"))
    saved = rainbow_json("storm", "saved.DTA", *STORM, "--workbook", "saved.xlsx")
    command = dict(openpyxl.load_workbook("saved.xlsx")["About"].values)["Command"]
    assert saved["confidence"] == 80 and rainbow_json(*shlex.split(command)[1:])["upper"] == saved["upper"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("uccle --length 2h --block 25min", "no whole number of 25-minute blocks"),
        ("uccle --length 47min", "no whole number of 5-minute blocks"),
        ("uccle --length 1h --block 2h", "no whole number of 2-hour blocks"),
        ("uccle --length 1h --block 1min", "none under 5min"),
        ("uccle --length 3min", "none under 5min"),
        ("uccle --length 2h -o storm.dat --workbook storm.xls", "End the name in .xlsx"),
        ("uccle --length 11d", "10d at most"),
        ("uccle --length 10d --block 1min", "2,880 blocks"),
        ("uccle --length 2h --peak 120", "0 to 100 %"),
        ("uccle --length 2h --peak 30 --pattern p.csv", "not both"),
        ("uccle --length 2h --area 0", "above 0"),
        ("uccle --length 2h --area 5000", "1,000 km²"),
        ("uccle --length 2h --uplift -100", "between -50 and 200"),
        ("uccle --length 2h --return-period 1", "above 1"),
        ("uccle --length 2h -o storm.doc", "end its name in .csv, .xlsx, .dat or .txt"),
        ("uccle", "needs --return-period and --length"),
        ("nile --length 2h", "does not hold yearly maxima of rain"),
        ("bombay-total --length 2h", "a year's total"),
        ("usgs-big-sandy --length 2h", "flows"),
        ("synthetic-daily --column ET0 --length 2h", "evaporation"),
    ],
)
def test_refusals(arguments, words):
    outcome = rainbow("storm", "--return-period", 25, "--ratio", 0.4, *arguments.split())
    assert outcome.status in (1, 2) and words in outcome.err and len(outcome.err.splitlines()) == 1
    assert not outcome.out and not list(Path().iterdir())


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("portpirie.csv", "levels"),
        ("nile.csv", "too large"),
        ("WildcatCreek_Discharge_03335000_19540601-20200315.txt", "flow"),
    ],
)
def test_real_files_of_other_things_are_refused(stations, name, words):
    outcome = rainbow("storm", stations / name, *STORM)
    assert outcome.status == 1 and words in outcome.err


def test_the_files_hold_the_blocks_and_replace_no_input():
    blocks = blocks_of(
        rainbow_tui.storm("uccle", return_period=25, length="2h", ratio=0.4, output="storm.csv")
    )
    rows = list(csv.DictReader(Path("storm.csv").read_text().splitlines()))
    assert [float(row["Depth (mm)"]) for row in rows] == list(blocks)
    assert (rows[-1]["Start (minutes)"], rows[-1]["End (minutes)"]) == ("110", "120")
    assert "HEC-HMS" in rainbow("storm", "uccle", *STORM, "-o", "hms.txt").err
    assert np.loadtxt("hms.txt") == approx(blocks, abs=1e-4)
    assert rainbow("storm", "uccle", *STORM, "-o", "storm.xlsx").status == 0
    assert list(pd.read_excel("storm.xlsx", engine="openpyxl")["Depth (mm)"]) == approx(blocks)
    Path("pattern.csv").write_text("1\n2\n")
    assert (
        "is the file being read"
        in rainbow("storm", "uccle", *STORM, "--pattern", "pattern.csv", "-o", "pattern.csv").err
    )
