"""The share of nil years, against known parents and scipy."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from rainbow_tui.analyses.trend.compute_nil_share import fit_nil_share
from rainbow_tui.engine.yearly.series import Series
from tests.fitting import sample_of
from tests.networks import trend_of

PARENT = stats.lognorm(0.4, scale=10)


def with_nil_years(chances, rng, statistic="min"):
    values = PARENT.rvs(len(chances), rng) * (rng.random(len(chances)) >= chances)
    return Series(1801, tuple(values), statistic=statistic)


def test_a_slope_is_a_logistic_regression_and_moves_the_values():
    time = np.linspace(-1, 1, 200)
    series = with_nil_years(special.expit(2 * time - 1.5), np.random.default_rng(1))
    nil = np.array(series.values) == 0
    best = optimize.minimize(
        lambda point: -stats.bernoulli.logpmf(nil, special.expit(point[0] + point[1] * time)).sum(), [0, 0]
    )
    share = special.expit(best.x.sum())
    trend = trend_of(series, exceedance=(10.0, 80.0))
    assert trend.changes and trend.nil_share.change.break_year is None
    assert trend.nil_share_in(2000) == approx(share, abs=0.005)
    assert trend.estimates[0].value == approx(PARENT.isf(0.1 / (1 - share)), rel=0.1)
    assert trend.estimates[1].nil


@pytest.mark.slow
def test_a_constant_share_seldom_passes_for_a_change():
    rng = np.random.default_rng(2)
    samples = [sample_of(with_nil_years(np.full(40, 0.3), rng)) for _ in range(300)]
    assert np.mean([fit_nil_share(each).is_significant for each in samples]) <= 0.03


def test_the_lifetime_value_has_the_share_after_the_break():
    series = with_nil_years(np.repeat([0.0, 0.6], 100), np.random.default_rng(3), "total")
    trend = trend_of(series, resamples=1000, tail="high", lifetime=10, risk=50)
    found, unchanging = trend.lifetime_estimates
    truth = PARENT.isf((1 - 0.5**0.1) / 0.4)
    assert found.value == approx(truth, rel=0.07) and found.lower < truth < found.upper
    assert found.value < unchanging.value


def test_a_drying_river_is_not_dried_further_to_lower_its_floods():
    series = with_nil_years(np.linspace(0, 0.7, 100), np.random.default_rng(4), "max")
    last, later = (trend_of(series, at_year=year) for year in (1900, 2300))
    assert last.nil_share.is_significant and later.headline_estimate.value >= last.headline_estimate.value
