"""`rainbow region` as a user meets it: its inputs, its words and its JSON."""

import math
import pickle
import runpy
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import rainbow_tui
from rainbow_tui.engine.errors import RainbowError
from tests.commands import notices_with, rainbow, rainbow_json
from tests.networks import made_up_columns
from tests.records import made_up_rain, write_record

QUICK = ("--resamples", "0", "--return-periods", "100")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def frame():
    return pd.DataFrame(made_up_columns(5).T.round(1), range(1971, 2001), list("VWXYZ")).rename_axis("year")


def words(*arguments):
    outcome = rainbow("region", *arguments)
    return " ".join((outcome.out + outcome.err).split())


def test_the_sample_is_what_its_script_writes(data):
    script = runpy.run_path(str(data.parent / "scripts" / "make_synthetic_region.py"))
    assert script["sample_text"]() == (data / "synthetic-region.csv").read_text(encoding="utf-8")


def test_the_verdict_names_the_station_that_does_not_belong():
    said = words("synthetic-region", *QUICK)
    assert "12 stations do not vary alike" in said and "Lookout is unlike the rest" in said
    assert "warning: The region is heterogeneous" in said and "--drop Lookout" in said
    said = words("synthetic-region", "--drop", "lookout", "--mean", "50", *QUICK)
    assert "11 stations vary alike" in said and "Where the mean is 50 mm" in said
    assert "warning" not in said
    assert "does not fit this region" in words("synthetic-region", "--distribution", "genpareto", *QUICK)


@pytest.mark.slow
def test_a_folder_a_wide_file_a_long_file_and_a_frame_give_one_answer(frame, tmp_path):
    frame.to_csv("wide.csv")
    frame.melt(var_name="station", ignore_index=False).to_csv("long.csv")
    (tmp_path / "net").mkdir()
    for name in frame:
        frame[name].rename("value").to_csv(f"net/{name}.csv")
    expected = rainbow_json("region", "wide.csv", *QUICK)
    assert [site["station"] for site in expected["sites"]] == list("VWXYZ")
    for source in ("long.csv", "net", "net/*.csv", [f"net/{name}.csv" for name in frame], frame, dict(frame)):
        found = rainbow_tui.region(source, resamples=0, return_periods=[100])
        assert (found["heterogeneity"], found["sites"]) == (expected["heterogeneity"], expected["sites"])


def test_series_are_derived_and_selected_as_in_a_batch():
    columns = {f"gauge {seed}": made_up_rain(12, seed) for seed in range(3)}
    write_record("daily.csv", **columns)
    flags = ("--statistic", "max", "--months", "6-9", "--from", "1983", "--quantity", "rain")
    found = rainbow_json("region", "daily.csv", *flags, *QUICK)
    summers = pd.DataFrame(columns).loc["1983":].loc[lambda days: days.index.month.isin(range(6, 10))]
    means = summers.groupby(summers.index.year).max().mean()
    assert [site["mean"] for site in found["sites"]] == approx(means.tolist())
    assert [site["discordancy"] for site in found["sites"]] == [None] * 3


def test_its_own_table_of_stations_serves_as_a_table_of_lmoments(frame):
    result = rainbow_tui.region(frame, resamples=0)
    rows = [
        {"name": site["station"], "n": 30, "mean": site["mean"], **site["ratios"]} for site in result["sites"]
    ]
    table = pd.DataFrame(rows)
    table.to_csv("moments.csv", sep=";", decimal=",", index=False)
    for source in ("moments.csv", table):
        found = rainbow_tui.region(source, resamples=100)
        assert found["heterogeneity"] == approx(result["heterogeneity"])
        assert [site["station"] for site in found["sites"]] == list("VWXYZ")
        assert found["correlation"] == 0.5 and notices_with("correlation_assumed", found)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "flags", "n", "l_cv"),
    [
        ("cascades-lmoments.csv", (), 19, 0.1103),
        ("maxwind.csv", ("--column", "speed"), 12, 0.1114),
        ("swiss-rainfall.csv", (), 79, 0.2280),
    ],
)
def test_the_published_files_are_read_as_they_are(references, file, flags, n, l_cv):
    found = rainbow_json("region", references / file, *flags, *QUICK)
    assert (len(found["sites"]), found["verdict"]) == (n, "homogeneous")
    assert found["ratios"]["l_cv"] == approx(l_cv, abs=5e-5)


def test_stations_that_cannot_be_used_are_named_and_the_rest_go_on(frame):
    frame.assign(New=frame.V.iloc[:3], Copy=frame.V).to_csv("wide.csv")
    said = words("wide.csv", *QUICK)
    assert "These 6 stations" in said and "New is left out. There are only 3 values" in said
    assert "V and Copy repeat each other's values" in said


def test_pooling_five_gauges_from_one_parent_narrows_the_interval(faults):
    sites = rainbow_json("region", faults / "region-alike.csv", "--return-periods", "100")["sites"]

    def widths(key):
        return {site["station"]: math.log(site[key][0]["upper"] / site[key][0]["lower"]) for site in sites}

    pooled, own = widths("estimates"), widths("own_estimates")
    assert pooled["B"] < own["B"] and sum(pooled.values()) < sum(own.values())
    assert sites[1]["estimates"][0]["lower"] < 129 < sites[1]["estimates"][0]["upper"]


def test_a_doubtful_h_does_not_advise_dropping_a_station_without_a_reason(faults):
    [text] = notices_with("heterogeneous_region", rainbow_json("region", faults / "region-alike.csv", *QUICK))
    assert "chance alone" in text and "only for a reason" in text


def test_the_verdict_does_not_vouch_for_broken_records(faults):
    said = words(faults / "region-step.csv", "--statistic", "max", *QUICK)
    assert "These 8 stations vary alike" in said and "one region" not in said


@pytest.mark.slow
def test_an_empty_station_is_left_out_with_a_warning_from_any_source(faults):
    path = faults / "region-empty-station.csv"
    table = pd.read_csv(path, index_col=0)
    table.add_prefix("Rain ").to_csv("headed.csv")
    table.melt(var_name="station", ignore_index=False).to_csv("long.csv")
    for source in (path, table, table.reset_index(), dict(table), "headed.csv", "long.csv"):
        found = rainbow_tui.region(source, statistic="max", resamples=0)
        assert [site["station"][-1] for site in found["sites"]] == list("ACDE")
        [text] = notices_with("station_left_out", found)
        assert "B is left out" in text and "no values" in text and "column`" not in text


def test_a_stuck_gauge_is_named_and_an_empty_column_of_remarks_is_not(frame):
    table = frame.assign(Stuck=12.5, Remarks=None)
    table.to_csv("wide.csv")
    for source in ("wide.csv", table):
        [text] = notices_with("station_left_out", rainbow_tui.region(source, resamples=0))
        assert text == "Stuck is left out. Its column has the same value in every row."


def test_a_batch_has_a_row_for_an_empty_station(faults):
    summary = rainbow_tui.batch(faults / "region-empty-station.csv", "out.csv", workers=1, resamples=0)
    assert (summary.stations, summary.failed) == (5, 1)
    assert pd.read_csv("out.csv").dropna(subset="failure").station.tolist() == ["B"]


def test_a_folder_of_many_faults_gives_few_warnings(frame):
    frame.to_csv("wide.csv")
    for number in range(8):
        Path(f"letter{number}.csv").write_text("Dear colleague")
    found = notices_with("station_left_out", rainbow_json("region", ".", *QUICK))
    assert len(found) == 6 and all(f"letter{number}.csv" in " ".join(found) for number in range(8))


def test_a_refusal_can_be_sent_from_another_process():
    with pytest.raises(RainbowError) as refusal:
        rainbow_tui.region("uccle")
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_a_warning_from_reading_a_station_names_it(frame):
    frame.loc[1980, "W"] = 9999
    frame.to_csv("wide.csv")
    assert "W: 9999 stands far above all other values" in words("wide.csv", *QUICK)


def test_a_station_that_states_no_unit_is_not_silently_given_one(frame):
    frame.rename(columns=lambda name: name + " (mm)" * (name != "Z")).to_csv("wide.csv")
    assert "The unit of values is not stated at Z: it is taken as mm" in words("wide.csv", *QUICK)


def test_stations_of_one_name_in_two_files_stay_apart(frame):
    frame.to_csv("east.csv")
    (frame[["V", "W"]] ** 1.1).to_csv("west.csv")
    found = rainbow_json("region", "east.csv", "west.csv", "--drop", "X,Y", *QUICK)
    names = ["V in east.csv", "W in east.csv", "Z", "V in west.csv", "W in west.csv"]
    assert [site["station"] for site in found["sites"]] == names


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["uccle"], "at least 3 stations, and there is only uccle"),
        (["uccle", "nile", "bombay-total"], "mix units: mm at uccle and bombay-total; 10^8 m3 at nile"),
        (["uccle", "bombay-october", "bombay-total"], "mix kinds of series: maxima at uccle; totals at"),
        (["uccle", "absent.csv"], "There is no file or folder absent.csv"),
        (["synthetic-region", "--drop", "Mill"], "no station 'Mill'"),
    ],
)
def test_refusals(arguments, message):
    outcome = rainbow("region", *arguments)
    assert outcome.status != 0 and message in " ".join(outcome.err.split())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "site,n,mean,t,t3,t4\nA,30,50,0.2,0.1,0.1\nB,30,50,12,0.1,0.1\n",
            "Station B, in line 3: Its L-CV is 12",
        ),
        ("site,n,mean,t,t3,t4\nA,30,50,0.2,0.1,0.1\nB,30,50,0.2,,0.1\n", "In line 3, t3 is not a number"),
        ("site,n,t,t3,t4\nA,30,0.2,0.1,0.1\nB,31,0.2,0.1,0.1\n", "needs the columns n, mean"),
    ],
)
def test_a_faulty_table_of_lmoments_names_the_place(tmp_path, text, message):
    (tmp_path / "moments.csv").write_text(text)
    with pytest.raises(RainbowError, match=message):
        rainbow_tui.region("moments.csv")


def test_a_short_record_is_pointed_here():
    assert "`rainbow region`" in rainbow_json("design", "uccle", "--from", "1970")["warnings"][0]
