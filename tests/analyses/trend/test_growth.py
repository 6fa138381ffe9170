"""Floods that grow or fall, against their known parents and scipy."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from rainbow_tui.analyses.trend.compute_model import ModelStructure
from rainbow_tui.engine.yearly.series import Series
from tests.networks import trend_of

TIME = np.arange(1, 51)
LOGNORMAL, GEV = stats.lognorm(0.5, scale=50), stats.genextreme(-0.1, 40, 10)


def floods(values, first_year=1971):
    return Series(first_year, tuple(values), statistic="max")


def test_the_proportional_gev_is_scipys_maximum():
    values = GEV.rvs(50, random_state=2) * 1.02**TIME

    def deviance(point):
        log_location, log_scale, slope, shape = point
        growth = np.exp(slope * TIME)
        densities = stats.genextreme.logpdf(values, -shape, *np.exp([[log_location], [log_scale]]) * growth)
        return -densities.sum()

    options = {"xatol": 1e-7, "fatol": 1e-9}
    best = optimize.minimize(deviance, [3.7, 2.3, 0.02, 0.1], method="Nelder-Mead", options=options)
    trend = trend_of(floods(values), distribution="gev")
    fitted = trend.choice.recommended
    assert fitted.structure == ModelStructure("gev", ("year",), proportional=True)
    assert fitted.log_likelihood == approx(-best.fun, abs=1e-6)
    names = ("log_location", "log_scale", "log_scale_year", "shape")
    assert [fitted.coefficients[name][0] for name in names] == approx(best.x, abs=1e-4)
    location, scale = np.exp(best.x[:2] + 50 * best.x[2])
    expected = stats.genextreme.isf(0.01, -best.x[3], location, scale)
    assert trend.likeliest_estimates(fitted)[0].value == approx(expected, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("parent", [LOGNORMAL, GEV], ids=["log-normal", "GEV"])
@pytest.mark.parametrize("growth", [2.5 ** (TIME / 50), 1 + (TIME > 35)], ids=["slope", "step"])
def test_the_100_year_value_follows_growing_floods(parent, growth):
    rng, truth = np.random.default_rng(18), parent.isf(0.01) * growth[-1]
    found = [
        trend_of(floods(parent.rvs(50, rng) * growth), resamples=1000).headline_estimate for _ in range(20)
    ]
    assert 0.85 <= np.median([each.value for each in found]) / truth <= 1.25
    assert np.mean([each.lower <= truth <= each.upper for each in found]) >= 0.9


@pytest.mark.slow
def test_a_record_that_shows_a_constant_spread_keeps_it():
    rng, rise = np.random.default_rng(4), 2 * np.arange(100)
    trends = [trend_of(floods(GEV.rvs(100, rng) + rise)) for _ in range(10)]
    assert sum(each.choice.recommended.structure == ModelStructure("gev", ("year",)) for each in trends) >= 8
    assert np.median([each.headline_estimate.value for each in trends]) == approx(
        GEV.isf(0.01) + rise[-1], rel=0.05
    )


@pytest.mark.slow
def test_the_value_has_no_jump_as_a_rise_or_a_fall_becomes_supported():
    noise = stats.lognorm.rvs(0.8, 0, 50, 50, random_state=6)
    trends = [trend_of(floods(noise * np.exp(rise * (TIME / 50 - 0.5)))) for rise in np.arange(-2, 2, 0.08)]
    assert trends[0].changes and trends[-1].changes and any(each.equals_design_values for each in trends)
    # Each step raises the last year's floods by 4 %.
    assert np.abs(np.diff(np.log([each.headline_estimate.value for each in trends]))).max() < np.log(1.2)
    unproven = [each for each in trends if each.allows_for_rise]
    assert unproven and all(
        each.headline_estimate.value >= each.stationary_estimates[0].value for each in unproven
    )


@pytest.mark.slow
@pytest.mark.parametrize("datum", [0, 1000], ids=["floods", "levels"])
def test_no_length_of_record_switches_the_method(datum):
    values = stats.genextreme.rvs(-0.35, 40, 10, 84, random_state=8) * 1.012 ** np.arange(84)
    found = [
        trend_of(floods(values[-n:] + datum, 2021 - n)).headline_estimate.value - datum for n in range(76, 85)
    ]
    assert np.abs(np.diff(np.log(found))).max() < np.log(1.1)


@pytest.mark.parametrize("distribution", [None, "gumbel", "lognormal"])
@pytest.mark.parametrize("datum", [0, 1000], ids=["floods", "levels"])
def test_a_fall_in_maxima_stops_where_the_record_does(datum, distribution):
    series = floods(GEV.rvs(50, random_state=3) + datum + 2 * (50 - TIME))
    last, later = (trend_of(series, at_year=year, distribution=distribution) for year in (2020, 2120))
    assert last.changes and later.headline_estimate.value >= last.headline_estimate.value


def test_a_rise_is_carried_on():
    series = floods(GEV.rvs(50, random_state=3) * 1.02**TIME)
    last, later = (trend_of(series, at_year=year).headline_estimate.value for year in (2020, 2040))
    assert later / last == approx(1.02**20, rel=0.1)
