"""What is said of the synthetic faulty records. Each figure is another command's, or the record's own."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import rainbow_tui
from rainbow_tui.analyses.flood.compute import study_floods
from rainbow_tui.analyses.flood.notices import flood_study_warnings
from rainbow_tui.engine.settings import Request, Settings
from rainbow_tui.engine.yearly.series import Series
from tests.commands import notices_with, rainbow, rainbow_json
from tests.tui.pilot import running


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def hundred_year(*words):
    return rainbow_json(*words, "--return-periods", 100)["estimates"][0]["value"]


def tones(path):
    return re.findall(r'class="tone \w+">(\w+)', Path(path).read_text(encoding="utf-8"))


@pytest.mark.slow
def test_saved_floods_are_named_with_what_a_flood_study_makes_of_them(faults):
    path = faults / "history.DTA"
    assert round(hundred_year("flood", path)) == 424
    said = rainbow("report", path, "-o", "out.html").err.splitlines()[0]
    assert all(figure in said for figure in ("520", "450", "400", "is 420,"))
    assert tones("out.html") == ["Caution"]
    assert rainbow_json("trend", path)["warnings"][0] == said.removeprefix("warning: ")
    rainbow("batch", path, "--recommended", "-o", "out.csv", "--workers", 1)
    row = next(csv.DictReader(Path("out.csv").read_text(encoding="utf-8").splitlines()))
    assert row["record_verdict"] == "doubtful" and row["warnings"].startswith(said.removeprefix("warning: "))


@pytest.mark.slow
def test_history_outside_the_period_is_still_named_but_does_not_stand_against_a_report(faults):
    assert "1925 (520)" in rainbow("report", faults / "history.DTA", "--from", 1981, "-o", "out.html").err
    assert tones("out.html") == ["Pass"] * 3


def test_a_series_in_python_says_that_it_left_the_saved_history_behind(faults):
    series = rainbow_tui.read_series(faults / "history.DTA")
    for function in (rainbow_tui.design, rainbow_tui.flood):
        assert "1925, 1947, 1968" in notices_with("unused_history", function(series))[0]
    assert not notices_with("unused_history", rainbow_tui.flood(series, historical={1925: 520}))


def test_a_few_late_years_in_another_unit_are_a_slip_and_no_period_to_choose():
    maxima = np.random.default_rng(2).gumbel(60, 15, 50).round(1) * np.repeat([1, 10], [46, 4])
    for function in (rainbow_tui.design, rainbow_tui.trend):
        result = function(maxima, statistic="max")
        assert result["notices"][0]["code"] == "slipped_decimal" and "--from" not in " ".join(
            result["warnings"]
        )


def test_trend_repeats_the_doubts_of_the_design_values_that_it_quotes(stations):
    design, trend = (rainbow_json(name, stations / "USGS02486000.xls") for name in ("design", "trend"))
    assert notices_with("poor_fit", trend) == notices_with("poor_fit", design) != []


def test_a_log_normal_that_the_floods_rule_out_does_not_widen_the_interval_of_trend(stations):
    path = stations / "b17c_orestimba_creek.csv"
    design, trend = (
        rainbow_json(name, path, "--return-periods", 100)["estimates"][0] for name in ("design", "trend")
    )
    assert design["upper"] < trend["upper"] < 3 * design["upper"]


def test_an_event_is_judged_with_the_history_first():
    result = rainbow_json("event", "usgs-big-sandy", 25000)
    period = result["return_period_with_history"]
    assert rainbow_json("flood", "usgs-big-sandy", "--return-periods", period)["estimates"][0][
        "value"
    ] == pytest.approx(25000, rel=0.002)
    words = " ".join(rainbow("event", "usgs-big-sandy", 25000).out.split())
    assert "25000 cfs is the flood of 1897" in words and "once in about 110 years" in words
    assert "very exceptional:" not in words and "fits." not in words


def test_a_flood_study_names_a_slip_with_its_own_value_without_it(faults):
    path = faults / "flood-slip.csv"
    first = rainbow_json("flood", path)["notices"][0]
    assert (first["code"], first["severity"]) == ("slipped_decimal", "grave")
    assert "in 2001" in first["text"] and "is 88, not 210" in first["text"]
    assert hundred_year("flood", path, "--exclude", 2001) == pytest.approx(87.9, abs=0.05)


def test_years_below_a_dam_are_a_break_and_not_odd_dry_years(faults):
    result = rainbow_json("flood", faults / "flood-dam.csv")
    assert "after 1990" in result["warnings"][0] and "at 167, not 896" in result["warnings"][0]
    assert round(hundred_year("flood", faults / "flood-dam.csv", "--from", 1991)) == 167
    assert "1991-2020" in notices_with("censored_period", result)[0]


def test_a_mostly_dry_river_is_sent_to_the_design_values(faults):
    path = faults / "flood-dry-years.csv"
    result = rainbow_json("flood", path)
    assert result["notices"][0]["code"] == "too_many_dry_years"
    assert f"at {hundred_year('design', path):.3g}." in result["warnings"][0]
    assert "stand" not in " ".join(result["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize(("dry", "lowest", "highest"), [(12, 0.8, 1.4), (20, 2, np.inf), (26, 2, np.inf)])
def test_the_warning_of_dry_years_comes_where_the_method_fails(dry, lowest, highest):
    random, ratios = np.random.default_rng(7), []
    for parent in [stats.lognorm(1, scale=20), stats.gamma(1.2, scale=25)] * 30:
        flows = random.permutation([*[0] * dry, *parent.rvs(40 - dry, random_state=random)])
        study = study_floods(Series(1981, tuple(flows)), Settings(request=Request(return_periods=(100,))))
        ratios.append(study.estimates[0].value / parent.isf(0.01 / (1 - dry / 40)))
    assert lowest < np.median(ratios) < highest
    assert any(each.code == "too_many_dry_years" for each in flood_study_warnings(study)) == (lowest > 1)


def test_a_region_whose_stations_all_have_a_break_says_so(faults):
    first = rainbow_json("region", faults / "region-step.csv", "--statistic", "max", "--resamples", 0)[
        "notices"
    ][0]
    assert (first["code"], first["severity"]) == ("not_homogeneous", "grave")
    assert first["text"].startswith("8 of the 8 records are not homogeneous")


def test_values_near_zero_are_nil_unless_the_user_says_otherwise(faults):
    dust, clean = faults / "dust.csv", faults / "dust-clean.csv"
    assert hundred_year("design", dust) == pytest.approx(hundred_year("design", clean), rel=1e-6)
    assert hundred_year("flood", dust, "--statistic", "max") == hundred_year(
        "flood", clean, "--statistic", "max"
    )
    assert "1981, 1983-1985" in notices_with("near_zero", rainbow_json("design", dust))[0]
    assert rainbow_json("design", dust, "--nil", 0)["selection"]["nil_count"] == 0


def test_a_value_that_may_be_a_storm_is_not_passed_as_a_normal_total(faults):
    path = faults / "arid-daily.csv"
    storm = rainbow_json("event", path, 100, "--statistic", "max")["return_period"]
    first = rainbow_json("event", path, 100)["notices"][0]
    assert (first["code"], first["severity"]) == ("judged_as_total", "grave")
    assert round(storm) == 68 and f"{storm:.3g} years" in first["text"]
    for words in ([100, "--statistic", "total"], [300], ["--year", 2000]):
        assert not notices_with("judged_as_total", rainbow_json("event", path, *words))


@pytest.mark.slow
def test_fixed_days_are_told_of_only_where_one_day_is_the_maximum(faults):
    def told(*words):
        return notices_with("fixed_interval", rainbow_json(words[0], faults / "arid-daily.csv", *words[1:]))

    assert all("13 %" in told(*words)[0] for words in (["design", "--statistic", "max"], ["peaks"], ["idf"]))
    assert not (told("design") or told("design", "--duration", "3d") or told("idf", "--correction", "weiss"))


@pytest.mark.slow
def test_daily_mean_flows_do_not_pass_for_peaks(stations):
    (path,) = stations.glob("WildcatCreek*")
    said = [
        notices_with("daily_mean_flow", rainbow_json(name, path)) for name in ("design", "flood", "peaks")
    ]
    assert all("momentary peaks are higher" in texts[0] for texts in said)
    assert not notices_with("daily_mean_flow", rainbow_json("design", path, "--statistic", "min"))


def test_monthly_mean_flows_are_grave_only_as_maxima():
    months = [f"{year}-{month:02}" for year in range(1991, 2021) for month in range(1, 13)]
    flows = np.random.default_rng(1).lognormal(3, 0.4, len(months))
    rows = "".join(f"{month},{flow:.1f}\n" for month, flow in zip(months, flows, strict=True))
    Path("a.csv").write_text("Date,Flow (m3/s)\n" + rows, encoding="utf-8")
    severities = {
        statistic: [
            notice["severity"]
            for notice in rainbow_json("design", "a.csv", "--statistic", statistic)["notices"]
            if "flood's peak" in notice["text"]
        ]
        for statistic in ("max", "mean")
    }
    assert severities == {"max": ["grave"], "mean": ["info"]}


@pytest.mark.parametrize("flags", [[], ["--statistic", "max"]])
def test_a_saved_series_keeps_its_notices_and_their_order(stations, flags):
    path = stations / "KurandaRailwayStation.csv"
    rainbow("series", path, *flags, "-o", "saved.DTA")
    notices = rainbow_json("design", path, *flags)["notices"]
    assert rainbow_json("design", "saved.DTA")["notices"] == notices
    codes = [notice["code"] for notice in notices]
    assert codes[0] == ("fixed_interval" if flags else "cut_season")


async def test_the_screen_opens_on_the_cut_season_and_not_on_a_dry_month(stations):
    async with running(stations / "KurandaRailwayStation.csv") as user:
        await user.press("v")
        assert "cuts the wet season in two" in user.line_with("! ")


@pytest.mark.slow
async def test_the_screen_names_the_saved_floods(faults):
    async with running(faults / "history.DTA") as user:
        for key in "vfh":
            await user.press(key)
            assert "historical floods" in user.words.partition("!! ")[2].lower()
            await user.press("!")
            assert "1925 (520), 1947 (450) and 1968 (400) are not used here" in user.words
            await user.press("escape")
            await user.press("escape")
