import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as trials
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.flood.compute_moments import partial_moments
from rainbow_tui.analyses.flood.notices import flood_study_warnings
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.flood_inputs import FloodFacts, Threshold
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.series import Series
from tests.floods import historical, studied, synthetic

RIVER = synthetic()


@pytest.mark.parametrize("skew", [-1.41, -0.3, -1e-3, 0, 3e-3, 0.8, 1.9])
@pytest.mark.parametrize(("low", "high"), [(-30, -0.5), (-0.7, 1.2), (1, 35)])
def test_partial_moments_are_the_integrals(skew, low, high):
    bound = -2 / skew if skew else math.inf
    edges = [bound] * (low < bound < high) + [z for z in (-4, 4) if low < z < high]
    nodes, weights = np.polynomial.legendre.leggauss(400)
    ends = sorted([low, *edges, high])
    known = np.zeros(5)
    for start, end in pairwise(ends):
        z = (start + end) / 2 + nodes * (end - start) / 2
        known += (end - start) / 2 * (weights * stats.pearson3.pdf(z, skew)) @ z[:, None] ** np.arange(5)
    ours = partial_moments(np.array(low, float), np.array(high, float), np.array(skew, float), 4)
    assert ours == approx(known, abs=2e-5)


def test_a_plain_record_gives_the_ordinary_moments():
    series = synthetic(skew=0.6)
    logs = np.log10(series.values)
    study = studied(series)
    assert study.curve.moments == approx([logs.mean(), logs.var(ddof=1), stats.skew(logs, bias=False)])
    known = stats.pearson3.ppf(0.99, study.curve.moments[2], logs.mean(), logs.std(ddof=1))
    assert study.estimates[5].value == approx(10**known)
    assert study.gauged_only is None and not flood_study_warnings(study)


def test_the_unit_changes_nothing():
    def study(scale):
        series = replace(RIVER, values=(0, 20 * scale, *(scale * value for value in RIVER.values)))
        history = {"historical": (historical(1920, 5000 * scale, 6000 * scale),)}
        return studied(series, **history, threshold=(Threshold(1900, 1980, 4000 * scale),))

    for small, large in zip(study(1e-3).estimates, study(1e3).estimates, strict=True):
        assert [1e6 * small.value, 1e6 * small.upper] == approx([large.value, large.upper], rel=1e-4)


@pytest.mark.parametrize(("skew", "by_flowfreq"), [(1.68, 0.144172), (-0.1, -0.125912)])
def test_hwn_at_a_very_high_and_a_very_small_skew(skew, by_flowfreq):
    flows = (10 ** (3 + 0.3 * stats.pearson3.ppf((np.arange(60) + 0.5) / 60, skew))).round().tolist()
    choices = {"low_outlier_threshold": flows[6], "regional_skew": -0.2, "regional_skew_mse": 0.15}
    assert studied(Series(2000, tuple(flows)), **choices).curve.moments[2] == approx(by_flowfreq, abs=1e-5)


def test_zeros_are_censored_whatever_the_test_and_common_floods_are_nil():
    series = replace(RIVER, values=(0,) * 3 + RIVER.values)
    study = studied(series, low_outlier_threshold=0)
    assert (len(study.low_outlier_peaks), study.low_outliers.threshold) == (3, RIVER.values[0])
    assert [peak.year for peak in studied(series).low_outlier_peaks[:3]] == [1981, 1982, 1983]
    dry = studied(replace(RIVER, values=(0,) * 31 + RIVER.values))
    logs = np.log10(RIVER.values)
    assert dry.low_outliers.test == "grubbs-beck"
    # 2.563 is the critical value for 30 years in appendix 4 of Bulletin 17B.
    assert dry.low_outliers.threshold == approx(10 ** (logs.mean() - 2.563 * logs.std(ddof=1)), rel=0.002)
    assert (dry.estimates[0].value, dry.estimates[0].nil, dry.estimates[1].nil) == (0, True, False)


def test_limits_without_a_solution_leave_the_estimates():
    series = synthetic(12, 0.5)
    study = studied(series, low_outlier_threshold=series.values[6])
    assert all(each.value > 0 and each.lower is None and each.upper is None for each in study.estimates)
    assert "limits have no solution" in flood_study_warnings(study)[0]


def test_a_historical_flood_without_a_threshold_is_given_one_and_told():
    floods = (historical(1930, 6000), historical(1950, 4500))
    assumed = studied(RIVER, historical=floods)
    stated = studied(RIVER, historical=floods, threshold=(Threshold(1930, 1980, 4500),))
    assert assumed.estimates == stated.estimates and not flood_study_warnings(stated)
    assert "from 1930 to 1980, any flood above 4,500 m3/s" in flood_study_warnings(assumed)[0]
    assert "--threshold 1930-1980:4500" in flood_study_warnings(assumed)[0]
    assert assumed.gauged_only.estimates == studied(RIVER).estimates


def test_an_ordinary_old_flood_does_not_make_its_years_quiet():
    study = studied(RIVER, historical=(historical(1930, 6000), historical(1935, 1000)))
    assert study.chronology.assumed == (Threshold(1930, 1980, 6000),) and study.n == 80
    assert any("Left out: the historical peaks of 1935" in warning for warning in flood_study_warnings(study))
    doubted = studied(RIVER, threshold=(Threshold(1930, 1980, 1000),))
    assert any(
        "far more often than is stated for 1930-1980" in warning for warning in flood_study_warnings(doubted)
    )


def test_a_year_left_out_is_unknown_and_not_a_quiet_one():
    history = {"historical": (historical(1930, 6000),), "threshold": (Threshold(1900, 1980, 4000),)}
    study = studied(RIVER, selection=Selection(from_year=1910, exclude=(1930, 1990)), **history)
    assert [peak.year for peak in study.chronology.peaks] == [
        year for year in range(1910, 2011) if year not in (1930, 1990)
    ]


def test_a_stated_flood_replaces_the_files_but_not_the_gauges():
    series = replace(RIVER, floods=FloodFacts((historical(1930, 6000),)))
    study = studied(series, historical=(historical(1930, 7000),))
    assert study.chronology.peaks[0] == historical(1930, 7000)
    assert "For 1930, the history given takes the place" in study.notes[0]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        (
            {"historical": (historical(1930, 3000),), "threshold": (Threshold(1900, 1980, 4000),)},
            r"peak of 1930 \(3,000\) lies under the threshold of 4,000 for 1900-1980",
        ),
        ({"threshold": (Threshold(1900, 1983, 4000),)}, "peaks of 1981-1983 lie under"),
        ({"threshold": (Threshold(2010, 2010, 0, 100),)}, "peak of 2010 .* over the threshold"),
        (
            {"threshold": (Threshold(1900, 1950, 4000), Threshold(1940, 1980, 5000))},
            "1900-1950 and 1940-1980 overlap in 1940-1950",
        ),
        ({"historical": (historical(1990, 9000),)}, "More than one peak is given for 1990"),
        ({"low_outlier_threshold": RIVER.values[-3]}, "Too few exact peaks.* only in 2008-2010"),
        ({"selection": Selection(to_year=1983)}, "Too few exact peaks.* only in 1981-1983"),
        ({"threshold": (Threshold(-(10**12), 1900, 4000),)}, "past the limit of 10,000 years"),
        ({"skew": "weighted"}, "needs --regional-skew"),
        ({"regional_skew": 0.1}, "needs --regional-skew-mse"),
    ],
)
def test_contradictions_are_named(choices, message):
    with pytest.raises(RainbowError, match=message):
        studied(RIVER, **choices)


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (Series(2000, (5,) * 12), "2000-2011 are all 5"),
        (Series(2000, (-1, *RIVER.values)), "flow of 2000 must be 0 or more"),
        (Series(2000, ()), "Too few exact peaks"),
        (replace(RIVER, statistic="total"), "largest flow"),
        (replace(RIVER, statistic=None, description="Annual minimum flow"), "holds its minimum"),
    ],
)
def test_a_series_that_cannot_be_floods(series, message):
    with pytest.raises(RainbowError, match=message):
        studied(series)


def test_history_outside_the_period_is_named():
    history = {"historical": (historical(1930, 9000),), "threshold": (Threshold(1900, 1980, 4000),)}
    study = studied(RIVER, selection=Selection(from_year=1981), **history)
    assert any("floods of 1930, outside the period" in each for each in study.chronology.warnings)


@pytest.mark.slow
@trials(max_examples=8)
@given(st.integers(0, 10**6), st.sampled_from([6, 10, 20]), st.floats(0, 0.7), st.sampled_from([0, 30, 1000]))
def test_short_and_censored_records_give_an_ordered_curve_or_a_sentence(seed, n, censored, before):
    rng = np.random.default_rng(seed)
    flows = 10 ** (
        2 + rng.uniform(0.05, 0.9) * stats.pearson3.rvs(rng.uniform(-1.5, 1.5), size=n, random_state=rng)
    )
    choices = {"low_outlier_threshold": float(np.quantile(flows, censored))}
    if before:
        choices["threshold"] = (Threshold(2000 - before, 1999, 2 * flows.max()),)
    try:
        study = studied(Series(2000, tuple(flows)), regional_skew=0, regional_skew_mse=0.2, **choices)
    except FitError as error:
        assert "Too few exact peaks" in str(error)
        return
    curve = study.flows
    assert np.isfinite(curve.value).all() and (np.diff(curve.value) >= 0).all()
    if study.has_confidence_limits:
        assert (curve.lower <= curve.value).all() and (curve.value <= curve.upper).all()
        assert (np.diff([curve.lower, curve.upper]) >= 0).all()
    else:
        assert any("no solution" in warning for warning in flood_study_warnings(study))
