"""Durations that a gauge cannot measure. Made-up records here are synthetic."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import rainbow_tui
from rainbow_tui.analyses.idf.shapes import (
    RULES,
    UNKNOWN_SHAPE,
    infer_depth,
    shape_from_ratio,
    shape_from_shares,
)
from rainbow_tui.engine.frequency.estimates import Estimate
from tests.commands import notices_with, rainbow, rainbow_json
from tests.gridded import grid_file, rain
from tests.recording_gauges import DURATIONS, read_gauges, scores, series_of

QUICK = ("--resamples", 0)
YEARS = pd.RangeIndex(1991, 2011, name="year")
DAILY_MAXIMA = pd.Series(
    [52, 61, 48, 75, 90, 66, 58, 110, 71, 55, 83, 64, 49, 82, 69, 77, 59, 65, 62, 70], YEARS
)


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def depths(*arguments, period=10):
    found = rainbow_json("idf", *arguments, "--return-periods", period, *QUICK)
    return {row["duration_minutes"]: row["depth"] for row in found["rows"]}


def one_day(*arguments, period=10):
    return rainbow_json("design", *arguments, "--return-periods", period)["estimates"][0]["value"]


def write_columns(name, **columns):
    pd.DataFrame(columns).to_csv(name)
    return name


@pytest.fixture(scope="module")
def held_out(references):
    return read_gauges(references, held_out=True)


@pytest.mark.slow
def test_the_targets_hold_on_gauges_that_were_not_used_for_tuning(held_out):
    assert len(held_out) == 275
    for minutes in DURATIONS:
        known = scores(held_out, minutes, 10, lambda gauge: shape_from_ratio(gauge.ratio))
        assert known.within_a_fifth >= (85 if minutes >= 30 else 60) and abs(known.median_error) <= 8
        assert known.coverage >= 90 and scores(held_out, minutes, 10, lambda _: UNKNOWN_SHAPE).coverage >= 90
        assert minutes != 60 or known.width < 2

    # What was scored is what a user gets.
    gauge = held_out[-1]
    [row] = rainbow_tui.idf(series_of(gauge.daily), durations="1h", ratio=gauge.ratio, return_periods=10)[
        "rows"
    ]
    scored = infer_depth(shape_from_ratio(gauge.ratio), gauge.day[10], 1440, 60, 95)
    assert (row["depth"], row["lower"], row["upper"]) == approx((scored.value, scored.lower, scored.upper))


def test_the_question_names_its_four_answers():
    for source in ("synthetic-daily", "uccle", write_columns("maxima.csv", rain=DAILY_MAXIMA)):
        outcome = rainbow("idf", source, "--durations", "10min,1h")
        assert outcome.status == 1 and len(outcome.err.splitlines()) == 1
        assert all(
            part in outcome.err for part in ("--ratio:", "0.65", "--ratio-from", "--rule", "--ratio unknown")
        )
    with pytest.raises(rainbow_tui.AmbiguousInputError, match="ratio='unknown'") as asked:
        rainbow_tui.idf("uccle", durations="1h")
    assert asked.value.option == "ratio"


@pytest.mark.parametrize(
    ("rule", "day", "shares", "ratio"),
    [
        ("one-third", 1.13, {10: (10 / 1440) ** (1 / 3), 180: 0.5}, "0.35"),
        ("dyck-peschke", 1.13, {10: (10 / 1440) ** 0.25, 90: 0.5}, "0.45"),
        ("cetesb", 1.14, {5: 0.106, 25: 0.283, 60: 0.42, 480: 0.78, 720: 0.85}, "0.42"),
    ],
)
def test_a_rule_is_reproduced_from_the_recommended_day(rule, day, shares, ratio):
    asked = (
        "synthetic-daily",
        "--rule",
        rule,
        "--durations",
        ",".join(f"{each}min" for each in (*shares, 1440)),
    )
    whole = day * one_day("synthetic-daily", "--statistic", "max", period=100)
    assert depths(*asked, period=100) == approx(
        {1440: whole} | {each: whole * shares[each] for each in shares}
    )
    assert f"ratio of {ratio}" in notices_with("inferred_durations", rainbow_json("idf", *asked, *QUICK))[0]


def test_a_ratio_is_that_of_a_typical_year_and_rare_storms_have_more():
    typical, rare = (
        depths("uccle", "--ratio", 0.3, "--durations", "1h,1d", period=each) for each in (2, 100)
    )
    assert typical[60] / typical[1440] == approx(0.3) and 0.3 < rare[60] / rare[1440] < 0.34


def test_the_result_says_what_is_measured_and_the_formula_covers_the_rest():
    found = rainbow_json("idf", "synthetic-daily", "--ratio", 0.4, "--durations", "5min,1h,6h,1d,2d")
    assert {row["duration_minutes"] for row in found["rows"] if row["inferred"]} == {5, 60, 360}
    assert found["inference"] == {"source": "ratio", "name": None, "ratio": approx(0.4), "from_minutes": 1440}
    assert "only in North America" in notices_with("inferred_durations", found)[0]
    assert found["model"]["distribution"] == "recommended" and not notices_with("fixed_interval", found)
    a, m, b, c = (found["formula"][name] for name in "ambc")
    for row in found["rows"]:
        by_formula = a * row["return_period"] ** m / (row["duration_minutes"] + b) ** c
        assert by_formula == approx(row["intensity"], rel=0.15)
    text = rainbow("idf", "synthetic-daily", "--ratio", 0.4, *QUICK).out
    assert "~5min" in text and "~1d" not in text and "5min to 1d" in text


def test_the_interval_widens_as_less_is_known():
    def width(*answer):
        hour, day = rainbow_json("idf", "uccle", "--durations", "1h,1d", "--return-periods", 10, *answer)[
            "rows"
        ]
        assert hour["upper"] / hour["lower"] > day["upper"] / day["lower"]
        return hour["upper"] / hour["lower"]

    assert width("--ratio", 0.43) < 2 < 4 < width("--ratio", "unknown") <= width("--rule", "one-third")


SHAPES = st.one_of(
    st.floats(0.043, 0.999).map(shape_from_ratio),
    st.sampled_from([UNKNOWN_SHAPE, *RULES.values()]),
    # The shares of a gauge may be in any order.
    st.dictionaries(st.sampled_from([5, 15, 60, 120, 180, 720]), st.floats(0.01, 1.1), min_size=2).map(
        lambda shares: shape_from_shares(shares, 12, "gauge")
    ),
)


@given(SHAPES)
def test_depths_rise_intensities_fall_and_curves_never_cross(shape):
    minutes = np.array([5, 7, 10, 30, 59, 60, 61, 150, 360, 720, 1435])
    days = [
        Estimate(100 / period, period, day, lower=0.8 * day, upper=1.3 * day)
        for period, day in ((1.1, 40), (2, 50), (10, 51), (100, 52), (1000, 53))
    ]
    table = [[infer_depth(shape, day, 1440, each, 95) for each in minutes] for day in days]
    values = np.array(
        [[*(each.value for each in row), day.value] for row, day in zip(table, days, strict=True)]
    )
    assert (np.diff(values) > 0).all() and (np.diff(values / [*minutes, 1440]) < 0).all()
    assert (np.diff(values, axis=0) > 0).all()
    assert all(each.lower < each.value < each.upper <= 1.3 * 53 for row in table for each in row)


def test_every_kind_of_daily_input_gives_the_same_depths():
    days = pd.date_range("2001-01-01", "2020-12-31")
    daily = pd.Series(rain(days.size), days.rename("date"))
    write_columns("daily.csv", rain=daily)
    grid_file("daily.nc", np.broadcast_to(daily.to_numpy()[:, None, None], (days.size, 3, 4)))
    maxima = daily.groupby(days.year.rename("year")).max()
    write_columns("stations.csv", north=maxima, south=maxima.to_numpy()[::-1])
    assert rainbow("series", "daily.csv", "--statistic", "max", "-o", "saved.DTA").status == 0
    asked = ("--ratio", 0.4, "--durations", "1h")
    expected = depths("daily.csv", *asked)
    for source in (["saved.DTA"], ["daily.nc", "--at", "8,38"], ["stations.csv", "--column", "north"]):
        assert depths(*source, *asked) == approx(expected, rel=1e-5)
    [row] = rainbow_tui.idf(list(maxima), durations="1h", ratio=0.4, return_periods=10, resamples=0)["rows"]
    assert row["depth"] == approx(expected[60])
    assert notices_with("cell_mean", rainbow_json("idf", "daily.nc", "--at", "8,38", *asked, *QUICK))
    assert "--column north" in rainbow("idf", "stations.csv", *asked).err


def test_a_series_keeps_its_saved_years_and_its_own_duration():
    asked = ("--ratio", 0.4, "--durations", "1h")
    rainbow("series", "synthetic-daily", "--duration", "3d", "-o", "three.DTA")
    assert "holds 3-day maxima" in rainbow("idf", "three.DTA", *asked).err
    rainbow("series", "uccle", "-o", "saved.DTA")
    sidecar = Path("saved.DTA.toml")
    sidecar.write_bytes(sidecar.read_bytes().replace(b"exclude = []", b"exclude = [1963]"))
    assert depths("saved.DTA", *asked) == depths("uccle", *asked, "--exclude", 1963)
    assert depths("saved.DTA", *asked, "--no-stored-settings") == depths("uccle", *asked)


def test_a_lone_column_is_never_taken_for_an_hour_in_silence():
    unnamed = rainbow_json("idf", write_columns("maxima.csv", rain=DAILY_MAXIMA), "--durations", "1h", *QUICK)
    assert unnamed["notices"][0]["severity"] == "grave" and "--ratio" in unnamed["notices"][0]["text"]
    daily = write_columns("maxima.csv", **{"max daily rain": DAILY_MAXIMA})
    assert "--ratio unknown" in rainbow("idf", daily, "--durations", "1h").err


@pytest.mark.parametrize(("shorter", "longer", "factor"), [("1h", "24h", 1), ("1d", "2d", 1.04)])
def test_the_correction_of_a_table_does_not_depend_on_the_durations_asked(shorter, longer, factor):
    write_columns("table.csv", **{shorter: DAILY_MAXIMA / 2, longer: DAILY_MAXIMA})
    for asked in (longer, f"{shorter},{longer}"):
        found = rainbow_json("idf", "table.csv", "--durations", asked, "--ratio", 0.4, *QUICK)
        assert found["durations"][-1]["correction_factor"] == factor


def test_the_columns_of_a_table_nearby_can_be_named_and_its_whole_year_is_pointed_out():
    write_columns("nearby.csv", a=DAILY_MAXIMA, b=0.3 * DAILY_MAXIMA)
    asked = ("idf", "synthetic-daily", "--ratio-from", "nearby.csv", "--months", "6-9", *QUICK)
    assert "--ratio-columns a=...,b=..." in rainbow(*asked).err
    found = rainbow_json(*asked, "--ratio-columns", "a=1d,b=1h")
    assert (
        found["inference"]["ratio"] == approx(0.3) and "Jun-Sep" in notices_with("whole_year_shape", found)[0]
    )


def test_a_named_model_and_correction_are_kept():
    found = depths(
        "uccle",
        "--rule",
        "dyck-peschke",
        "--durations",
        "90min",
        "--distribution",
        "gumbel",
        "--correction",
        "none",
    )
    day = rainbow_json("fit", "uccle", "--distribution", "gumbel", "--return-periods", 10, *QUICK)
    assert found[90] == approx(day["estimates"][0]["value"] / 2)


def test_a_table_nearby_gives_its_own_shape():
    shares = {"10min": 0.1, "1h": 0.3, "6h": 0.8, "24h": 1}
    write_columns("nearby.csv", **{name: 3 * share * DAILY_MAXIMA for name, share in shares.items()})
    found = depths("uccle", "--ratio-from", "nearby.csv", "--durations", "5min,10min,1h,6h,1d", period=2)
    assert [found[each] / found[1440] for each in (10, 60, 360)] == approx([0.1, 0.3, 0.8])
    assert 0.5 < found[5] / found[10] < 1


@pytest.mark.slow
def test_a_record_nearby_is_corrected_for_its_clock_hours_and_a_short_one_is_named():
    hours = pd.date_range("2001-01-01", "2005-12-31 23:00", freq="h", name="time")
    hourly = pd.Series(rain(hours.size, wet=0.05), hours).rolling(3, min_periods=1).sum().round(1)
    write_columns("hourly.csv", rain=hourly)
    hour, day = (hourly.rolling(n).sum().groupby(hours.year).max().mean() for n in (1, 24))
    found = rainbow_json("idf", "uccle", "--ratio-from", "hourly.csv", "--durations", "1h")
    assert found["inference"]["ratio"] == approx(1.13 * hour / (1.01 * day))
    assert "only 5 years" in notices_with("short_recording_gauge", found)[0]
    own = rainbow_json("idf", "hourly.csv", "--durations", "1h,1d", "--ratio", 0.4, *QUICK)
    assert f"24-hour depth is {found['inference']['ratio']:.2f}" in own["notes"][-1]
    assert "--ratio has no effect" in notices_with("unused_option", own)[0]
    finer = depths("hourly.csv", "--durations", "10min,1h", "--rule", "one-third")
    assert finer[10] / finer[60] == approx(6 ** (-1 / 3))
    assert finer[60] == approx(1.13 * one_day("hourly.csv", "--statistic", "max"))


def test_a_slip_in_the_gauge_nearby_is_found():
    hour = 0.4 * DAILY_MAXIMA
    write_columns("nearby.csv", **{"1h": hour, "24h": DAILY_MAXIMA.where(YEARS != 2000, 5500)})
    found = rainbow_json("idf", "uccle", "--ratio-from", "nearby.csv", *QUICK)
    assert notices_with("slipped_decimal", found)[0].startswith("nearby.csv, 1d")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("uccle --ratio 1", "Rain cannot have a ratio of 1"),
        ("uccle --ratio 0.04", "more than 1/24"),
        ("uccle --ratio 0", "Rain cannot have a ratio of 0"),
        ("uccle --ratio 42", "such as 0.4"),
        ("uccle --ratio 0.4 --rule cetesb", "not both"),
        ("uccle --ratio 0.4 --durations 2min", "none under 5min"),
        ("uccle --ratio 0.4 --durations 2d", "say nothing of the rain in 2d"),
        ("uccle --ratio-from synthetic-daily.csv", "of 3h or less"),
        ("uccle --ratio-from nile", "needs a record or a table"),
        ("uccle --ratio-from absent.csv", "Cannot read absent.csv"),
        ("synthetic-daily --ratio 0.4 --durations 36h", "whole number of time steps"),
    ],
)
def test_refusals(arguments, words):
    outcome = rainbow("idf", *arguments.split())
    assert outcome.status in (1, 2) and words in outcome.err and not outcome.out


def test_a_ratio_that_no_gauge_has_is_doubted():
    assert notices_with("unusual_ratio", rainbow_json("idf", "uccle", "--ratio", 0.9, *QUICK))


def test_gumbel_by_default_has_the_recommended_depth_beside_it():
    asked = (
        "idf",
        "synthetic-daily",
        "--durations",
        "1d,3d",
        "--return-periods",
        "10,50",
        "--correction",
        "weiss",
    )
    default, gumbel, recommended = (
        rainbow_json(*asked, *model)
        for model in ([], ["--distribution", "gumbel"], ["--distribution", "recommended"])
    )
    assert [row["depth"] for row in default["rows"]] == [row["depth"] for row in gumbel["rows"]]
    for row, other in zip(default["rows"], recommended["rows"], strict=True):
        assert row["recommended"] == approx({name: other[name] for name in ("depth", "lower", "upper")})
    assert "4 % of years" in notices_with("gumbel_by_default", default)[0]
    assert not notices_with("gumbel_by_default", gumbel) and gumbel["rows"][0]["recommended"] is None
    assert "The recommended value is" in " ".join(rainbow(*asked).out.split())
