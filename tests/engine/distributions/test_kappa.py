import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lmoments3 import distr
from pytest import approx
from scipy import stats

from rainbow_tui.engine.distributions.kappa import fit_kappa

P = np.array([0.001, 0.05, 0.5, 0.9, 0.999])
EVEN = (np.arange(40_000) + 0.5) / 40_000


@pytest.mark.parametrize(("skewness", "kurtosis"), [(0.03, 0.137), (0.27, 0.2), (0.3, 0.1), (-0.2, 0.12)])
def test_it_is_the_kappa_of_lmoments3_and_scipy(skewness, kurtosis):
    ours = fit_kappa(50, 10, skewness, kurtosis)
    theirs = distr.kap.lmom_fit(lmom_ratios=[50, 10, skewness, kurtosis])
    assert [ours.k, ours.h] == approx([theirs["k"], theirs["h"]], abs=1e-4)
    assert ours.quantile(P) == approx(stats.kappa4.ppf(P, **theirs), rel=1e-4)


@settings(max_examples=10)
@given(st.floats(-0.3, 0.35), st.floats(0.3, 0.99))
def test_it_has_the_lmoments_asked_for(skewness, share):
    lowest, logistic = (5 * skewness**2 - 1) / 4, (1 + 5 * skewness**2) / 6
    kurtosis = lowest + share * (logistic - lowest)
    found = stats.lmoment(fit_kappa(1, 0.2, skewness, kurtosis).quantile(EVEN))
    assert found == approx([1, 0.2, skewness, kurtosis], abs=2e-3)


def test_both_shapes_may_be_zero():
    gumbel = fit_kappa(np.euler_gamma, np.log(2), np.log2(9 / 8), 16 - 10 * np.log2(3))
    assert gumbel.quantile(P) == approx(stats.gumbel_r.ppf(P), abs=2e-3)


def test_above_the_logistic_line_it_is_the_generalised_logistic():
    expected = distr.glo.ppf(P, **distr.glo.lmom_fit(lmom_ratios=[1, 0.2, 0.1]))
    assert fit_kappa(1, 0.2, 0.1, 0.3).quantile(P) == approx(expected, rel=1e-6)
