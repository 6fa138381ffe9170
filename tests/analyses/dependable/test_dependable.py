import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.dependable.compute import YearDivision, dependable_values, estimate_at
from rainbow_tui.analyses.dependable.period_values import misfit_ratio, period_values
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.analysis import analyse_sample
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series
from tests.commands import rainbow, rainbow_json
from tests.records import decade_totals, made_up_rain, record_of, write_record

QUICK = Settings(request=Request(resamples=0))
BELOW = np.array([0.2, 0.5, 0.8])
NIGER = "niger_4stations_daily_rain.csv"


@pytest.fixture(scope="module")
def zinder(stations):
    table = pd.read_csv(stations / NIGER, parse_dates=["date"])
    return table[table.station == "Zinder"].set_index("date").rain_mm


def one_period(values, model=Model(), **request):  # noqa: B008
    sample = select_sample(Series(1961, tuple(values)), Selection())
    return period_values("", sample, "rain", model, Request(**{"exceedance": (80, 50, 20)} | request))


@pytest.mark.slow
def test_every_decade_of_zinder_against_pandas_and_scipy(stations, zinder):
    found = rainbow_json(
        "dependable", stations / NIGER, "--station", "Zinder", "--step", "decade", "--resamples", 100
    )
    totals = decade_totals(zinder)
    assert len(found["periods"]) == 36
    for index, period in enumerate(found["periods"]):
        values = totals[index].dropna()
        wet, dry_share = values[values > 0], (values == 0).mean()
        assert (period["n"], period["nil_count"]) == (len(values), len(values) - len(wet))
        if len(wet) < 8:
            assert period["basis"] == ("observed" if len(wet) else "always nil")
            expected = np.quantile(values, BELOW, method="weibull")
        else:
            curve = {"gamma": stats.gamma, "weibull": stats.weibull_min}[period["model"]["distribution"]]
            expected = curve.ppf(np.maximum(BELOW - dry_share, 0) / (1 - dry_share), *curve.fit(wet, floc=0))
        assert [period["dry"], period["normal"], period["humid"]] == approx(expected, rel=1e-3, abs=1e-6)
        assert all(each["lower"] <= each["value"] <= each["upper"] for each in period["estimates"])
    assert found["periods"][0]["label"] == "1-10 Jan"
    assert any("1965-06" in warning for warning in found["warnings"])


def test_seasonal_maxima_of_zinder_against_pandas(stations, zinder):
    options = ("--seasons", "7-8,11-3", "--statistic", "max", "--max-missing", 0, "--distribution", "gumbel")
    found = rainbow_json("dependable", stations / NIGER, "--station", "Zinder", *options, "--resamples", 0)
    assert [period["label"] for period in found["periods"]] == ["Jul-Aug", "Nov-Mar", "Year"]
    for period, days in (
        (found["periods"][0], zinder[zinder.index.month.isin([7, 8])]),
        (found["periods"][2], zinder),
    ):
        maxima = days.groupby(days.index.year).apply(lambda year: year.max(skipna=False)).dropna()
        scale = maxima.std() * math.sqrt(6) / math.pi
        level = stats.gumbel_r.isf(0.01, maxima.mean() - np.euler_gamma * scale, scale)
        assert (period["estimates"][-1]["return_period"], period["estimates"][-1]["value"]) == approx(
            (100, level), rel=1e-4
        )


def test_evaporation_is_normal_and_not_called_dry(tmp_path):
    days = made_up_rain().index
    eto = pd.Series(np.random.default_rng(3).normal(4, 0.5, len(days)), days).round(2)
    arguments = ("dependable", write_record(tmp_path / "e.csv", ET0=eto), "--step", "month", "--months", 7)
    july = eto[days.month == 7].groupby(lambda day: day.year).sum()
    table = pd.read_csv(io.StringIO(rainbow(*arguments, "--format", "csv").out))
    assert list(table.iloc[0, 1:4]) == approx(stats.norm.ppf(BELOW, july.mean(), july.std()))
    assert (table.columns[1], table.Model[0]) == ("Low 80 %", "normal")
    assert table["Low 80 % lower"][0] < table["Low 80 %"][0] < table["Low 80 % upper"][0]


@pytest.mark.parametrize(("step", "count"), [("month", 12), ("week", 52), ("pentad", 73), ("season", 5)])
def test_steps(step, count):
    assert len(dependable_values(record_of(made_up_rain(8)), YearDivision(step), QUICK).periods) == count


def test_a_monthly_record_gives_months_and_refuses_decades():
    monthly = record_of(made_up_rain().resample("MS").sum(), step="month")
    assert dependable_values(monthly, YearDivision(), QUICK).periods[0].label == "January"
    with pytest.raises(RainbowError, match="monthly record, whose time step is a month"):
        dependable_values(monthly, YearDivision("decade"), QUICK)


def test_flow_is_averaged():
    flow = made_up_rain() + 5
    settings = Settings(model=Model("normal", "moments"), request=QUICK.request)
    may = dependable_values(record_of(flow, quantity="flow"), YearDivision("month"), settings).periods[4]
    assert estimate_at(may, 50).value == approx(flow[flow.index.month == 5].mean())


def test_gaps_are_named_and_so_are_totals_that_hold_one():
    rain = made_up_rain()
    rain["1990-03-05"] = np.nan
    strict, loose = (
        dependable_values(
            record_of(rain), YearDivision("month", derivation=Derivation(max_missing=limit)), QUICK
        )
        for limit in (None, 10)
    )
    assert (strict.periods[2].sample.n, strict.periods[3].sample.n, loose.periods[2].sample.n) == (19, 20, 20)
    assert "gaps: 1990" in strict.warnings[0] and "1990 have gaps" in loose.warnings[0]


def test_a_named_model_wins_where_it_can_be_fitted():
    assert one_period([0] * 15 + [3, 8, 20, 41]).basis == "observed"
    assert (
        one_period([0] * 15 + [3, 8, 20, 41], Model("lognormal")).analysis.model.distribution == "lognormal"
    )
    assert "only 2" in one_period([0] * 15 + [3, 8], Model("lognormal")).failure


def test_observed_values_are_not_extrapolated_and_have_binomial_limits():
    values = [0] * 13 + [1, 2, 3, 4, 5, 6, 7]
    common, rare = one_period(values, exceedance=(20, 1)).estimates
    lower, upper = stats.quantile_test(values, p=0.8).confidence_interval(0.95)
    assert (common.lower, common.upper) == (lower, upper)
    assert math.isnan(rare.value)


def test_the_choice_of_model_does_not_hang_on_the_simulation():
    values = np.random.default_rng(5).lognormal(2, 1.6, 40)
    quick, full = (one_period(values, resamples=count).analysis.model for count in (0, 100))
    assert quick == full and full.distribution != "gamma"


@given(
    st.lists(
        st.sampled_from([0, 0, 0.1, 5]) | st.floats(0, 500).map(lambda x: round(x, 1)),
        min_size=5,
        max_size=40,
    )
)
def test_dry_normal_and_humid_are_in_order(values):
    dry, normal, humid = (each.value for each in one_period(values, resamples=0).estimates)
    assert 0 <= dry <= normal <= humid < math.inf


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nile"], "synthetic-daily"),
        (["synthetic-daily", "--from", 2018], "at least 5"),
        (
            ["synthetic-daily", "--distribution", "gamma", "--method", "regression"],
            "not fitted by regression",
        ),
        (["synthetic-daily", "--step", "week", "--seasons", "1-3"], "step season"),
    ],
)
def test_refusals(arguments, words):
    outcome = rainbow("dependable", *arguments)
    assert outcome.status == 1 and words in outcome.err


def test_a_nil_depth_is_not_rain_to_count_on():
    arguments = ("dependable", "synthetic-daily", "--step", "month", "--months", 1, "--nil", 500)
    [january] = rainbow_json(*arguments)["periods"]
    assert [january[name] for name in ("dry", "normal", "humid")] == [0, 0, 0]
    assert list(pd.read_csv(io.StringIO(rainbow(*arguments, "--format", "csv").out)).iloc[0, 1:4]) == [
        0,
        0,
        0,
    ]


def test_days_narrow_the_table_to_the_periods_that_start_in_them():
    arguments = ("dependable", "synthetic-daily", "--resamples", 0, "--days", "15dec-11jan")
    labels = [each["label"] for each in rainbow_json(*arguments)["periods"]]
    assert labels == ["21-31 Dec", "1-10 Jan", "11-20 Jan"]
    assert "No month starts" in rainbow(*arguments[:-1], "5jan-9jan", "--step", "month").err


def test_a_method_alone_keeps_the_choice_of_distribution():
    totals = stats.gamma.ppf((np.arange(30) + 0.5) / 30, 1.5, scale=40)
    sample = select_sample(Series(1981, totals.tolist()), Selection())
    found = period_values("", sample, "rain", Model(method="moments"), Request((80,), resamples=0))
    scale = totals.var(ddof=1) / totals.mean()
    assert found.estimates[0].value == approx(stats.gamma.isf(0.8, totals.mean() / scale, scale=scale))


@pytest.mark.slow
@pytest.mark.parametrize("model", [Model("gumbel", "moments"), Model("gamma", "ml")])
def test_a_true_model_is_passed_over_about_once_in_twenty(model):
    curve = stats.gumbel_r(50, 10) if model.distribution == "gumbel" else stats.gamma(2, scale=30)
    samples = [
        select_sample(Series(1981, each.tolist()), Selection())
        for each in curve.rvs((500, 30), random_state=1)
    ]
    passed_over = [
        misfit_ratio(analyse_sample(each, model, Request((1,), resamples=0))) > 1 for each in samples
    ]
    assert np.mean(passed_over) == approx(0.05, abs=0.025)
