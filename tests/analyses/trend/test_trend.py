"""`rainbow trend` as a user meets it: its covariates, its words and its JSON."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import rainbow_tui
from tests.commands import rainbow, rainbow_json
from tests.tui.pilot import write_series

FAULTS = Path(__file__).parents[2] / "faults" / "advice"
QUICK = ("--resamples", "0", "--return-periods", "100")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def frame():
    """Peaks that follow an index, and not the year."""
    rng = np.random.default_rng(2)
    index = rng.normal(size=40).round(2)
    columns = {"peak": (rng.gumbel(100, 15, 40) + 20 * index).round(1), "enso": index}
    return pd.DataFrame(columns, range(1981, 2021)).rename_axis("year")


def words(*arguments):
    outcome = rainbow("trend", *arguments)
    return " ".join((outcome.out + outcome.err).split())


def recommended(result):
    [model] = [each for each in result["models"] if each["recommended"]]
    return model


def codes(result):
    return [notice["code"] for notice in result["notices"]]


def hundred_year(*arguments):
    result = rainbow_json("trend", *arguments, "--return-periods", "100")
    return result, result["estimates"][0]


def test_floods_that_double_raise_the_100_year_value():
    result, found = hundred_year(FAULTS / "trend-step-up.csv")
    assert 0.85 * 320 <= found["value"] <= 1.25 * 320 and found["lower"] < 320 < found["upper"]
    assert result["break_year"] == 2005 and "not_homogeneous" in codes(result)
    rows = [(each["distribution"], *each["location"], "|", *each["scale"]) for each in result["models"]]
    assert len(set(rows)) == len(rows) and ("gev", "after 2005", "|") in rows


@pytest.mark.slow
def test_one_year_less_changes_little():
    (_, whole), (_, cut) = (
        hundred_year(FAULTS / "trend-80-years.csv", *more) for more in ([], ["--from", "1942"])
    )
    assert cut["value"] == approx(whole["value"], rel=0.05)
    assert all(each["lower"] < 1217 < each["upper"] for each in (whole, cut))


def test_a_river_that_dries_has_changed():
    path = FAULTS / "trend-drying.csv"
    assert "The share of nil years has changed: 0 of 24 up to 2004, then 13 of 16." in words(path)
    result = rainbow_json("trend", path, "--exceedance", "50")
    assert result["nil_years"]["percent"] == approx(100 * 13 / 16, abs=2) and result["estimates"][0]["nil"]
    assert "not_homogeneous" in codes(result)


def test_a_fall_is_not_carried_on_and_is_no_ground_to_build_smaller():
    path = FAULTS / "trend-falling.csv"
    (result, later), (_, last) = hundred_year(path, "--at-year", "2040"), hundred_year(path)
    assert later["value"] >= last["value"] and later["lower"] > 0
    assert not any(each["nil"] for model in result["models"] for each in model["estimates"])
    assert (codes(result)[0], result["notices"][0]["severity"]) == ("below_design_value", "grave")


def test_a_straight_line_that_reaches_nil_is_not_to_be_relied_on():
    result = rainbow_json(
        "trend",
        FAULTS / "trend-falling.csv",
        "--statistic",
        "total",
        "--at-year",
        "2040",
        "--distribution",
        "normal",
    )
    assert codes(result)[0] == "extrapolated_to_nil"


def test_a_covariate_keeps_its_heading_whatever_its_words():
    said = words(FAULTS / "covariate-heading.csv", "--covariate", "SOI Oct to Dec", *QUICK)
    assert "per unit of SOI Oct to Dec" in said


def test_a_covariate_with_no_heading_is_named_after_its_file(frame):
    frame.peak.to_csv("peaks.csv")
    frame.enso.to_csv("index.csv", header=False)
    assert recommended(rainbow_json("trend", "peaks.csv", "--covariate-file", "index.csv", *QUICK))[
        "location"
    ] == ["index"]


def test_a_covariate_named_like_a_break_is_no_break(frame):
    frame.rename(columns={"enso": "after 1990"}).to_csv("both.csv")
    assert "a break after" not in words("both.csv", "--covariate", "after 1990", *QUICK)


def test_a_rise_that_a_variable_record_cannot_prove_counts_in_part(tmp_path):
    # The noise is mirrored in time, so that it has no slope of its own and the floods rise exactly twofold.
    half = np.random.default_rng(3).normal(0, 0.8, 25)
    values = 50 * np.exp(np.concatenate([half, half[::-1]])) * 2 ** np.linspace(0, 1, 50)
    result, found = hundred_year(write_series(tmp_path, values), "--statistic", "max")
    assert not recommended(result)["location"] and "unproven_rise" in codes(result)
    assert found["value"] > result["stationary_estimates"][0]["value"]


def test_a_change_that_other_analyses_warn_of_is_never_left_unsaid(tmp_path):
    path = write_series(tmp_path, 800 + 100 * np.sin(np.arange(40) / 5))
    assert "not_homogeneous" in codes(rainbow_json("design", path, "--statistic", "total"))
    result = rainbow_json("trend", path, "--statistic", "total", "--resamples", "0")
    assert not recommended(result)["location"]
    assert {"not_homogeneous", "persistence"} <= set(codes(result))


def test_fremantle(references):
    found = rainbow_json("trend", references / "fremantle.csv", "--covariate", "soi", *QUICK)
    model = recommended(found)
    assert (model["distribution"], model["location"], model["scale"]) == ("gev", ["year", "soi"], [])
    assert model["parameters"]["location_year"] == approx(0.002114, abs=5e-7)
    assert (found["year"], found["covariate_value"]) == (1989, 0.61)
    assert found["estimates"][0]["value"] == approx(2.0133, abs=1e-4)


@pytest.mark.slow
def test_a_covariate_comes_from_a_column_a_second_file_or_a_frame(frame):
    frame.to_csv("both.csv")
    frame.peak.to_csv("peaks.csv")
    frame.enso.to_csv("index.csv")
    months = pd.date_range("1981-01-01", "2020-12-01", freq="MS", name="date")
    pd.Series(frame.enso.repeat(12).to_numpy() + np.tile([-1, 1], 240), months, name="enso").to_csv(
        "monthly.csv"
    )
    expected = rainbow_json("trend", "both.csv", "--covariate", "enso", *QUICK)
    assert recommended(expected)["location"] == ["enso"]
    asked = {"resamples": 0, "return_periods": [100]}
    for found in (
        rainbow_tui.trend(frame, covariate="enso", **asked),
        rainbow_tui.trend("peaks.csv", covariate_file="index.csv", **asked),
        rainbow_tui.trend("peaks.csv", covariate_file="both.csv", covariate="enso", **asked),
    ):
        assert found["estimates"] == expected["estimates"]
    monthly = rainbow_tui.trend(frame.peak, covariate_file="monthly.csv", **asked)
    assert monthly["estimates"][0]["value"] == approx(expected["estimates"][0]["value"], rel=5e-3)


def test_years_with_no_covariate_are_named_and_its_future_is_an_assumption(frame):
    frame.assign(enso=frame.enso.drop([1990, 1991, 2005])).to_csv("both.csv")
    said = words("both.csv", "--covariate", "enso", "--at-year", "2030", *QUICK)
    assert "There is no enso for 1990-1991, 2005" in said
    assert "Assumption: enso has no value for 2030, and is held at" in said
    said = words("both.csv", "--covariate", "enso", "--covariate-value", "9", *QUICK)
    assert "with enso at 9," in said and "Assumption: the link with enso holds outside the range" in said


@pytest.mark.slow
def test_a_trend_carried_past_the_record_is_an_assumption(tmp_path):
    path = write_series(tmp_path, np.random.default_rng(1).gumbel(50, 8, 40) + np.arange(40))
    assert "The series rises by" in words(path, *QUICK) and "Assumption" not in words(path, *QUICK)
    said = words(path, "--at-year", "2010", "--lifetime", "30", "--risk", "5", *QUICK)
    assert "Assumption: the trend of 1961-2000 is carried on to 2039" in said
    assert "Over 2010-2039 there is a 5 % risk of a year above" in said
    assert "`rainbow trend`" in rainbow_json("design", path, "--statistic", "max")["warnings"][0]


def test_a_break_is_said_and_a_steady_record_keeps_its_design_values():
    assert "A break after 1898 explains the record better than a slope" in words("nile", *QUICK)
    assert "does not support a change with time" in words("uccle", *QUICK)
    found, design = rainbow_json("trend", "uccle"), rainbow_json("design", "uccle")
    assert [each["value"] for each in found["estimates"]] == [each["value"] for each in design["estimates"]]


def test_a_failed_fit_says_so(tmp_path):
    path = write_series(tmp_path, np.random.default_rng(1).normal(0, 1, 30))
    found = rainbow_json("trend", path, "--statistic", "mean", *QUICK)
    failed = [each for each in found["models"] if each["failure"]]
    assert {(each["distribution"], each["log_likelihood"]) for each in failed} == {("lognormal", None)}
    assert any("No fit for the log-normal" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["uccle", "--covariate", "soi"], "has one series and no column soi"),
        (["both.csv", "--column", "peak", "--covariate", "nino"], "--covariate enso"),
        (["both.csv", "--covariate", "enso", "--covariate-value", "1e9"], "too far from the record"),
        (["uccle", "--covariate-file", "absent.csv"], "absent.csv"),
        (["uccle", "--covariate-file", "both.csv"], "--covariate peak"),
    ],
)
def test_refusals(frame, arguments, message):
    frame.to_csv("both.csv")
    outcome = rainbow("trend", *arguments)
    assert outcome.status != 0 and message in " ".join(outcome.err.split())
