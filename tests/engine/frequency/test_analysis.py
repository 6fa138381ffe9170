"""Selections, nil values, and the inputs on which frequency analyses go wrong."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.fit import pages as frequency
from rainbow_tui.analyses.fit.pages import fit_json
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frequency.choices import change_model_field, cycle_model_field, refusals_by_choice
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.notices import gravest_first
from rainbow_tui.engine.settings import Model, Selection
from rainbow_tui.engine.yearly.outliers import critical_deviate, grubbs_beck
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series, fill_years
from rainbow_tui.views.json_output import to_json_text
from rainbow_tui.views.output.text import page_text
from tests.fitting import ESTIMATORS, analysed, sample_of, sample_series, values_at

MAXIMA = np.array([52, 61, 48, 75, 90, 66, 58, 120, 71, 55, 83, 64, 49, 102, 69, 77, 59, 95, 62, 140.0])


def all_notices(analysis):
    return gravest_first((*check_records([analysis.sample_to_check()]), *analysis.warnings))


def warned(analysis, words):
    return any(words in warning for warning in all_notices(analysis))


@pytest.mark.parametrize("factor", [1, 10])
def test_gev_likelihood_does_not_depend_on_a_lucky_start(factor):
    found = values_at(MAXIMA * factor, distribution="gev", method="ml", return_periods=[100])
    assert found == approx([195.0 * factor], abs=0.05 * factor)


def test_a_likelihood_with_no_peak_is_reported():
    with pytest.raises(FitError, match="did not reach an optimum"):
        analysed([1, 6, 8, 9, 9.5, 9.8, 9.9, 10], distribution="gev", method="ml")


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ([7] * 20, "All 20 values are equal"),
        ([5], "only 1 value"),
        ([3, None, 1, None], "only 2 values"),
        ([0] * 12, "All 12 values are nil"),
        ([0] * 12 + [4], "only 1 non-nil value"),
        ([None, None], "no values"),
    ],
)
def test_a_series_that_allows_no_fit_says_why(values, reason):
    with pytest.raises(FitError, match=reason):
        analysed(values)


@pytest.mark.parametrize("method", ["lmoments", "moments"])
@pytest.mark.parametrize(
    "values", [range(1, 10), 50 + 10 * stats.pearson3.ppf(np.linspace(0.01, 0.99, 40), -1)]
)
def test_pearson_with_no_skew_or_a_negative_one(values, method):
    found = values_at(values, distribution="pearson3", method=method, return_periods=[2, 10, 100, 1000])
    assert np.isfinite(found).all() and (np.diff(found) > 0).all()


def test_pearson_with_no_skew_is_the_normal():
    found = values_at(range(1, 10), distribution="pearson3", method="moments", exceedance=[1])
    assert found == approx([stats.norm.ppf(0.99, 5, 7.5**0.5)])


def test_a_bound_inside_the_observations_is_explained():
    assert warned(
        analysed("bombay-total", distribution="genpareto"), "upper bound, 2799, is below the observed 3107"
    )
    assert warned(analysed("uccle", distribution="genpareto"), "is above the observed 19.8")


def test_a_pareto_with_no_mean_is_explained():
    assert warned(analysed("bombay-september", distribution="pareto"), "no finite mean")


def test_california_leaves_the_last_point_out_of_the_line():
    ranked = np.sort(sample_of("uccle").values)[::-1][:-1]
    line = stats.linregress(stats.norm.isf(np.arange(1, 50) / 50), ranked)
    analysis = analysed("uccle", position="california")
    assert analysis.fit.parameters == approx({"mean": line.intercept, "sd": line.slope})
    assert analysis.indicators.r_squared == approx(line.rvalue**2)
    assert warned(analysis, "off the paper")


@pytest.mark.parametrize("transform", ["none", "sqrt", "cbrt"])
@pytest.mark.parametrize("nil", [None, "off"])
def test_no_negative_estimate_from_a_series_with_no_negative_value(transform, nil):
    analysis = analysed("bombay-october", transform=transform, nil=nil, exceedance=[99.999], resamples=100)
    assert (analysis.estimates[0].value, analysis.estimates[0].lower) == (0, 0)


def test_nil_is_off_for_a_series_with_negative_values():
    values = [-3, -1, 0, 2, 1, -4, 5, 0.5]
    analysis = analysed(values, method="moments", exceedance=[90])
    assert analysis.sample.nil is None
    assert analysis.estimates[0].value == approx(stats.norm.ppf(0.1, np.mean(values), np.std(values, ddof=1)))


def test_the_answer_is_nil_from_exactly_the_share_of_wet_years():
    estimates = analysed([0, 0, *MAXIMA[:8]], distribution="lognormal", exceedance=[79.9, 80]).estimates
    assert [each.nil for each in estimates] == [False, True]


def test_the_constant_is_added_before_the_transformation_and_taken_off_after():
    logs = np.log10(np.array(sample_of("bombay-october").values) + 5)
    found = values_at(
        "bombay-october", nil="off", transform="log", constant=5, method="moments", exceedance=[10]
    )
    assert found == approx([10 ** stats.norm.ppf(0.9, logs.mean(), logs.std(ddof=1)) - 5])


def test_the_low_tail_counts_return_periods_of_droughts():
    [low] = analysed("bombay-total", tail="low", return_periods=[10]).estimates
    assert (low.exceedance_percent, low.return_period, round(low.value)) == (90, 10, 1440)


def test_the_design_value_lies_one_standard_error_into_the_tail():
    [high] = analysed("uccle", distribution="gumbel", method="osa", return_periods=[100]).estimates
    [low] = analysed("uccle", distribution="gumbel", method="osa", return_periods=[10], tail="low").estimates
    assert high.design_value == approx(78.20 + 6.369, abs=0.01)
    assert low.design_value == low.value - low.standard_error


def test_estimates_past_twice_the_record_are_marked_and_warned_of():
    analysis = analysed("uccle", return_periods=[1000, 100], exceedance=[99.9])
    assert [each.extrapolated for each in analysis.estimates] == [True, True, False]
    assert warned(analysis, "too short for a return period of 1000 years")


def test_a_record_with_a_break_is_warned_of_until_one_period_is_chosen():
    assert warned(analysed("nile"), "shifts from 1098 to 850 after 1898")
    assert not warned(analysed("nile", from_year=1899), "homogeneous")


def test_maxima_default_to_gumbel():
    assert analysed(Series(1990, tuple(MAXIMA), statistic="max")).model.distribution == "gumbel"


def test_selection_by_period_split_and_exclusion():
    nile = sample_series("nile")
    assert select_sample(nile, Selection(split_year=1898, part="first")).years == tuple(range(1871, 1899))
    later = select_sample(nile, Selection(split_year=1898, part="second", to_year=1902, exclude=(1900, 1700)))
    assert (later.years, later.excluded) == ((1899, 1901, 1902), (1900,))
    assert later.warnings == ("There is no value to exclude in 1700.",)


def test_a_year_given_twice_is_named():
    assert fill_years([(2001, 2), (1999, 1), (2001, 2)]) == (1999, (1, None, 2))
    with pytest.raises(RainbowError, match="2001 appears twice, with 2 and 3"):
        fill_years([(2001, 2), (2001, 3)])


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"distribution": "gamma", "method": "regression"}, "no probability paper"),
        ({"method": "osa"}, "Gumbel and Fréchet only"),
        ({"distribution": "gamma", "transform": "log"}, "depends on the unit"),
        ({"distribution": "gumbel", "transform": "boxcox"}, "normal distribution only"),
        ({"transform": "log", "nil": "off"}, "above zero, which 1965, 1969"),
        ({"transform": "sqrt", "constant": -5}, "zero or more, which 1991 lacks"),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused_with_the_reason(options, reason):
    with pytest.raises(FitError, match=reason):
        analysed("bombay-october", **options)


def test_stepping_passes_over_what_is_refused():
    sample = sample_of([-3, 1, 2, 5, 4])
    assert cycle_model_field(Model(), "distribution", sample).distribution == "gumbel"
    assert [
        name for name, refusal in refusals_by_choice("transform", sample, Model()).items() if not refusal
    ] == [
        "none",
        "cbrt",
        "smemax",
    ]
    changed = change_model_field(
        Model("normal", "regression", "log"), "distribution", "gamma", sample_of("uccle")
    )
    assert (changed.method, changed.transform) == ("ml", "none")


@pytest.mark.parametrize(("n", "printed"), [(10, 2.036), (30, 2.563), (50, 2.768), (100, 3.017)])
def test_grubbs_beck_deviates_of_bulletin_17b(n, printed):
    assert critical_deviate(n) == approx(printed, abs=0.002)


def test_grubbs_beck_suggests_years():
    found = grubbs_beck(sample_of([*MAXIMA, 900]))
    assert (found.low, found.high) == ((), (1971,))
    assert grubbs_beck(sample_of("bombay-total")).low == (1968,)
    assert "at least 10" in grubbs_beck(sample_of([1, 2, 3])).refusal


awkward_values = st.lists(
    st.one_of(st.sampled_from([0, 1, 1, 2, 1e-9, 1e9, None]), st.floats(-1e4, 1e6, allow_subnormal=False)),
    min_size=3,
    max_size=14,
)


@pytest.mark.slow
@settings(max_examples=100)
@example([1, 1, 2, 1e9], ("normal", "regression"), "boxcox", "weibull", "high")
@given(
    awkward_values,
    st.sampled_from(ESTIMATORS),
    st.sampled_from(["none", "none", *TRANSFORMS]),
    st.sampled_from(["weibull", "california"]),
    st.sampled_from(["high", "low"]),
)
def test_any_values_give_ordered_estimates_on_every_page_or_a_reason(
    values, estimator, transform, position, tail
):
    name, method = estimator
    try:
        analysis = analysed(
            values, 100, distribution=name, method=method, transform=transform, position=position, tail=tail
        )
    except FitError as error:
        assert str(error).endswith(".")
        return
    ordered = sorted(analysis.estimates, key=lambda each: -each.exceedance_percent)
    assert [each.value for each in ordered] == sorted(each.value for each in ordered)
    assert not any(math.isnan(each.value) for each in ordered)
    assert all(each.lower is None or each.lower <= each.value <= each.upper for each in ordered)
    assert all(0 < (test.best_p_value or 1) <= 1 for test in analysis.tests.values())
    pages = [frequency.chart_page(draw, analysis) for draw in frequency.OTHER_PLOTS.values()]
    pages += [
        make(analysis)
        for make in (
            frequency.whole_result_page,
            frequency.ranked_observations_page,
            frequency.goodness_of_fit_page,
        )
    ]
    assert all(page_text(page, charts=True) for page in pages)
    assert "NaN" not in to_json_text(fit_json(analysis))


def test_a_very_long_record_says_that_it_was_not_checked():
    assert warned(analysed(np.random.default_rng(1).normal(100, 10, 1001)), "not checked")


def test_a_handful_of_values_is_not_said_to_fit():
    assert frequency.fit_sentence(analysed([3, 5, 9], 100)).endswith(
        "too few values to tell whether it fits."
    )


def test_a_failed_record_is_warned_of_before_remarks_on_the_reading():
    nile = Series(1871, sample_series("nile").values, warnings=("A gap.", "A suspect value."))
    warnings = all_notices(analysed(nile))
    assert "not homogeneous" in warnings[0] and warnings[-2:] == ("A gap.", "A suspect value.")
