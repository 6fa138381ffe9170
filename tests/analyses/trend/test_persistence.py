"""Slow swings, against autoregressions whose correlation is known."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, signal

from rainbow_tui.analyses.trend.compute_candidates import lag1_correlation, variance_inflation
from rainbow_tui.analyses.trend.notices import trend_notices
from rainbow_tui.engine.yearly.series import Series
from tests.networks import trend_of


def swinging_totals(rng, correlation=0.4, n=40):
    scores = signal.lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], rng.normal(size=n + 20))[20:]
    return Series(1981, tuple(800 + 120 * scores), statistic="total")


def test_the_inflation_is_that_of_a_least_squares_slope():
    years = np.arange(60)
    centred = years - years.mean()
    exact = centred @ linalg.toeplitz(0.4**years) @ centred / (centred @ centred)
    assert variance_inflation(0.4, lag1_correlation(1.0 * years, years)) == approx(exact, rel=0.01)


@pytest.mark.slow
def test_persistence_seldom_passes_for_a_change():
    rng = np.random.default_rng(18)
    trends = [trend_of(swinging_totals(rng), exceedance=(80.0,)) for _ in range(300)]
    # The true rate of a 7 % test lies under this in all but one of 40 such samples.
    assert np.mean([each.changes for each in trends]) <= 0.10
    assert np.mean([each.choice.recommended.persistence for each in trends]) == approx(0.4, abs=0.05)


@pytest.mark.slow
def test_persistence_is_said_and_widens_the_interval():
    rng = np.random.default_rng(1)
    trends = [trend_of(swinging_totals(rng, 0.6, 80), resamples=1000, exceedance=(50.0,)) for _ in range(20)]
    assert all("persistence" in {notice.code for notice in trend_notices(each)} for each in trends[:3])
    assert (
        np.mean([each.headline_estimate.lower <= 800 <= each.headline_estimate.upper for each in trends])
        >= 0.9
    )
