"""Every distribution and estimator in the registry, against scipy and lmoments3 and by its properties."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lmoments3 import distr
from pytest import approx
from scipy import stats

from rainbow_tui.engine.distributions import DISTRIBUTIONS, lieblein
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.fit import fit_model
from rainbow_tui.engine.frequency.ratio_diagram import lmoment_ratios
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.settings import Model
from tests.fitting import ESTIMATORS, sample_of

P = np.array([0.001, 0.02, 0.2, 0.5, 0.8, 0.99, 0.9999])
UCCLE = np.array(sample_of("uccle").values)
SCIPY = {
    "normal": lambda mean, sd: stats.norm(mean, sd),
    "lognormal": lambda mean_ln, sd_ln: stats.lognorm(sd_ln, scale=np.exp(mean_ln)),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "gumbel": lambda location, scale: stats.gumbel_r(location, scale),
    "exponential": lambda rate: stats.expon(scale=1 / rate),
    "pareto": lambda shape, lower_bound: stats.pareto(shape, scale=lower_bound),
    "frechet": lambda shape, scale: stats.invweibull(shape, scale=scale),
    "gev": lambda location, scale, shape: stats.genextreme(-shape, location, scale),
    "pearson3": lambda mean, sd, skew: stats.pearson3(skew, mean, sd),
    "genlogistic": lambda location, scale, shape: stats.fisk(
        1 / shape, location - scale / shape, scale / shape
    ),
    "genpareto": lambda location, scale, shape: stats.genpareto(shape, location, scale),
    "gennormal": lambda location, scale, shape: stats.lognorm(shape, location - scale / shape, scale / shape),
}
MODELS = [Model(name, method) for name, method in ESTIMATORS] + [
    Model("normal", transform=name) for name in TRANSFORMS if name != "none"
]
each_model = pytest.mark.parametrize(
    "model", MODELS, ids=lambda m: f"{m.distribution}-{m.method}-{m.transform}"
)
records = st.builds(
    lambda seed, n, shape: np.random.default_rng(seed).gamma(shape, 30, n) + 5,
    st.integers(0, 10_000),
    st.integers(12, 80),
    st.sampled_from([1.0, 3.0, 20.0]),
)


def fitted(values, name, method=None):
    return fit_model(sample_of(values), Model(name, method))


def oracle(values, name, method):
    return SCIPY[name](**fitted(values, name, method).parameters)


@pytest.mark.parametrize("name", SCIPY)
def test_quantile_cdf_and_density_are_those_of_the_parameters_reported(name):
    curve, expected = fitted(UCCLE, name).fitted, oracle(UCCLE, name, None)
    x = expected.ppf(P)
    assert curve.quantile(P) == approx(x, rel=1e-8)
    assert curve.cdf(x) == approx(P, rel=1e-7)
    assert curve.log_density(x) == approx(expected.logpdf(x), rel=1e-7)


def test_log_pearson_is_a_pearson_of_the_common_logarithms():
    logs = np.log10(sample_of("bombay-total").values)
    expected = stats.pearson3(stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))
    curve = fitted("bombay-total", "logpearson3").fitted
    x = 10 ** expected.ppf(P)
    assert curve.quantile(P) == approx(x)
    assert curve.log_density(x) == approx(expected.logpdf(np.log10(x)) - np.log(x * np.log(10)))


@pytest.mark.parametrize("name", ["normal", "weibull", "gamma", "gumbel", "pareto", "pearson3"])
def test_moments_reproduce_the_mean_and_sd(name):
    expected = oracle(UCCLE, name, "moments")
    assert [expected.mean(), expected.std()] == approx([UCCLE.mean(), UCCLE.std(ddof=1)])


@pytest.mark.parametrize("name", ["normal", "weibull", "gamma", "gumbel", "pareto", "gev", "genpareto"])
def test_lmoments_reproduce_the_sample_lmoments(name):
    quantiles = oracle(UCCLE, name, "lmoments").ppf((np.arange(200_000) + 0.5) / 200_000)
    assert stats.lmoment(quantiles, [1, 2]) == approx(stats.lmoment(UCCLE, [1, 2]), rel=1e-3)


@pytest.mark.parametrize("record", ["uccle", "bombay-total", "bombay-october"])
@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("gev", distr.gev),
        ("pearson3", distr.pe3),
        ("genlogistic", distr.glo),
        ("genpareto", distr.gpa),
        ("gennormal", distr.gno),
        ("gamma", distr.gam),
    ],
)
def test_lmoments_agree_with_lmoments3(record, name, peer):
    fit = fitted(record, name, "lmoments")
    assert fit.fitted.quantile(P) == approx(peer.ppf(P, **peer.lmom_fit(fit.values)), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "fixed"),
    [
        ("normal", {}),
        ("gumbel", {}),
        *(
            (name, {"floc": 0})
            for name in ("lognormal", "weibull", "gamma", "exponential", "pareto", "frechet")
        ),
        ("genpareto", {"floc": UCCLE.min()}),
    ],
)
def test_maximum_likelihood_agrees_with_scipy(name, fixed):
    ours = oracle(UCCLE, name, "ml")
    assert ours.ppf(P) == approx(ours.dist.ppf(P, *ours.dist.fit(UCCLE, **fixed)), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "paper", "logarithmic"),
    [
        ("normal", stats.norm, False),
        ("lognormal", stats.norm, True),
        ("gumbel", stats.gumbel_r, False),
        ("frechet", stats.gumbel_r, True),
        ("weibull", stats.gumbel_l, True),
        ("pareto", stats.expon, True),
    ],
)
def test_regression_is_of_the_value_on_the_reduced_variate(name, paper, logarithmic):
    ranked = np.sort(np.log(UCCLE) if logarithmic else UCCLE)
    line = stats.linregress(paper.ppf(np.arange(1, 51) / 51), ranked)
    expected = line.intercept + line.slope * paper.ppf(P)
    assert fitted(UCCLE, name, "regression").fitted.quantile(P) == approx(
        np.exp(expected) if logarithmic else expected
    )


def test_the_exponential_line_passes_through_the_origin():
    [slope], *_ = np.linalg.lstsq(stats.expon.ppf(np.arange(1, 51) / 51)[:, None], np.sort(UCCLE))
    assert fitted(UCCLE, "exponential", "regression").parameters == approx({"rate": 1 / slope})


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.floats(-0.3, 0.5))
def test_gev_likelihood_is_at_least_what_scipy_reaches_from_the_truth(seed, shape):
    values = stats.genextreme.rvs(-shape, 100, 10, size=40, random_state=seed)
    theirs = stats.genextreme.logpdf(values, *stats.genextreme.fit(values, -shape, loc=100, scale=10)).sum()
    assert oracle(values, "gev", "ml").logpdf(values).sum() >= theirs - 1e-9


@pytest.mark.parametrize("name", ["gev", "genpareto", "gumbel", "normal"])
@pytest.mark.parametrize(("factor", "offset"), [(1e-9, 0), (1e9, 0), (1, 1e7), (0.001, -500)])
def test_maximum_likelihood_reaches_the_same_optimum_at_any_unit_and_offset(name, factor, offset):
    moved = fitted(UCCLE * factor + offset, name, "ml").fitted.quantile(P)
    assert (moved - offset) / factor == approx(fitted(UCCLE, name, "ml").fitted.quantile(P), rel=1e-6)


@each_model
@settings(max_examples=8)
@given(records, st.sampled_from([1e-3, 0.03937, 25.4, 1e4]))
def test_estimates_rise_scale_with_the_unit_and_invert_the_cdf(model, values, factor):
    try:
        curve = fit_model(sample_of(values), model).fitted
    except FitError as error:
        assert "did not reach an optimum" in str(error)
        return
    p = np.array([0.1, 0.3, 0.5, 0.8, 0.95])
    quantiles = curve.quantile(p)
    assert (np.diff(quantiles) > 0).all()
    assert curve.cdf(quantiles) == approx(p, abs=1e-6)
    assert fit_model(sample_of(values * factor), model).fitted.quantile(p) == approx(
        quantiles * factor, rel=1e-6
    )


@pytest.mark.parametrize(("name", "method"), ESTIMATORS)
def test_a_batch_gives_what_each_of_its_samples_gives(name, method):
    distribution = DISTRIBUTIONS[name]
    batch = distribution.to_paper(np.random.default_rng(1).gamma(2, 30, (2, 3, 60)))
    with np.errstate(all="ignore"):
        together = distribution.estimators[method](batch, Model())
        alone = distribution.estimators[method](batch[1, 2], Model())
    assert [np.broadcast_to(each, (2, 3, 1))[1, 2, 0] for each in together] == approx(
        [each[0] for each in alone]
    )


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_random_draws_follow_the_distribution(name):
    variate, shape = DISTRIBUTIONS[name].variate, np.array([0.3])
    draws = variate.from_noise(variate.random_noise(np.random.default_rng(3), (1, 5000)), shape)[0]
    assert stats.kstest(variate.cdf(draws, shape), "uniform").pvalue > 0.01


@pytest.mark.parametrize("skew", [-3.0, -0.5, 0.0, 0.07, 1.3, 5.0, 8.0])
def test_tabulated_gamma_draws_are_the_exact_quantiles(skew):
    scores = np.linspace(-4, 4, 97)[None]
    draws = DISTRIBUTIONS["pearson3"].variate.from_noise(scores, np.array([skew]))
    assert draws == approx(stats.pearson3.ppf(stats.norm.cdf(scores), skew), rel=3e-3, abs=1e-3)


@pytest.mark.parametrize(
    ("n", "size", "groups"),
    [(13, 5, [5, 5, 3]), (11, 5, [5, 6]), (3, 5, [3]), (14, 6, [6, 6, 2]), (13, 6, [6, 5, 2])],
)
def test_lieblein_groups(n, size, groups):
    assert lieblein.group_sizes(n, size) == groups


def test_smemax_inverts_each_branch_by_its_own_formula():
    low, median, high = UCCLE.min(), np.median(UCCLE), UCCLE.max()
    middle = (median - low) / (2 * np.cos(np.arctan((high - median) / (median - low))))
    y = middle * np.where(
        median > UCCLE, (UCCLE - low) / (median - low), 1 + (UCCLE - median) / (high - median)
    )
    fit = fit_model(sample_of(UCCLE), Model("normal", "moments", "smemax"))
    assert [fit.parameters["mean"], fit.parameters["sd"]] == approx([y.mean(), y.std(ddof=1)])
    dry, wet = stats.norm.ppf([0.2, 0.99], y.mean(), y.std(ddof=1)) / middle - 1
    expected = [median + dry * (median - low), median + wet * (high - median)]
    assert fit.fitted.quantile(np.array([0.2, 0.99])) == approx(expected)


@pytest.mark.parametrize("power", [None, 0.0, -1.5])
def test_box_cox_parameters_are_those_of_the_published_form(power):
    found = fit_model(sample_of(UCCLE), Model("normal", "moments", "boxcox", boxcox_lambda=power)).parameters
    y = stats.boxcox(UCCLE, found["lambda"])
    assert [found["mean"], found["sd"]] == approx([y.mean(), y.std(ddof=1)])
    assert abs(stats.skew(y)) < 1e-8 if power is None else found["lambda"] == power


def test_ratio_diagram_has_the_points_and_curves_of_hosking_and_wallis():
    for name, point in {
        "normal": (0, 0.1226),
        "gumbel": (0.1699, 0.1504),
        "exponential": (1 / 3, 1 / 6),
    }.items():
        assert np.concatenate(lmoment_ratios(name)) == approx(point, abs=1e-4)
    skewness, kurtosis = lmoment_ratios("genlogistic")
    assert kurtosis == approx((1 + 5 * skewness**2) / 6, abs=1e-3)
    skewness, kurtosis = lmoment_ratios("genpareto")
    assert kurtosis == approx(skewness * (1 + 5 * skewness) / (5 + skewness), abs=1e-3)
