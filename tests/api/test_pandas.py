"""pandas in, pandas out."""

import copy
import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import rainbow_tui as rainbow

MAXIMA = [52, 61, 48, 75, 90, 66, 58, 120, 71, 55, 83, 64, 49, 102, 69, 77, 59, 95, 62, 140]
YEARS = range(2001, 2021)
QUICK = {"method": "moments", "exceedance": [10], "resamples": 0}


def tenth(values):
    return pytest.approx(stats.norm.isf(0.1, np.mean(values), np.std(values, ddof=1)))


@pytest.fixture(scope="module")
def daily(data):
    table = pd.read_csv(data / "synthetic-daily.csv", comment="#", index_col=0, parse_dates=True)
    return table.apply(pd.to_numeric, errors="coerce")


@pytest.mark.parametrize(
    "source",
    [
        MAXIMA,
        tuple(MAXIMA),
        np.array(MAXIMA),
        pd.Series(MAXIMA),
        pd.Series([*MAXIMA, None], dtype="Int64"),
        dict(zip(YEARS, MAXIMA, strict=True)),
        pd.Series(MAXIMA, YEARS),
        pd.Series(MAXIMA, YEARS, name="March").iloc[::-1],
        pd.Series(MAXIMA, pd.period_range("2001", periods=20, freq="Y")),
        pd.Series(MAXIMA, pd.date_range("2001", periods=20, freq="YE"), name=2001),
        pd.DataFrame({"year": YEARS, "depth": MAXIMA}),
        pd.DataFrame(MAXIMA),
        pd.DataFrame({"Gauge": MAXIMA}, YEARS),
    ],
)
def test_the_same_values_in_any_container(source):
    result = rainbow.fit(source, distribution="normal", **QUICK)
    assert (result["n"], result["estimates"][0]["value"]) == (20, tenth(MAXIMA))


@given(st.dictionaries(st.integers(1800, 2100), st.floats(0.001, 3000), min_size=3, max_size=12))
def test_years_and_digits_arrive_as_they_were(by_year):
    series = rainbow.read_series(pd.Series(by_year))
    assert dict(series.observed) == pytest.approx(by_year, rel=1e-15)


def undated_file(folder, values):
    path = folder / "values.csv"
    path.write_text("".join(f"{value}\n" for value in values))
    return path


@pytest.mark.parametrize("container", [list, np.array, pd.Series])
def test_a_missing_code_in_a_sequence_is_not_fitted(container):
    result = rainbow.design(container([*MAXIMA, -999]), statistic="max", resamples=0)
    assert result["estimates"] == rainbow.design(MAXIMA, statistic="max", resamples=0)["estimates"]
    assert "The code -999 was read as missing (1 time)." in result["notes"]


@pytest.mark.parametrize(
    ("odd", "options"),
    [
        ([9999], {}),
        ([9999], {"real": ["9999"]}),
        ([-1], {"missing": ["-1"]}),
        ([-1, -1], {"trace": ["-1"]}),
        ([-5], {"quantity": "rain"}),
    ],
)
def test_a_sequence_is_screened_as_its_file_is(tmp_path, odd, options):
    values = [*MAXIMA[:5], *odd, *MAXIMA[5:]]
    listed, filed = (
        rainbow.read_series(each, **options) for each in (values, undated_file(tmp_path, values))
    )
    assert listed.values == filed.values
    assert listed.warnings == tuple(each for each in filed.warnings if each.code != "no_years")


def test_days_in_an_array_do_not_pass_for_years(daily):
    days = daily.iloc[:730, 0].to_numpy()
    with pytest.raises(rainbow.AmbiguousInputError, match="730 rows and no years or dates"):
        rainbow.design(days, statistic="max")
    assert len(rainbow.read_series(days, real=["years"]).values) == 730


def test_a_part_of_a_year_of_days_does_not_either(daily):
    with pytest.raises(rainbow.AmbiguousInputError, match="500 rows"):
        rainbow.design(daily.iloc[:500, 0].to_numpy(), statistic="max")


@pytest.mark.slow
def test_a_long_run_of_simulated_years_is_still_fitted_with_a_warning():
    result = rainbow.fit(np.random.default_rng(1).gumbel(50, 10, 500), resamples=0)
    assert result["n"] == 500 and "many_undated_years" in [notice["code"] for notice in result["notices"]]


@pytest.mark.parametrize(
    "values",
    [
        MAXIMA,
        [None, None, 3.125, 1.234, 7e-7, 2e4, None],
        [1990, 1991, 1992, 1993, 1995],
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
        [5],
        [None],
    ],
)
def test_a_clean_sequence_arrives_as_it_was(values):
    series = rainbow.read_series(values, unit="0.1 mm")
    assert (series.first_year, series.values, series.unit) == (1, tuple(values), "0.1 mm")
    assert (series.description, len(series.notes), series.warnings) == ("", 1, ())


def test_a_dated_series_gives_what_pandas_gives(daily):
    rain = daily.iloc[:, 0]
    series = rainbow.read_series(rain, statistic="max", max_missing=100)
    assert dict(series.observed) == rain.groupby(rain.index.year).max().to_dict()
    assert series.unit == "mm"


def test_summer_time_makes_neither_a_gap_nor_a_duplicate():
    hours = pd.Series(
        0.5, pd.date_range("2001", "2003", freq="h", tz="Etc/GMT-1", inclusive="left"), name="rain"
    )
    hours += np.arange(len(hours)) % 2
    assert rainbow.read_series(hours.tz_convert("Europe/Brussels")).values == (8760, 8760)


@pytest.mark.parametrize(
    "names", [["Zinder", "Maradi"], [0, 1], [2001, 2002], ["May", "Day"], [("a", 1), ("a", 2)]]
)
def test_a_frame_gets_a_result_for_each_station(names):
    frame = pd.DataFrame(np.array([MAXIMA, np.square(MAXIMA) / 50]).T, YEARS, names)
    results = rainbow.fit(frame, **QUICK)
    assert {name: each["estimates"][0]["value"] for name, each in results.items()} == {
        name: tenth(frame[name]) for name in names
    }
    assert list(results.to_frame().index) == names
    assert rainbow.fit(frame, column=names[1], **QUICK) == results[names[1]]


def test_stations_one_under_another():
    rows = [
        (name, year, value * size)
        for name, size in (("A", 1), ("B", 2))
        for year, value in zip(YEARS, MAXIMA, strict=True)
    ]
    results = rainbow.fit(pd.DataFrame(rows, columns=["station", "year", "rain"]), **QUICK)
    assert results["B"]["estimates"][0]["value"] == tenth(np.array(MAXIMA) * 2)
    indexed = pd.DataFrame(rows, columns=["station", "year", "rain"]).set_index("year")
    assert rainbow.fit(indexed, **QUICK)["B"]["estimates"] == results["B"]["estimates"]


def test_a_frame_that_was_not_split_into_columns_is_still_read():
    frame = pd.DataFrame(
        {"Year;Rain": [f"{year};{value}" for year, value in zip(YEARS, MAXIMA, strict=True)]}
    )
    assert rainbow.read_series(frame).observed == list(zip(YEARS, MAXIMA, strict=True))


@pytest.mark.parametrize("remark", ["wet, windy", 'a "storm', "two\nlines", "wet\x1fday", None])
def test_no_text_in_a_cell_moves_the_values_beside_it(remark):
    frame = pd.DataFrame({"year": YEARS, "remark": [remark, *["none"] * 19], "rain": MAXIMA})
    assert rainbow.read_series(frame).values == tuple(MAXIMA)


def test_a_station_that_fails_is_named():
    with pytest.raises(rainbow.RainbowError, match=r"^Short: There are only 2 values"):
        rainbow.fit(pd.DataFrame({"Hill": MAXIMA, "Short": [5, 7, *[None] * 18]}, YEARS))
    with pytest.raises(rainbow.RainbowError, match="column Flat is empty, or the same in every row"):
        rainbow.fit(pd.DataFrame({"Hill": MAXIMA, "Flat": 5}, YEARS))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("peaks", {"threshold": 30, "resamples": 0}),
        ("idf", {"durations": ["1d", "2d"], "resamples": 0}),
        ("dependable", {"step": "month", "resamples": 0}),
        ("irrigation", {"crop": "maize"}),
        ("event", {"year": 2000, "resamples": 0}),
    ],
)
def test_an_application_of_a_frame_is_that_of_its_file(daily, name, options):
    function = getattr(rainbow, name)
    pd.testing.assert_frame_equal(
        function(daily, **options).to_frame(), function("synthetic-daily", **options).to_frame()
    )


def test_a_batch_of_a_dictionary_takes_its_values_by_year(tmp_path):
    rainbow.batch(dict(zip(YEARS, MAXIMA, strict=True)), tmp_path / "out.csv", workers=1, **QUICK)
    [row] = pd.read_csv(tmp_path / "out.csv").itertuples()
    assert (row.first_year, row.last_year, row.value) == (YEARS[0], YEARS[-1], tenth(MAXIMA))


def test_a_batch_of_a_dictionary_of_paths_reads_those_files(tmp_path):
    done = rainbow.batch({"uccle": "Belgium", "nile": "Egypt"}, tmp_path / "out.csv", workers=1, **QUICK)
    assert (done.stations, done.failed) == (2, 0)


@pytest.mark.slow
def test_a_batch_and_a_report_of_a_frame(tmp_path):
    frame = pd.DataFrame({"Hill": MAXIMA, "Dale": MAXIMA[::-1]}, YEARS)
    assert rainbow.batch(frame, tmp_path / "out.csv", workers=1, **QUICK).stations == 2
    assert list(pd.read_csv(tmp_path / "out.csv")["value"]) == [tenth(MAXIMA)] * 2
    rainbow.report(frame["Hill"], tmp_path / "hill.html", distribution="gumbel", resamples=0)
    assert "Hill" in (tmp_path / "hill.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("source", "error", "words"),
    [
        ([1, "two", 3], rainbow.RainbowError, "Value 2 of the sequence, 'two'"),
        (pd.Series([1, 2, 3], [2001, 2001, 2002]), rainbow.RainbowError, "2001"),
        (pd.DataFrame(), rainbow.RainbowError, "no values"),
        (5, TypeError, "not int"),
    ],
)
def test_what_cannot_be_used_is_named(source, error, words):
    with pytest.raises(error, match=words):
        rainbow.fit(source)


def test_an_error_names_keywords_and_not_flags():
    with pytest.raises(rainbow.RainbowError, match="Give `months` or `season`, not both"):
        rainbow.fit("synthetic-daily", months=7, season="monsoon")


@pytest.mark.slow
def test_a_result_is_a_dictionary_with_tables_figures_and_a_display(tmp_path):
    result = rainbow.fit(rainbow.Series(2001, MAXIMA, "<b>=1", "<i>"), **QUICK)
    assert (
        json.loads(json.dumps(result))
        == result
        == pickle.loads(pickle.dumps(result))
        == copy.deepcopy(result)
    )
    assert result.to_frame()["Value (<i>)"].tolist() == [tenth(MAXIMA)]
    assert result.tables["Ranked observations"]["Year"].iloc[0] == 2020
    assert isinstance(result.figures["Frequency curve"], Figure)
    display = result._repr_html_()
    assert "<table>" in display and "<img" in display and "&lt;i&gt;" in display and "<i>" not in display
    result.write_report(tmp_path / "fit.html")
    assert "in no file" in (tmp_path / "fit.html").read_text(encoding="utf-8")


def test_a_function_can_be_sent_to_another_process():
    assert all(
        pickle.loads(pickle.dumps(each)) is each for each in (rainbow.fit, rainbow.batch, rainbow.read_series)
    )


@pytest.mark.slow
def test_pandas_loads_only_when_it_is_used():
    script = (
        f"import sys, rainbow_tui; rainbow_tui.fit({MAXIMA}); rainbow_tui.fit('uccle'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"pandas", "matplotlib", "textual"} & set(loaded)
