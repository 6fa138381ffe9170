import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.analyses.idf.compute import CORRECTIONS, fit_idf_curves
from rainbow_tui.analyses.idf.find_maxima import find_duration_maxima
from rainbow_tui.analyses.idf.formula import fit_sherman_formula
from rainbow_tui.analyses.idf.maxima import MaximaRequest
from rainbow_tui.analyses.idf.spec import SPEC
from rainbow_tui.analyses.idf.table_maxima import duration_in_name
from rainbow_tui.analyses.screen_options import screen_context
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.inputs.opening import open_file
from tests.commands import notices_with, rainbow, rainbow_json
from tests.records import made_up_rain, record_of

UCCLE = {"min": 1, "tmin": 10, "hour": 60, "day": 1440}
NAMED = ("--columns", "tmin=10min,min=1min")


def gumbel(maxima, period):
    scale = maxima.std() * math.sqrt(6) / math.pi
    return stats.gumbel_r.isf(1 / period, maxima.mean() - np.euler_gamma * scale, scale)


def write_table(folder, **columns):
    pd.DataFrame(columns, index=range(1981, 1991)).to_csv(folder / "maxima.csv", index_label="year")
    return folder / "maxima.csv"


def providence_hours(path):
    """After 30 characters, a row has groups of 12: the hour's end, hundredths of an inch, two flags."""
    rain = {}
    for line in path.read_text().splitlines():
        day = pd.Timestamp(int(line[17:21]), int(line[21:23]), int(line[23:27]))
        for start in range(30, len(line.rstrip()), 12):
            hour, depth = int(line[start : start + 2]), int(line[start + 4 : start + 10])
            if hour < 25 and depth < 99999:
                rain[day + pd.Timedelta(hours=hour - 1)] = depth * 0.254
    return pd.Series(rain).reindex(pd.date_range("1949-01-01", "2000-12-31 23:00", freq="h"), fill_value=0)


@pytest.mark.slow
def test_providence_against_pandas(stations):
    path = stations / "376698Providence.NCD"
    found = rainbow_json("idf", path, "--durations", "1h,6h,24h", "--from", 1949, "--to", 2000)
    hours = providence_hours(path)
    maxima = {60 * n: hours.rolling(n).sum().groupby(hours.index.year).max() for n in (1, 6, 24)}
    assert len(found["rows"]) == 18
    for row in found["rows"]:
        assert row["depth"] == approx(gumbel(maxima[row["duration_minutes"]], row["return_period"]), rel=1e-4)
        assert row["intensity"] == approx(row["depth"] * 60 / row["duration_minutes"])
        assert row["lower"] < row["depth"] < row["upper"]


def test_uccle_and_its_formula_against_scipy(stations):
    table = pd.read_csv(stations / "uccle_annmax.csv").rename(columns=UCCLE)
    found = rainbow_json("idf", stations / "uccle_annmax.csv", *NAMED, "--resamples", 0)
    rows = pd.DataFrame(found["rows"])
    expected = [gumbel(table[row.duration_minutes], row.return_period) for row in rows.itertuples()]
    assert list(rows.depth) == approx(expected, rel=1e-4) and len(rows) == 24

    def misses(p):
        return np.log(
            p[0] * rows.return_period ** p[1] / (rows.duration_minutes + p[2]) ** p[3] / rows.intensity
        )

    best = optimize.least_squares(misses, [500, 0.2, 5, 0.8], xtol=1e-12, ftol=1e-12)
    assert [found["formula"][name] for name in "ambc"] == approx(best.x, rel=1e-3)
    assert found["formula"]["largest_error_percent"] == approx(
        100 * np.abs(np.expm1(best.fun)).max(), rel=1e-3
    )


def test_unclear_columns_are_read_or_paired_aloud(stations):
    def idf(*arguments):
        return rainbow("idf", stations / "uccle_annmax.csv", "--resamples", 0, "--format", "csv", *arguments)

    plain = idf()
    assert plain.out == idf(*NAMED).out and "tmin = 10min, min = 1min" in plain.err
    assert "--columns tmin=...,min=..." in plain.err
    assert idf("--durations", "10min,1h,24h").out == idf(*NAMED, "--durations", "10min,1h,24h").out
    paired = idf("--durations", "1min,10min,1h,24h")
    assert paired.out == idf(*NAMED).out and "tmin = 10min, min = 1min" in paired.err
    assert idf("--durations", "1h,24h").status == 0
    assert "no column for 6h; it has 1min, 10min, 1h, 1d" in idf("--durations", "1h,6h,24h").err
    assert "less rain in most years" in idf("--columns", "tmin=1min,min=10min").err


def test_columns_that_are_no_durations_are_left_out_aloud(tmp_path):
    path = write_table(tmp_path, hour=[12, 18] * 5, day=range(30, 50, 2), min=[25, 19] * 5)
    found = rainbow_json("idf", path, "--resamples", 0)
    assert [each["duration_minutes"] for each in found["durations"]] == [60, 1440]
    assert "name no duration: min" in notices_with("columns_left_out", found)[0]
    unnamed = rainbow("idf", write_table(tmp_path, a=[12, 18] * 5, b=[35, 41] * 5))
    assert unnamed.status == 1 and "--columns a=...,b=..." in unnamed.err


def test_one_column_of_a_table_can_be_chosen(tmp_path):
    path = write_table(tmp_path, hour=[12, 18] * 5, day=range(30, 50, 2))
    [row] = rainbow_json("idf", path, "--column", "day", "--return-periods", 10, "--resamples", 0)["rows"]
    assert (row["duration_minutes"], row["depth"]) == (
        1440,
        approx(gumbel(pd.Series(range(30, 50, 2)), 10), rel=1e-4),
    )


def test_the_command_of_a_screen_takes_the_whole_table(tmp_path):
    document = open_file(
        write_table(tmp_path, hour=[12, 18] * 5, day=[35, 41] * 5), ReadOptions(column="day")
    )
    command = equivalent_command(SPEC, screen_context(SPEC, document, {}))
    found = rainbow_json(*command.words[1:], "--resamples", 0)
    assert [each["duration_minutes"] for each in found["durations"]] == [60, 1440]


def test_an_intensity_that_rises_with_the_duration_is_named(tmp_path):
    path = write_table(tmp_path, **{"1h": [20, 21] * 5, "2h": [22, 40] * 5})
    assert gumbel(pd.Series([22, 40] * 5), 100) / 2 > gumbel(pd.Series([20, 21] * 5), 100)
    assert "intensity for 2h rises" in rainbow("idf", path, "--resamples", 0).err


def test_single_readings_without_a_correction_are_called_too_low():
    def warnings(*more):
        return rainbow("idf", "synthetic-daily", "--resamples", 0, "--durations", *more).err

    assert "13 % higher" in warnings("24h")
    assert "13 %" not in warnings("5d") + warnings("24h", "--correction", "weiss")


@pytest.mark.parametrize(
    ("name", "minutes"),
    [("10min", 10), ("max_24h", 1440), ("P 1.5 hours (mm)", 90), ("Day", 1440), ("2-day", 2880)]
    + [(name, None) for name in ("min", "tmin", "60", "1h30min", "1,5h", "1/2 h", "2 dec")],
)
def test_durations_in_headings(name, minutes):
    assert duration_in_name(name) == minutes


def test_depth_is_raised_where_it_would_fall_and_that_is_said(tmp_path):
    short = [10, 12, 11, 14, 9, 13, 10, 15, 12, 60]
    path = write_table(tmp_path, **{"1h": short, "2h": [max(value, 30) + 1 for value in short]})
    found = rainbow_json("idf", path, "--return-periods", "2,100")
    short_2, short_100, long_2, long_100 = found["rows"]
    assert long_2["depth"] > short_2["depth"] and not long_2["raised"]
    assert long_100["depth"] == short_100["depth"] <= long_100["upper"] and long_100["raised"]
    assert "at 2h." in notices_with("depth_raised", found)[0]
    assert "^" in rainbow("idf", path, "--charts").out


@pytest.mark.slow
@given(
    st.integers(0, 99), st.sampled_from(["gumbel", "gev", "lognormal"]), st.sampled_from(list(CORRECTIONS))
)
def test_depth_never_falls_with_duration(seed, distribution, correction):
    maxima = find_duration_maxima(record_of(made_up_rain(8, seed)), MaximaRequest())
    idf = fit_idf_curves(
        maxima, Settings(model=Model(distribution), request=Request(resamples=0)), correction
    )
    assert (np.diff([[row.depth.value for row in curve.rows] for curve in idf.curves], axis=0) >= 0).all()


@pytest.mark.parametrize(("name", "factors"), [("weiss", [8 / 7, 16 / 15]), ("hershfield", [1.13, 1.04])])
def test_corrections(name, factors):
    plain, corrected = (
        pd.DataFrame(
            rainbow_json("idf", "synthetic-daily", "--durations", "1d,2d", "--return-periods", 2, *more)[
                "rows"
            ]
        )
        for more in ([], ["--correction", name])
    )
    assert list(corrected.depth / plain.depth) == approx(factors)
    assert list(corrected.upper / plain.upper) == approx(factors)


def test_a_table_is_corrected_only_where_the_gauge_step_applies(tmp_path):
    path = write_table(tmp_path, **{"10min": [5, 9, 7, 12, 6, 8, 15, 9, 11, 7], "1d": range(30, 50, 2)})
    assert "--gauge-step" in rainbow("idf", path, "--correction", "weiss").err
    found = rainbow_json("idf", path, "--correction", "weiss", "--gauge-step", "1d")
    assert [each["correction_factor"] for each in found["durations"]] == approx([1, 8 / 7])


def test_an_exact_formula_is_recovered():
    minutes, periods = (grid.ravel() for grid in np.meshgrid([5, 15, 60, 360], [2, 10, 100]))
    found = fit_sherman_formula(minutes, periods, 900 * periods**0.2 / (minutes + 12) ** 0.75)
    assert (found.a, found.m, found.b, found.c) == approx((900, 0.2, 12, 0.75), rel=1e-4)


def test_one_duration_has_no_formula():
    arguments = ("idf", "synthetic-daily", "--durations", "1d", "--return-periods", 10)
    assert "no formula" in rainbow(*arguments, "--charts").out


def test_refusals(tmp_path):
    assert "time step is 1d" in rainbow("idf", "synthetic-daily", "--durations", "5min,1d").err
    rates = write_table(tmp_path, **{"1h": range(30, 40), "6h": range(5, 15)})
    assert "--unit mm/h" in rainbow("idf", rates).err
    assert "no column for 2h" in rainbow("idf", rates, "--durations", "2h").err
    for record, words in (
        (record_of([1] * 99, quantity="flow"), "flow"),
        (record_of([1] * 99, step="month"), "monthly"),
    ):
        with pytest.raises(RainbowError, match=words):
            find_duration_maxima(record, MaximaRequest())


@pytest.mark.parametrize("name", ["idf-crash.csv", "idf-shifted-columns.csv"])
def test_each_parameter_stands_under_its_own_heading(name):
    arguments = (
        "idf",
        Path(__file__).parents[2] / "faults" / "advice" / name,
        "--distribution",
        "recommended",
    )
    durations = rainbow_json(*arguments)["durations"]
    assert durations[0]["parameters"].keys() != durations[1]["parameters"].keys()
    lines = rainbow(*arguments).out.partition("The fit for each duration\n")[2].splitlines()
    assert lines[0].split()[:2] == ["Duration", "Years"] and lines[1].split() == ["weight"]
    headings, *rows = (line.replace("Box-Cox", "boxcox_weight").split() for line in (lines[0], *lines[2:4]))
    for duration, row in zip(durations, rows, strict=True):
        cells = dict(zip(map(str.lower, headings), row, strict=True))
        shown = {name: float(cells[name]) for name in duration["parameters"]}
        assert shown == approx(duration["parameters"], rel=1e-3)
        assert 0 < float(cells["r²"]) <= 1 and cells["fits"] == "yes" and cells["correction"] == "1.000"


def test_return_periods_that_round_alike_keep_a_column_each():
    out = rainbow(
        "idf", "synthetic-daily", "--durations", "1d", "--return-periods", "100,100.4", "--resamples", 0
    ).out
    assert out.count("100-yr  100-yr") == 2
