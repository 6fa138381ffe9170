"""Yearly values from a record, against pandas and against cases worked by hand."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.engine.dated.aggregate import derive_series, derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import (
    DAY,
    PARTS_OF_YEAR,
    SEASONS,
    DayRange,
    parse_days,
    parse_duration,
    parse_months,
)
from rainbow_tui.engine.dated.record import Accumulations, Record, step_numbers
from rainbow_tui.engine.dated.suspects import suspect_rain_warnings
from rainbow_tui.engine.errors import RainbowError

DATES = pd.date_range("1999-01-01", "2004-12-31")
RAIN = pd.Series(np.random.default_rng(4).gamma(0.3, 12, DATES.size).round(1), DATES)


def record_of(values, start="1999-01-01", step=DAY, quantity="rain", **more):
    first = int(step_numbers(np.array([start], "M8[m]"), step)[0])
    return Record(first, step, np.array(values, float), quantity, "mm", **more)


def values_of(record, *arguments, **options):
    return dict(derive_with_gaps(record, Derivation(*arguments, **options)).series.observed)


@pytest.mark.parametrize(
    ("statistic", "name"), [("total", "sum"), ("max", "max"), ("min", "min"), ("mean", "mean")]
)
def test_statistics(statistic, name):
    assert values_of(record_of(RAIN), statistic) == pytest.approx(
        RAIN.groupby(DATES.year).agg(name).to_dict()
    )


@pytest.mark.parametrize("start", range(1, 13))
def test_a_water_year_is_named_for_the_year_in_which_it_ends(start):
    groups = RAIN.groupby(
        DATES.to_period("Y-" + date(2000, (start - 2) % 12 + 1, 1).strftime("%b").upper()).year
    )
    expected = groups.sum()[groups.size() >= 365].to_dict()
    assert values_of(record_of(RAIN), year_start=start) == pytest.approx(expected)


def test_seasons_across_new_year_and_with_a_break():
    assert values_of(record_of(RAIN), months=parse_months("nov-feb"))[2000] == pytest.approx(
        RAIN["1999-11":"2000-02"].sum()
    )
    assert values_of(record_of(RAIN), months=(6, 9))[2001] == pytest.approx(
        RAIN["2001-06"].sum() + RAIN["2001-09"].sum()
    )
    assert values_of(record_of(RAIN), months=(11,), year_start=10)[2000] == pytest.approx(
        RAIN["1999-11"].sum()
    )
    assert values_of(record_of(RAIN), days=parse_days("25dec-5jan"))[2001] == pytest.approx(
        RAIN["2000-12-25":"2001-01-05"].sum()
    )


@pytest.mark.parametrize(("part", "count"), [("month", 12), ("decade", 36), ("week", 52), ("pentad", 73)])
def test_the_parts_of_a_year_count_each_day_once(part, count):
    days = [values_of(record_of(np.ones(DATES.size)), days=days) for days in PARTS_OF_YEAR[part]]
    assert len(days) == count
    assert (sum(one[1999] for one in days), sum(one[2000] for one in days)) == (365, 366)


def test_the_indian_seasons_make_up_the_year():
    total = sum(values_of(record_of(RAIN), months=months)[2000] for months in SEASONS.values())
    assert total == pytest.approx(RAIN["2000"].sum())


@given(
    st.integers(1, 40),
    st.lists(st.integers(0, DATES.size - 1), max_size=30),
    st.sampled_from(["rain", "flow"]),
)
def test_sliding_extremes_skip_windows_with_a_gap(days, gaps, quantity):
    values = RAIN.copy()
    values.iloc[gaps] = np.nan
    runs = values.rolling(days).agg("sum" if quantity == "rain" else "mean")
    for statistic in ("max", "min"):
        expected = runs.groupby(DATES.year).agg(statistic).dropna().to_dict()
        found = values_of(record_of(values, quantity=quantity), statistic, duration=days * DAY)
        assert found == pytest.approx(expected, abs=1e-8)


def test_a_window_lies_inside_its_season():
    expected = RAIN["2001-07"].rolling(10).sum().max()
    assert values_of(record_of(RAIN), months=(7,), duration=10 * DAY)[2001] == pytest.approx(expected)


def test_part_years_are_left_out_and_named():
    values = np.zeros(365)
    values[[70, 250]] = 80, 50
    record = record_of(values, "2001-07-01")
    series = derive_with_gaps(record, Derivation("max")).series
    assert series.missing_years == [2001, 2002]
    assert "2001-2002" in series.warnings[0]
    assert values_of(record, "max", max_missing=100) == {2001: 80, 2002: 50}


def test_a_year_of_ten_days_is_missing_and_a_dry_year_is_nil():
    values = np.concatenate([np.ones(10), np.full(355, np.nan), np.zeros(365)])
    for statistic in ("total", "max"):
        assert derive_series(record_of(values, "2001-01-01"), Derivation(statistic)).values == (None, 0)


def test_the_limit_on_gaps_and_what_a_looser_one_brings_back():
    values = np.ones(3 * 365)
    values[:3] = values[365:402] = np.nan
    record = record_of(values, "2001-01-01")
    assert (
        "2001-2002. Allowing 1 % (--max-missing 1) would bring back 1 of these 2"
        in derive_series(record, Derivation()).warnings[0]
    )
    assert list(values_of(record, "max")) == [2001, 2003]
    loose = derive_series(record, Derivation(max_missing=1))
    assert loose.values == (362, None, 365)
    assert "may be too low" in loose.warnings[-1]


def with_total(start, stop, total):
    values = np.ones(365)
    values[start:stop] = np.nan
    lumps = Accumulations(np.array([start]), np.array([stop]), np.array([float(total)]))
    return record_of(values, "2001-01-01", accumulations=lumps)


def test_a_total_over_days_counts_in_sums_but_not_for_a_shorter_duration():
    record = with_total(100, 103, 90)
    assert values_of(record) == {2001: 362 + 90}
    assert [values_of(record, duration=days * DAY)[2001] for days in (1, 2, 3, 4)] == [1, 2, 90, 91]
    assert "may hide the true maximum" in derive_series(record, Derivation("max")).warnings[0]


def test_a_total_across_the_edge_of_a_period():
    short, long = with_total(29, 32, 90), with_total(15, 45, 90)
    assert [values_of(short, months=(month,)) for month in (1, 2)] == [{2001: 29}, {2001: 27 + 90}]
    assert [values_of(long, months=(month,)) for month in (1, 2)] == [{}, {}]


@pytest.mark.parametrize(
    ("step", "options", "message"),
    [
        (DAY, {"duration": 5}, "time step is 1d"),
        ("month", {"duration": DAY}, "time step is month"),
        ("month", {"days": DayRange((7, 1), (7, 10))}, "monthly record"),
        (DAY, {"months": (2,), "duration": 40 * DAY}, "longer than the period"),
        (DAY, {"months": (9, 10), "year_start": 10}, "does not lie inside"),
        (DAY, {"months": (6, 6)}, "each month once"),
        (DAY, {"statistic": "total", "duration": DAY}, "max or min"),
        (DAY, {"max_missing": float("nan")}, "between 0 and 100"),
        (DAY, {"year_start": 0}, "1 to 12"),
    ],
)
def test_refusals(step, options, message):
    with pytest.raises(RainbowError, match=message):
        derive_series(record_of(np.ones(400), step=step), Derivation(**options))


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (parse_months, "13"),
        (parse_months, "6-"),
        (parse_days, "30feb-1mar"),
        (parse_duration, "0d"),
        (parse_duration, "3"),
    ],
)
def test_words_that_name_no_period(parse, text):
    with pytest.raises(RainbowError):
        parse(text)


def test_no_looser_limit_is_advised_for_a_year_barely_begun():
    [warning] = derive_series(record_of(np.arange(400.0)), Derivation()).warnings
    assert warning.startswith("Left out") and "--max-missing" not in warning


def test_minutes_may_be_written_m():
    assert parse_duration("10m") == parse_duration("10min") == 10


def test_suspect_values_are_named():
    assert suspect_rain_warnings(record_of(RAIN)) == ()
    dry, dragged = RAIN.copy(), RAIN.copy()
    dry["2001-08"] = 0
    dragged["2002-03-04":"2002-03-14"] = 17.5
    assert "2001-08" in suspect_rain_warnings(record_of(dry))[0]
    assert "17.5 from 2002-03-04" in suspect_rain_warnings(record_of(dragged))[0]
    assert "157 mm at 1999-01-01 00:30" in suspect_rain_warnings(record_of([0, 3, 157, 40], step=15))[0]


def test_a_dry_month_in_the_dry_season_is_not_suspect():
    assert suspect_rain_warnings(record_of(RAIN.where(DATES.month.isin([6, 7, 8]), 0))) == ()
