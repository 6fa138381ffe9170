"""Against Fremantle's table and scipy, and by the properties of the method."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.trend.compute_model import ModelStructure
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.series import Series
from tests.fitting import sample_series
from tests.networks import fremantle, trend_of

FORMS = {
    "gev": ModelStructure("gev"),
    "gev mu~t": ModelStructure("gev", ("year",)),
    "gev mu~soi": ModelStructure("gev", ("soi",)),
    "gev mu~t+soi": ModelStructure("gev", ("year", "soi")),
    "gev mu~t ln_sigma~t": ModelStructure("gev", ("year",), ("year",)),
    "gumbel": ModelStructure("gumbel"),
    "gumbel mu~t": ModelStructure("gumbel", ("year",)),
    "gumbel mu~t+soi": ModelStructure("gumbel", ("year", "soi")),
}
NAMES = {
    "mu0": "location",
    "mu_t": "location_year",
    "mu_soi": "location_soi",
    "sigma": "scale",
    "xi": "shape",
}
NAMES |= {"ln_sigma0": "log_scale", "ln_sigma_t": "log_scale_year"}
TIME = np.arange(1, 41)


def maxima(slope=0.0, seed=1, n=40):
    values = stats.genextreme.rvs(-0.1, 40, 10, n, random_state=seed) + slope * np.arange(1, n + 1)
    return Series(1981, tuple(values), statistic="max")


def levels(series):
    """Above a datum so low that the values cannot be amounts, and so change by a shift."""
    return replace(series, values=tuple(np.array(series.values) + 1000))


def drying(seed=3):
    values = stats.lognorm.rvs(0.2, 0, 900, 40, random_state=seed) * 0.985**TIME
    return Series(1981, tuple(values), statistic="total")


def model(trend, form):
    return next(each for each in trend.choice.models if each.structure == form)


def test_fremantles_table(references):
    trend, table = trend_of(*fremantle(references)), pd.read_csv(references / "answers-fremantle.csv")
    for name, form in FORMS.items():
        fitted = model(trend, form)
        rows = table[table.model == name].set_index("quantity")
        assert fitted.log_likelihood == approx(rows.value["loglik"], abs=1e-4)
        assert trend.likeliest_estimates(fitted)[0].value == approx(rows.value["level_100_in_1989"], abs=1e-4)
        for theirs in rows.index.intersection(list(NAMES)):
            value, error = fitted.coefficients[NAMES[theirs]]
            assert value == approx(rows.value[theirs], rel=2e-4)
            assert error == approx(rows.standard_error[theirs], rel=6e-3)
    assert model(trend, FORMS["gev mu~t+soi"]).p_value == approx(
        stats.chi2.sf(2 * (53.8987 - 49.9128), 1), rel=1e-3
    )


def test_fremantle_gets_the_models_of_coles(references):
    series, soi = fremantle(references)
    assert trend_of(series, soi).choice.recommended.structure == FORMS["gev mu~t+soi"]
    trend = trend_of(series, resamples=1000)
    assert trend.choice.recommended.structure == FORMS["gev mu~t"]
    assert trend.headline_estimate.value == approx(2.0039, abs=1e-4)
    # The table's is the delta method's, which leaves out the skew of the error.
    assert 0.0643 < trend.headline_estimate.standard_error < 1.5 * 0.0643


def test_totals_are_a_regression_and_its_interval_is_students():
    trend = trend_of(drying(1), resamples=1000, exceedance=(50.0,), distribution="lognormal")
    logs = np.log(drying(1).values)
    line, fitted = stats.linregress(TIME, logs), trend.choice.recommended
    assert fitted.coefficients["location_year"][0] == approx(line.slope)
    residuals = logs - line.intercept - line.slope * TIME
    assert residuals[1:] @ residuals[:-1] < 0, "Student's interval is for years with no persistence"
    spread = residuals.std()
    assert fitted.log_likelihood == approx((stats.norm.logpdf(residuals, 0, spread) - logs).sum())
    alone = replace(trend, choice=replace(trend.choice, rivals=())).headline_estimate
    error = line.stderr * np.sqrt(TIME.var() + 19.5**2)
    expected = stats.t.interval(0.95, 38, line.intercept + 40 * line.slope, error)
    assert np.log([alone.lower, alone.upper]) == approx(expected, abs=0.15 * error)


def test_a_drying_season_lowers_the_dependable_rain():
    trend = trend_of(drying(), exceedance=(80.0,))
    assert {each.structure.distribution for each in trend.choice.models} == {"normal", "lognormal"}
    assert trend.headline_estimate.value == approx(stats.lognorm.ppf(0.2, 0.2, 0, 900 * 0.985**40), rel=0.1)
    assert trend.headline_estimate.value < 0.85 * trend.stationary_estimates[0].value


def test_with_no_change_the_values_are_the_design_values_in_an_interval_no_narrower():
    trend = trend_of(maxima(), resamples=1000, exceedance=(50.0, 1.0))
    design = design_values(maxima(), Settings(request=trend.request)).estimates
    assert trend.equals_design_values
    for ours, beside, theirs in zip(trend.estimates, trend.stationary_estimates, design, strict=True):
        assert (beside.value, beside.lower, beside.upper) == approx(
            (theirs.value, theirs.lower, theirs.upper)
        )
        assert ours.value == theirs.value and ours.lower <= theirs.lower and ours.upper >= theirs.upper


def test_a_break_is_told_from_a_slope():
    nile = trend_of(sample_series("nile"), exceedance=(50.0,), at_year=2000, distribution="normal")
    assert nile.choice.break_year == 1898
    assert nile.headline_estimate.value == approx(849.97, abs=0.01)
    sloping = trend_of(maxima(1.0))
    assert sloping.changes and sloping.choice.break_year is None


def test_a_growing_spread_is_found():
    values = stats.gumbel_r.rvs(4, 1, 120, random_state=5) * 10 * 1.015 ** np.arange(120)
    fitted = trend_of(Series(1901, tuple(values), statistic="max")).choice.recommended
    assert fitted.coefficients["log_scale_year"][0] == approx(np.log(1.015), rel=0.2)


@pytest.mark.parametrize("tail", ["high", "low"])
def test_the_lifetime_value_has_the_risk_asked_for(tail):
    trend = trend_of(levels(maxima(0.4, n=90)), tail=tail, at_year=2075, lifetime=40, risk=20)
    found = {name: value for name, (value, _) in trend.choice.recommended.coefficients.items()}
    locations = found["location"] + found["location_year"] * (np.arange(2075, 2115) - 1980)
    below = stats.genextreme.cdf(
        trend.lifetime_estimates[0].value, -found["shape"], locations, found["scale"]
    )
    assert 1 - (below if tail == "high" else 1 - below).prod() == approx(0.2, abs=1e-6)


@pytest.mark.parametrize("change", [(1e-9, 0), (1e9, 273.15), (1, -1e7)])
@settings(max_examples=1)
@given(seed=st.integers(0, 1000))
def test_nothing_depends_on_the_unit_or_origin_of_the_covariate_or_the_years(seed, change):
    index = np.random.default_rng(seed).normal(size=40)
    series = replace(maxima(), values=tuple(np.array(maxima(seed=seed).values) + 9 * index))
    plain = trend_of(series, dict(enumerate(index, 1981)), 1000)
    moved = trend_of(
        replace(series, first_year=-50), dict(enumerate(index * change[0] + change[1], -50)), 1000
    )
    assert [each.log_likelihood for each in moved.choice.models] == approx(
        [each.log_likelihood for each in plain.choice.models], abs=1e-5
    )
    for name in ("value", "lower", "upper"):
        assert getattr(moved.headline_estimate, name) == approx(
            getattr(plain.headline_estimate, name), rel=1e-3
        )


def test_a_covariate_that_is_the_year_again_fails_only_the_models_with_both():
    trend = trend_of(maxima(1.0), {year: 0.02 * year for year in range(1981, 2021)})
    failed = {each.structure.location for each in trend.choice.models if each.failure}
    assert failed == {("year", "soi")}
    assert trend.headline_estimate.value == approx(trend_of(maxima(1.0)).headline_estimate.value, rel=1e-3)


def test_where_the_gev_has_no_peak_a_gumbel_does_the_tests_but_does_not_set_the_tail():
    bounded = 1050 - 20 * np.random.default_rng(0).random(40) ** 4 + TIME
    trend = trend_of(Series(1981, tuple(bounded), statistic="max"))
    fitted = trend.choice.recommended
    assert model(trend, ModelStructure("gev", ("year",))).failure and fitted.structure == ModelStructure(
        "gumbel", ("year",)
    )
    assert bounded.max() < trend.headline_estimate.value < trend.likeliest_estimates(fitted)[0].value


def test_nil_years_keep_their_share():
    values = np.where(TIME % 4 == 0, 0, drying().values)
    trend = trend_of(replace(drying(), values=tuple(values)), exceedance=(37.5, 80.0))
    assert len(trend.years) == 30 and trend.estimates[1].nil
    median = trend_of(
        replace(drying(), values=tuple(value or None for value in values)),
        exceedance=(50.0,),
        at_year=trend.year,
    )
    assert trend.estimates[0].value == approx(median.headline_estimate.value)


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        (maxima(n=10), {}, "only 10 values; a trend analysis needs at least 15"),
        (maxima(), {"covariate": dict.fromkeys(range(1981, 2021), 3.0)}, "soi is 3 in every year"),
        (maxima(), {"covariate": {1981: 1.0, 1700: 2.0}}, "in only 1 of the record's years"),
        (maxima(), {"covariate": dict(maxima().observed)}, "Is it the series itself"),
        (maxima(), {"covariate_value": 1.0}, "--covariate-value has no use without --covariate"),
        (maxima(), {"at_year": 20300}, "over 500 years from the record"),
        (maxima(), {"lifetime": 0}, "lifetime must lie between"),
        (Series(1981, tuple(TIME * 2.0), statistic="total"), {"distribution": "normal"}, "cannot be fitted"),
    ],
)
def test_refusals(series, options, message):
    with pytest.raises(RainbowError, match=message):
        trend_of(series, **options)
