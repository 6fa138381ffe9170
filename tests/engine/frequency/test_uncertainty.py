"""Intervals, tests and indicators. scripts/simulate_coverage.py measures coverage at full size."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.engine.errors import CancelledError
from rainbow_tui.engine.frequency.analysis import analyse, analyse_sample, with_uncertainty
from rainbow_tui.engine.frequency.goodness import anderson_darling_p_value, histogram, kolmogorov_p_value
from rainbow_tui.engine.numerics.special import chi_square_tail
from rainbow_tui.engine.settings import Model, Request, Settings
from tests.fitting import analysed, sample_of, sample_series

BOMBAY = np.array(sample_of("bombay-total").values)
UCCLE = np.array(sample_of("uccle").values)


def test_the_normal_interval_is_the_exact_noncentral_t_interval():
    n, z = len(BOMBAY), stats.norm.ppf(0.99)
    exact = BOMBAY.mean() + BOMBAY.std(ddof=1) * stats.nct.ppf([0.05, 0.95], n - 1, z * n**0.5) / n**0.5
    [found] = analysed(BOMBAY, 20_000, method="moments", exceedance=[1], confidence=90).estimates
    assert [found.lower, found.upper] == approx(exact, abs=10)
    assert found.standard_error == approx(BOMBAY.std(ddof=1) * np.sqrt(1 / n + z * z / (2 * n - 2)), rel=0.02)


def test_the_exponential_interval_is_the_exact_chi_square_interval():
    exact = 2 * UCCLE.sum() / stats.chi2.ppf([0.975, 0.025], 100) * np.log(100)
    [found] = analysed(UCCLE, 20_000, distribution="exponential", exceedance=[1]).estimates
    assert [found.lower, found.upper] == approx(exact, rel=0.01)


@pytest.mark.slow
def test_the_gev_interval_covers_the_true_hundred_year_value():
    truth, request = stats.genextreme(-0.1, 50, 12), Request(exceedance=(1,), resamples=200)
    found = [
        with_uncertainty(analyse_sample(sample_of(values), Model("gev"), request)).estimates[0]
        for values in truth.rvs((200, 30), random_state=1)
    ]
    assert np.mean([each.lower <= truth.isf(0.01) <= each.upper for each in found]) >= 0.90


def test_intervals_carry_the_nil_share_and_an_estimated_lambda():
    [median] = analysed([0] * 14 + list(UCCLE[:16]), 1000, exceedance=[50]).estimates
    assert median.lower == 0 < median.upper
    options = {"transform": "boxcox", "exceedance": [1], "resamples": 1000}
    [free] = analysed("bombay-september", **options).estimates
    [fixed] = analysed("bombay-september", boxcox_lambda=0.2509, **options).estimates
    assert free.upper - free.lower > 1.5 * (fixed.upper - fixed.lower)


def test_failed_resamples_are_counted_and_reported():
    narrow = np.round(np.random.default_rng(5).triangular(19, 23.5, 25, 24), 1)
    analysis = analysed(narrow, 1000, distribution="gev", method="ml", return_periods=[100])
    failed, [estimate] = analysis.simulation.failed, analysis.estimates
    assert failed > 0 and any(f"{failed} of 1000 resamples" in warning for warning in analysis.warnings)
    assert 23 < estimate.lower < estimate.value < estimate.upper < 32


def test_the_same_seed_gives_the_same_digits():
    first, again, other = (
        analysed("bombay-october", 200, distribution="gamma", seed=seed) for seed in (1, 1, 2)
    )
    assert (first.estimates, first.tests) == (again.estimates, again.tests)
    assert first.estimates != other.estimates


def test_a_simulation_can_be_cancelled():
    def stop(fraction):
        if fraction > 0:
            raise CancelledError

    with pytest.raises(CancelledError):
        with_uncertainty(analyse(sample_series("uccle"), Settings()), stop)


@pytest.mark.parametrize(("ours", "theirs"), [("kolmogorov_smirnov", "ks"), ("anderson_darling", "ad")])
def test_corrected_p_values_agree_with_scipys_bootstrap(ours, theirs):
    expected = stats.goodness_of_fit(stats.norm, BOMBAY, statistic=theirs, n_mc_samples=9999, rng=1)
    test = analysed(BOMBAY, 9999, method="moments").tests[ours]
    assert test.statistic == approx(expected.statistic)
    assert test.p_value_corrected == approx(expected.pvalue, abs=0.025)


def test_the_verdict_rests_on_the_corrected_p_value():
    analysis = analysed("uccle", 1000)
    assert analysis.tests["kolmogorov_smirnov"].p_value > 0.2 and analysis.rejected


@given(st.integers(3, 400), st.floats(0.3, 3.5))
def test_kolmogorov_tail_agrees_with_scipy(n, scaled):
    gap = min(scaled / n**0.5, 0.999)
    assert kolmogorov_p_value(gap, n) == approx(stats.kstwo.sf(gap, n), abs=1e-5)


@given(st.floats(0, 200), st.integers(1, 80))
def test_chi_square_tail_agrees_with_scipy(statistic, degrees):
    assert chi_square_tail(np.array(statistic), np.array(degrees)) == approx(
        stats.chi2.sf(statistic, degrees)
    )


def test_anderson_darling_tail_at_the_published_critical_values():
    assert [anderson_darling_p_value(a) for a in (1.933, 2.492, 3.878)] == approx(
        [0.10, 0.05, 0.01], abs=1e-4
    )


@given(st.integers(0, 1000), st.integers(5, 300))
def test_every_class_holds_five_values_and_all_are_counted(seed, n):
    values = np.round(np.random.default_rng(seed).gamma(1.2, 30, n)) + 1
    classes = histogram(analysed(values).fit)
    assert min(each.observed for each in classes) >= 5
    assert sum(each.observed for each in classes) == n == approx(sum(each.expected for each in classes))


def test_chi_square_on_the_classes_of_the_histogram():
    analysis = analysed(BOMBAY, method="moments")
    edges = [-np.inf, *(each.upper for each in histogram(analysis.fit)[:-1]), np.inf]
    expected = 33 * np.diff(stats.norm.cdf(edges, BOMBAY.mean(), BOMBAY.std(ddof=1)))
    theirs = stats.chisquare(np.histogram(BOMBAY, edges)[0], expected, ddof=2)
    test = analysis.tests["chi_square"]
    assert [test.statistic, test.p_value] == approx([theirs.statistic, theirs.pvalue])


def test_chi_square_with_no_degree_of_freedom_is_not_possible():
    test = analysed(BOMBAY[:15], 200).tests["chi_square"]
    assert (test.statistic, test.p_value, test.p_value_corrected) == (None, None, None)


def test_indicators_by_their_formulas():
    logs, ranked = np.log(UCCLE), np.sort(UCCLE)
    curve = stats.lognorm(logs.std(ddof=1), scale=np.exp(logs.mean()))
    errors = ranked - curve.ppf(np.arange(1, 51) / 51)
    found = analysed(UCCLE, transform="log", method="moments").indicators
    assert found.rmse == approx(np.sqrt(np.mean(errors**2)))
    assert found.correlation == approx(np.corrcoef(ranked, ranked - errors)[0, 1])
    assert found.efficiency == approx(100 - 100 * (errors**2).sum() / ((ranked - ranked.mean()) ** 2).sum())
    assert found.d_index == approx(np.abs(errors[-6:]).sum() / UCCLE.mean())
    assert found.aic == approx(4 - 2 * curve.logpdf(UCCLE).sum())


@pytest.mark.parametrize("transform", ["sqrt", "cbrt", "boxcox", "smemax"])
def test_the_density_behind_aic_has_the_jacobian(transform):
    curve, x = analysed(UCCLE, transform=transform).fit.fitted, np.array([22.0, 41.0, 70.0])
    assert np.exp(curve.log_density(x)) == approx(
        (curve.cdf(x + 1e-4) - curve.cdf(x - 1e-4)) / 2e-4, rel=1e-5
    )
