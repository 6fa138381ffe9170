import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.irrigation.climate import eto_levels, rain_levels
from rainbow_tui.analyses.irrigation.compute import daily_kc, irrigation_chart
from rainbow_tui.analyses.irrigation.crops import CROPS, Crop, CropPractice, parse_day
from rainbow_tui.engine.settings import Selection
from tests.commands import rainbow, rainbow_json
from tests.records import decade_totals, made_up_rain, record_of, write_record

CONDITIONS = ("hot_dry", "dry", "normal", "wet")


def twelve(value):
    return ",".join([str(value)] * 12)


def typed(rain=0, eto=5):
    return "--monthly-rain", twelve(rain), "--monthly-eto", twelve(eto)


def intervals(period):
    return [period[name]["interval"] for name in CONDITIONS]


def test_a_season_worked_by_hand():
    # 40 mm at 75 % leaves 30. Kc is 0.5; then 0.55 to 1.0, mean 0.775; then 1; then 0.96 to 0.6, mean 0.78.
    # Times an ET0 of 5: 2.5, 3.875, 5 and 3.9 mm a day, which 30 mm meets for 12, 7.7, 6 and 7.7 days.
    crop = ("--stages", "10,10,10,10", "--kc", "0.5,1,0.6", "--planting", "1jun", "--depth", 40)
    found = rainbow_json("irrigation", *typed(), *crop)
    assert [period["kc"] for period in found["periods"]] == approx([0.5, 0.775, 1, 0.78])
    assert [period["hot_dry"]["interval"] for period in found["periods"]] == [12, 7, 6, 7]
    assert found["season_need"]["hot_dry"] == approx(152.75 / 0.75)


def test_rain_worked_by_hand():
    # June has 90 mm, or 3 a day; dependably 0.8 × 90 − 24 = 48, or 1.6 a day. Demand 5, net depth 30.
    crop = ("--stages", "5,5,5,5", "--kc", "1,1,1", "--planting", "1jun", "--depth", 30, "--efficiency", 100)

    def first(rain, *more):
        return intervals(rainbow_json("irrigation", *typed(rain), *crop, *more)["periods"][0])

    assert first(90) == [6, 8, 15, 15]
    assert first(90, "--effective-rain", 50) == [6, 7, 8, 8]
    assert first(150) == [6, 16, None, None]


def test_the_kc_curve_of_example_28_in_fao_56():
    kc = daily_kc(Crop("beans", (25, 25, 30, 20), (0.15, 1.19, 0.35), 5, ""))
    assert [kc[day - 1] for day in (20, 40, 70, 95)] == approx([0.15, 0.77, 1.19, 0.56], abs=0.005)


def test_a_season_across_new_year_takes_each_months_weather():
    eto = "2,3,9,9,9,9,9,9,9,9,9,6"
    crop = ("--planting", "25 December", "--stages", "10,10,10,36", "--kc", "1,1,1")
    periods = rainbow_json("irrigation", "--monthly-rain", twelve(0), "--monthly-eto", eto, *crop)["periods"]
    assert [(each["label"], each["days"]) for each in (periods[0], periods[-1])] == [
        ("25-31 Dec", 7),
        ("21-28 Feb", 8),
    ]
    assert [each["normal"]["interval"] for each in periods] == [3, 9, 9, 9, 6, 6, 6]


def test_monthly_totals_of_eto_are_told_from_daily_means():
    assert rainbow_json("irrigation", *typed(eto=124))["periods"][0]["normal"]["eto"] == 4


def test_knmi_against_pandas_and_scipy(stations):
    lines = (stations / "etmgeg_260.txt").read_text(encoding="latin-1").splitlines()
    start = next(index for index, line in enumerate(lines) if "YYYYMMDD," in line)
    names = [name.strip(" #") for name in lines[start].split(",")]
    table = pd.DataFrame([line.split(",") for line in lines[start + 1 :] if line.strip()], columns=names)
    table.index = pd.to_datetime(table.YYYYMMDD)
    rain, eto = (
        decade_totals(pd.to_numeric(table[name]).clip(0) / 10)[20].dropna() / 11 for name in ("RH", "EV24")
    )
    assert rain.min() > 0
    rains = [0, *stats.gamma.isf([0.8, 0.5, 0.2], *stats.gamma.fit(rain, floc=0))]
    etos = stats.norm.isf([0.2, 0.4, 0.5, 0.6], eto.mean(), eto.std())

    found = rainbow_json("irrigation", stations / "etmgeg_260.txt", "--crop", "potato", "--planting", "1may")
    july = next(period for period in found["periods"] if period["label"] == "21-31 Jul")
    assert [july[name]["rain"] for name in CONDITIONS] == approx(rains, rel=1e-4)
    assert [july[name]["eto"] for name in CONDITIONS] == approx(etos)
    assert intervals(july) == [18.75 // need if need > 0 else None for need in 1.15 * etos - rains]


def test_a_second_file_and_other_units_give_the_same_chart(tmp_path):
    rain = made_up_rain(10)
    eto = (3 + made_up_rain(10, seed=2) / 10).round(2)
    both = write_record(tmp_path / "both.csv", **{"rain (mm)": rain, "ET0 (mm)": eto})
    inches = write_record(tmp_path / "rain.csv", **{"rain (in)": rain / 25.4})
    apart = write_record(tmp_path / "other.csv", a=eto, b=eto + 1)
    assert "--eto-column a" in rainbow("irrigation", inches, "--eto-file", apart).err
    assert "--monthly-eto" in rainbow("irrigation", inches).err
    one, two = (
        rainbow_json("irrigation", both),
        rainbow_json("irrigation", inches, "--eto-file", apart, "--eto-column", "a"),
    )
    assert two["season_need"] == approx(one["season_need"])
    assert any("taken to be in mm" in warning for warning in two["warnings"])


def test_a_monthly_record_is_spread_over_its_decades_with_a_warning():
    monthly = record_of([62] * 120, step="month")
    levels = rain_levels(monthly, Selection())
    assert levels.daily[0] == levels.daily[2] == (0, 2, 2, 2)
    assert "monthly" in levels.warnings[-1]


def test_too_small_an_application_is_said():
    found = rainbow_json("irrigation", *typed(eto=8), "--depth", 5)
    assert "needs 12.3 mm" in found["warnings"][0]


@given(
    st.sampled_from(list(CROPS)), st.integers(1, 12), st.integers(1, 28), st.floats(0, 300), st.floats(0, 12)
)
def test_wetter_weather_never_needs_more(crop, month, day, rain, eto):
    levels = rain_levels([rain] * 12, Selection()), eto_levels([eto] * 12, Selection())
    chart = irrigation_chart(*levels, CropPractice(CROPS[crop], (month, day)))
    assert sum(decade.days for decade in chart.decades) == sum(CROPS[crop].stages)
    assert (np.diff([[each.deficit for each in decade.balances] for decade in chart.decades]) <= 0).all()


@pytest.mark.parametrize("text", ["1may", "1 May", "may 1", "2024-05-01"])
def test_planting_days(text):
    assert parse_day(text) == (5, 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--monthly-rain"),
        ([*typed(), "--efficiency", 0.75], "percentage"),
        ([*typed(), "--planting", "05/01"], "1may"),
        ([*typed(), "--planting", "31apr"], "every year"),
        ([*typed(), "--stages", "100,100,100,100"], "365"),
        ([*typed(), "--kc", "1,1"], "three values"),
        (["--monthly-rain", "1,2", "--monthly-eto", twelve(4)], "not 2"),
        (["--monthly-rain", twelve(1), "--monthly-eto", "1,2,3,4,5,55,5,4,3,2,1,1"], "55 is too high"),
        (["synthetic-daily", *typed()], "would not be used"),
        (["synthetic-daily", "--column", "ET0 (mm)"], "holds evaporation"),
    ],
)
def test_refusals(arguments, words):
    outcome = rainbow("irrigation", *arguments)
    assert outcome.status == 1 and words in outcome.err


def test_rain_below_the_nil_value_waters_nothing():
    drizzle = made_up_rain() / 100
    assert decade_totals(drizzle).max().max() < 10
    assert np.array(rain_levels(record_of(drizzle), Selection(nil=10)).daily).max() == 0


def needs_by_year(rain, eto, planting, years):
    """Potato, gross mm at 75 %. Each decade's rain and ET0 are spread evenly over its days."""
    kc = np.interp(np.arange(1, 131), [25, 55, 100, 130], [0.5, 1.15, 1.15, 0.75])

    def decades(days):
        return [days.year, days.month, np.minimum((days.day - 1) // 10, 2)]

    rain, eto = (each.groupby(decades(each.index)).transform("mean") for each in (rain, eto))
    seasons = (pd.date_range(f"{year}-{planting}", periods=130) for year in years)
    return [
        (kc * eto[days] - rain[days]).groupby(decades(days)).sum().clip(lower=0).sum() / 0.75
        for days in seasons
    ]


@pytest.mark.parametrize(("planting", "last"), [("05-01", 2000), ("11-15", 1999)])
def test_the_season_s_need_is_that_of_recorded_years(tmp_path, planting, last):
    rain = made_up_rain(20)
    eto = pd.Series(3 + (rain.index.year % 5) / 4, rain.index)
    path = write_record(tmp_path / "farm.csv", **{"Rain (mm)": rain, "ET0 (mm)": eto})
    found = rainbow_json("irrigation", path, "--planting", f"2001-{planting}")
    years = range(1981, last + 1)
    expected = [
        *stats.mstats.mquantiles(needs_by_year(0 * rain, eto, planting, years), [0.8], 0, 0),
        *stats.mstats.mquantiles(needs_by_year(rain, eto, planting, years), [0.8, 0.5, 0.2], 0, 0),
    ]
    # The last decade of February is taken as 8.25 days long in every year.
    assert list(found["season_need"].values()) == approx(expected, rel=0.02 if last == 1999 else 1e-9)
    assert f"{len(years)} recorded seasons" in found["season_need_basis"]


def test_de_bilt_needs_water_even_in_a_wet_year(stations):
    need = rainbow_json("irrigation", stations / "etmgeg_260.txt", "--planting", "1may")["season_need"]
    # By pandas, at linear positions; of 22 seasons, Weibull's put the dry one a little higher.
    assert (need["wet"], need["dry"]) == approx((124, 259), rel=0.04)


def test_typed_rain_says_what_its_need_is():
    found = rainbow_json(
        "irrigation", "--monthly-rain", ",".join(["60"] * 12), "--monthly-eto", ",".join("4" * 12)
    )
    assert "every decade has the condition" in found["season_need_basis"]
