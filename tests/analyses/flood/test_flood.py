import csv
import json
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import rainbow_tui
from rainbow_tui.analyses.flood.options import HISTORICAL, THRESHOLD
from rainbow_tui.engine.flood_inputs import AnnualPeak, Threshold
from rainbow_tui.files.stored.document import open_dta, save_document
from rainbow_tui.inputs.opening import open_file
from tests.commands import notices_with, rainbow, rainbow_json

REGIONAL = ("--regional-skew", "-0.5", "--regional-skew-mse", "0.3025")
HISTORY = ("--historical=1897:25000", "--historical=1919:21000", "--historical=1927:18500")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def hundred_year(result):
    (found,) = [each for each in result["estimates"] if each["return_period"] == 100]
    return found["value"], found["lower"], found["upper"]


def test_the_sample_gives_the_answer_of_peakfq_8():
    result = rainbow_json("flood", "usgs-big-sandy", *REGIONAL, "--confidence", "90")
    assert result["parameters"] == approx(
        {"mean_log10": 3.717508, "sd_log10": 0.291043, "skew": -0.1563}, abs=1e-4
    )
    assert hundred_year(result) == approx((22959, 17903, 32591), rel=0.001)
    assert (result["n"], result["gauged_only"]["n"], result["warnings"]) == (84, 44, [])
    assert (result["skew_option"], result["skew_weighting"]) == ("weighted", "hwn")
    assert (result["low_outliers"]["count"], result["low_outliers"]["threshold"]) == (0, 0)


def test_flags_and_keywords_give_a_plain_table_its_history():
    series = rainbow_tui.read_series("usgs-big-sandy")
    Path("peaks.csv").write_text("year,peak\n" + "".join(f"{y},{v}\n" for y, v in series.observed))
    stored = rainbow_json("flood", "usgs-big-sandy")["estimates"]
    assert (
        rainbow_json("flood", "peaks.csv", *HISTORY, "--threshold", "1890-1929:18000")["estimates"] == stored
    )
    floods = {1897: 25000, 1919: 21000, 1927: 18500}
    assert rainbow_tui.flood(series, historical=floods, threshold="1890-1929:18000")["estimates"] == stored


def test_a_flag_adds_to_the_saved_history_unless_that_is_turned_off():
    def floods(*flags):
        peaks = rainbow_json("flood", "usgs-big-sandy", "--historical", "1900:30000", *flags)["peaks"]
        return [peak["year"] for peak in peaks if peak["kind"] == "historical"]

    assert floods() == [1897, 1900, 1919, 1927]
    assert floods("--no-stored-settings") == [1900]


@pytest.mark.slow
def test_the_text_and_the_report_name_the_weighting_and_the_history():
    text = " ".join(rainbow("flood", "usgs-big-sandy", *REGIONAL, "--report", "flood.html").out.split())
    for words in ("100-year flood is 23000 cfs", "weighted skew (hwn)", "The history raises it by"):
        assert words in text and words in Path("flood.html").read_text(encoding="utf-8")
    assert "From 1890 to 1929, any flood above 18,000 cfs would have been recorded" in text


def test_a_specification_sets_the_level_and_a_flag_overrides_it(references):
    path = references / "watstore-06177720.psf"
    result = rainbow_json("flood", path, "--skew-weighting", "inv")
    assert result["confidence"] == 90 and hundred_year(result) == approx((2512, 745.3, 35300), rel=0.01)
    result = rainbow_json("flood", path, "--confidence", "95", "--skew", "station")
    assert (result["confidence"], result["parameters"]["skew"]) == (95, approx(0.967369, abs=0.001))


def test_a_usgs_file_keeps_its_floods_when_saved(references):
    source = references / "watstore-06328100.psf"
    save_document(open_file(source), Path("saved.DTA"))
    assert rainbow_json("flood", "saved.DTA")["estimates"] == rainbow_json("flood", source)["estimates"]


def test_a_series_without_floods_keeps_version_1():
    sample = open_file("usgs-big-sandy")
    for settings, version in ((sample.settings, 2), (replace(sample.settings, flood=None), 1)):
        save_document(replace(sample, settings=settings), Path("own.DTA"))
        assert tomllib.loads(Path("own.DTA.toml").read_text())["version"] == version
        assert open_dta(Path("own.DTA")).settings == settings


def test_design_points_to_flood(references):
    for source, years in (
        ("usgs-big-sandy", (1897, 1919, 1927)),
        (references / "watstore-06177720.txt", [1972]),
    ):
        result = rainbow_json("design", source, "--resamples", "100")
        (warning,) = [each for each in result["warnings"] if "historic" in each]
        assert [warning] == notices_with("unused_history", result) == result["warnings"][:1]
        assert all(str(year) in warning for year in years) and "`rainbow flood`" in warning


def test_limits_without_a_solution_are_null_and_said():
    flows = [310, 480, 590, 700, 820, 950, 1100, 1300, 1550, 1900, 2500, 4100]
    result = rainbow_tui.flood(flows, low_outlier_threshold=1100)
    value, lower, upper = hundred_year(json.loads(json.dumps(dict(result))))
    assert value > 4100 and lower is upper is None and "no solution" in notices_with("no_limits", result)[0]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"historical": "1897"}, "should have the form 1897:25000"),
        ({"historical": "1897:25,000"}, "no thousands separator"),
        ({"historical": "1890-1897:25000"}, "one year"),
        ({"historical": "1897:9-5"}, "put the lower first"),
        ({"threshold": "1929-1890:18000"}, "after its end"),
        ({"threshold": ["1800-1850:30000", "1840-1889:20000"]}, "overlap in 1840-1850"),
        ({"threshold": "1890-1929:22000"}, "1919, 1927 lie under"),
    ],
)
def test_wrong_history(keywords, message):
    with pytest.raises(rainbow_tui.RainbowError, match=message):
        rainbow_tui.flood("usgs-big-sandy", **keywords)


FLOWS = st.floats(1e-9, 1e20)


@given(st.integers(-5000, 3000), st.integers(0, 500), FLOWS, FLOWS | st.sampled_from([0, float("inf")]))
def test_history_is_read_as_it_is_written(year, length, flow, more):
    flood, threshold = (
        AnnualPeak(year, flow, flow + more, "historical"),
        Threshold(year, year + length, flow, flow + more),
    )
    assert HISTORICAL.value_type.parse(HISTORICAL.value_type.to_text(flood)) == flood
    assert THRESHOLD.value_type.parse(THRESHOLD.value_type.to_text(threshold)) == threshold


def test_a_batch_studies_every_station_of_a_specification(references):
    cases = ("06177720", "06328100")
    texts = [(references / f"watstore-{case}.psf").read_text().partition("\n")[2] for case in cases]
    Path("both.psf").write_text("I ASCI peaks.txt\n" + "".join(texts))
    Path("peaks.txt").write_text("".join((references / f"watstore-{case}.txt").read_text() for case in cases))

    def floods():
        options = {"flood": True, "skew_weighting": "inv", "return_periods": [100], "workers": 1}
        rainbow_tui.batch(["both.psf", "usgs-big-sandy"], "out.csv", **options)
        with Path("out.csv").open() as file:
            return [(row["station"], row["n"], float(row["value"])) for row in csv.DictReader(file)]

    assert floods() == [
        ("06177720.00", "21", approx(2512, rel=0.001)),
        ("06328100.00", "49", approx(705.2, rel=0.001)),
        ("usgs-big-sandy", "84", hundred_year(rainbow_json("flood", "usgs-big-sandy"))[0]),
    ]
    Path("peaks.txt").write_text(Path("peaks.txt").read_text().replace("   3370", "   9370"))
    assert floods()[0][2] > 3000


@pytest.mark.parametrize(
    ("options", "message"),
    [({"skew": "station"}, "needs"), ({"flood": True, "distribution": "gev"}, "not both")],
)
def test_a_batch_refuses_options_that_would_do_nothing(options, message):
    with pytest.raises(rainbow_tui.RainbowError, match=message):
        rainbow_tui.batch(["usgs-big-sandy"], "out.csv", **options)
