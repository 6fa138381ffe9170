"""`rainbow region` as a user meets it: its inputs, its words and its JSON."""

import runpy

import pandas as pd
import pytest
from pytest import approx

import rainbow_tui
from rainbow_tui.engine.errors import RainbowError
from tests.commands import rainbow, rainbow_json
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
    assert "12 stations do not form one region" in said and "Lookout is unlike the rest" in said
    assert "warning: The region is heterogeneous" in said and "--drop Lookout" in said
    said = words("synthetic-region", "--drop", "lookout", "--mean", "50", *QUICK)
    assert "11 stations form one region" in said and "Where the mean is 50 mm" in said
    assert "warning" not in said
    assert "does not fit this region" in words("synthetic-region", "--distribution", "genpareto", *QUICK)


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
        assert found["correlation"] == 0.5 and "assume 0.5" in found["warnings"][-1]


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
