import numpy as np
import pymannkendall
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from rainbow_tui.analyses.homogeneity.pages import whole_result_page
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.series import Series, fill_years
from rainbow_tui.views.output.text import page_text
from tests.fitting import sample_of

NOISE = np.random.default_rng(11).normal(100, 10, 60)


def checked(source, **options):
    return check_homogeneity(sample_of(source, **options))


@pytest.mark.parametrize(
    ("source", "options", "verdict"),
    [("nile", {}, "fail"), ("nile", {"from_year": 1899}, "pass"), ("bombay-total", {}, "pass")],
)
def test_verdicts_on_the_samples(source, options, verdict):
    assert checked(source, **options).verdict == verdict


@pytest.mark.parametrize("values", [[7] * 20, [5], [3, None, 1, None], [0] * 20])
def test_a_series_that_allows_no_test_is_not_called_inhomogeneous(values):
    with pytest.raises(FitError, match=r"a homogeneity test (is not possible|needs)"):
        checked(values)


def test_sens_slope_counts_years_not_positions():
    series = Series(*fill_years([(2000, 0), (2001, 1), (2002, 2), (2010, 10), (2011, 11)]))
    assert checked(series).sen_slope == 1


def test_a_break_after_missing_years_is_a_year():
    record = checked(Series(1900, (*NOISE[:10], *[None] * 15, *NOISE[10:30], *NOISE[30:] + 50)))
    assert {test.break_year for test in record.tests.values()} == {1944, None}
    assert record.has_break


def test_alternating_years_are_homogeneous_but_not_independent():
    record = checked(NOISE + 30 * (-1) ** np.arange(60))
    assert (record.is_homogeneous, record.is_independent, record.verdict) == (True, False, "fail")


def test_von_neumann_and_lag_one_by_their_formulas():
    centred = NOISE - NOISE.mean()
    tests = checked(NOISE).tests
    assert tests["von_neumann"].statistic == approx((np.diff(NOISE) ** 2).sum() / (centred**2).sum())
    assert tests["lag1"].statistic == approx(centred[1:] @ centred[:-1] / (centred**2).sum())


@pytest.mark.slow
@settings(max_examples=15)
@given(st.lists(st.integers(0, 12), min_size=4, max_size=25).filter(lambda values: len(set(values)) > 1))
def test_records_with_ties(values):
    record, theirs = checked(values), pymannkendall.original_test(values)
    ours = record.tests["mann_kendall"]
    assert [record.kendall_s, ours.statistic, ours.p_value] == approx(
        [theirs.s, theirs.z, theirs.p], abs=1e-9
    )
    assert record.sen_slope == approx(theirs.slope)
    signs = np.sign(np.subtract.outer(values, values)).sum(axis=1)
    assert record.tests["pettitt"].statistic == np.abs(signs.cumsum()).max()
    assert all(0 < test.best_p_value <= 1 for test in record.tests.values())
    assert "omogeneous" in page_text(whole_result_page(record), charts=True)
