import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.event.compute import EventQuery, assess_event, lifetime_risk, rarity_class
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.engine.yearly.series import Series
from tests.commands import rainbow, rainbow_json

MOMENTS = Settings(model=Model("normal", "moments"))


def values_of(sample):
    return np.array([v for v in rainbow_json("series", sample)["values"] if v is not None])


def test_the_summer_of_2003_in_uccle_as_published():
    spread = stats.norm.ppf(np.arange(1, 164) / 164)
    series = Series(1833, tuple(283.7 + 66.08 * spread / spread.std(ddof=1)))
    event = assess_event(series, MOMENTS, EventQuery(182))
    assert 100 * (1 - event.exceedance) == approx(6.2, abs=0.05)
    assert (round(event.return_period), event.tail, event.event_class) == (16, "low", "very abnormal")


def test_the_interval_is_the_exact_one_of_the_noncentral_t():
    values = values_of("bombay-total")
    root, z = math.sqrt(len(values)), (2800 - values.mean()) / values.std(ddof=1)
    found = rainbow_json("event", "bombay-total", "--method", "moments", "--resamples", 20000, 2800)
    assert found["exceedance_percent"] == approx(100 * stats.norm.sf(z))
    for end, share in (("lower", 0.975), ("upper", 0.025)):
        true_z = stats.norm.isf(1 / found[f"return_period_{end}"])
        assert stats.nct.cdf(z * root, len(values) - 1, true_z * root) == approx(share, abs=0.004)


def test_a_year_against_scipy():
    values = values_of("uccle")
    scale = values.std(ddof=1) * math.sqrt(6) / math.pi
    chance = stats.gumbel_r.sf(values.max(), values.mean() - np.euler_gamma * scale, scale)
    year = 1934 + values.argmax()
    found = rainbow_json("event", "uccle", "--year", year, "--distribution", "gumbel", "--lifetime", 30)
    assert (found["value"], found["tail"], found["rank"]) == (values.max(), "high", 1)
    assert found["return_period"] == approx(1 / chance, rel=1e-3)
    assert found["risk_percent"] == approx(100 * stats.binom.sf(0, 30, chance), rel=1e-3)
    assert found["risk_percent_lower"] < found["risk_percent"] < found["risk_percent_upper"]


def test_a_nil_value_is_as_rare_as_the_nil_years():
    found = rainbow_json("event", "bombay-october", 3, "--nil", 10, "--transform", "log")
    assert (found["nil"], found["tail"], found["return_period"]) == (True, "low", approx(37 / 8))
    lower, upper = 1 / stats.beta.ppf([0.975, 0.025], 8.5, 29.5)
    assert (found["return_period_lower"], found["return_period_upper"]) == approx((lower, upper), rel=0.1)


def test_the_other_tail_changes_the_period_and_not_the_class():
    low, high = (rainbow_json("event", "bombay-total", 1300, *tail) for tail in ([], ["--tail", "high"]))
    assert 1 / low["return_period"] + 1 / high["return_period"] == approx(1)
    assert low["class"] == high["class"] == "very abnormal"


def test_a_value_past_the_upper_bound_has_no_period_and_says_why():
    arguments = ("event", "bombay-total", 9000, "--distribution", "gev")
    found = rainbow_json(*arguments)
    assert (found["return_period"], found["exceedance_percent"]) == (None, 0)
    assert "upper bound" in found["warnings"][0]
    assert "beyond all" in rainbow(*arguments, "--charts").out


def test_warnings_of_the_record_carry_through():
    assert any("not homogeneous" in warning for warning in rainbow_json("event", "nile", 1200)["warnings"])


@pytest.mark.parametrize(
    ("period", "name"),
    [(5.9, "normal"), (6, "abnormal"), (10, "very abnormal"), (30, "exceptional"), (100, "very exceptional")],
)
def test_classes(period, name):
    assert rarity_class(period) == name


@given(st.floats(1.001, 1e6), st.integers(1, 500))
def test_risk_is_binomial(period, years):
    assert lifetime_risk(period, years) == approx(100 * stats.binom.sf(0, years, 1 / period))


@given(st.floats(-1e4, 1e5), st.sampled_from(["normal", "gamma", "gev", "pareto"]))
def test_any_value_lies_inside_its_interval(value, distribution):
    series = Series(1961, (52, 61, 48, 75, 0, 66, 58, 120, 71, 55, 83, 64, 49, 102, 69))
    event = assess_event(
        series, Settings(model=Model(distribution), request=Request(resamples=100)), EventQuery(value)
    )
    assert 1 <= event.return_period_limits[0] <= event.return_period <= event.return_period_limits[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "a value or --year"),
        ([5, "--year", 1970], "a value or --year"),
        (["--year", 1900], "1960 to 1996"),
        (["--year", 1996], "missing"),
        ([5, "--lifetime", 0], "lifetime"),
        ([5, "--return-periods", 0.5], "return period"),
    ],
)
def test_refusals(arguments, words):
    outcome = rainbow("event", "bombay-total", *arguments)
    assert outcome.status == 1 and words in outcome.err


def test_a_storm_judged_against_yearly_totals_is_questioned():
    arguments = ("event", "synthetic-daily", 80, "--resamples", 0)
    assert "--statistic max" in rainbow(*arguments).err
    assert "--statistic max" not in rainbow(*arguments, "--statistic", "max").err


def test_a_model_without_a_bound_calls_nothing_impossible():
    assert "once in a million" in " ".join(
        rainbow("event", "bombay-total", 1e5, "--resamples", 0).out.split()
    )
