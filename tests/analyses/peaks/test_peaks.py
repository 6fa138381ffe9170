import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.peaks.compute import PeakSearch, peaks_over_threshold
from rainbow_tui.analyses.peaks.exceedances import values_to_search
from rainbow_tui.analyses.peaks.model import fit_peak_model
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import DAY
from rainbow_tui.engine.dated.record import Accumulations
from rainbow_tui.engine.settings import Request, Selection
from tests.commands import rainbow, rainbow_json
from tests.records import made_up_rain, record_of

QUICK = Request(resamples=0)


@pytest.fixture(scope="module")
def england(stations):
    path = stations / "sw_england_rain.csv"
    return path, pd.read_csv(path, index_col="Date").Rainfall


@pytest.mark.slow
def test_south_west_england_as_published(england):
    path, rain = england
    found = rainbow_json("peaks", path, "--threshold", 30, "--no-declustering", "--return-periods", "10,100")
    assert (found["n"], found["threshold"]) == (152, 30)
    assert found["parameters"] == approx({"scale": 7.440, "shape": 0.1845}, abs=5e-4)
    assert found["peaks_per_year"] == approx(152 / len(rain) * 365.25)
    shape, _, scale = stats.genpareto.fit(rain[rain > 30] - 30, floc=0)
    count = 100 * found["peaks_per_year"]
    growth = (count**shape - 1) / shape
    # The delta method, with the inverse of the expected information for scale and shape, and a Poisson count.
    slopes = np.array([growth, scale * (count**shape * np.log(count) - growth) / shape])
    covariance = (1 + shape) * np.array([[2 * scale**2, -scale], [-scale, 1 + shape]]) / 152
    error = np.sqrt(slopes @ covariance @ slopes + (scale * count**shape) ** 2 / 152)
    century = found["estimates"][1]
    assert century["value"] == approx(30 + scale * growth, abs=0.05)
    assert century["standard_error"] == approx(error, rel=0.1)
    assert century["lower"] < 90 and century["upper"] > 150


@pytest.mark.slow
def test_declustering_and_diagnostics_against_pandas_and_scipy(england):
    path, rain = england
    found = rainbow_json("peaks", path, "--threshold", 30, "--resamples", 0, "--return-periods", 50)
    peaks = rain[rain > 30].groupby((rain <= 30).cumsum()).idxmax()
    assert [peak["time"] for peak in found["peaks"]] == list(peaks)
    excesses = rain[peaks] - 30
    shape, _, scale = stats.genpareto.fit(excesses, floc=0)
    level = 30 + stats.genpareto.isf(len(rain) / 365.25 / len(peaks) / 50, shape, 0, scale)
    assert found["estimates"][0]["value"] == approx(level, rel=1e-4)
    trial = next(each for each in found["thresholds"] if each["threshold"] == 30)
    assert (trial["mean_excess"], trial["mean_excess_margin"]) == approx(
        (excesses.mean(), 1.959964 * excesses.sem())
    )
    assert (trial["shape"], trial["modified_scale"]) == approx((shape, scale - 30 * shape), abs=5e-3)
    assert 20 <= found["suggested_threshold"] <= 35
    assert found["exceedances"] == (rain > 30).sum()
    for said in (found["notes"][-1], rainbow("peaks", path, "--threshold", 30, "--resamples", 0).out):
        assert f"152 daily values above the threshold form {len(peaks)} clusters" in said
        assert "keep every value with --separation 0" in " ".join(said.split())


def test_an_exceedance_is_the_chance_in_a_year():
    request = Request(exceedance=(50,), return_periods=(2,), resamples=0)
    peaks = peaks_over_threshold(record_of(made_up_rain()), PeakSearch(25), Selection(), request)
    shape, _, scale = stats.genpareto.fit(peaks.model.fit.values - 25, floc=0)
    for each in peaks.estimates:
        rate = peaks.model.peaks_per_year * stats.genpareto.sf(each.value, shape, 25, scale)
        assert each.exceedance_percent == approx(100 * stats.poisson.sf(0, rate), rel=1e-3)
        assert each.return_period == approx(1 / rate, rel=1e-3)
    assert (peaks.estimates[0].exceedance_percent, peaks.estimates[1].return_period) == (50, 2)


def test_a_limit_on_gaps_leaves_whole_years_out():
    rain = made_up_rain()
    rain["1985-01":"1985-06"] = np.nan
    search = PeakSearch(25, 0, derivation=Derivation(max_missing=20))
    peaks = peaks_over_threshold(record_of(rain), search, Selection(), QUICK)
    used = rain[rain.index.year != 1985]
    assert (len(peaks.positions), peaks.model.years) == ((used > 25).sum(), approx(len(used) / 365.25))
    assert "allows: 1985." in peaks.warnings[0]


def test_a_threshold_above_the_maximum_names_it(england):
    outcome = rainbow("peaks", england[0], "--threshold", 90)
    assert outcome.status == 1 and "maximum is 86.6" in outcome.err


@given(st.lists(st.integers(0, 9), min_size=1, max_size=60), st.integers(1, 4))
def test_declustering_against_a_plain_loop(values, run):
    clusters, quiet = [], run
    for position, value in enumerate(values):
        if value > 5:
            clusters += [[]] if quiet >= run else []
            clusters[-1].append(position)
        quiet = 0 if value > 5 else quiet + 1
    found = values_to_search(record_of(values), Derivation(), Selection(), run * DAY).peak_positions(5)
    assert list(found) == [max(cluster, key=values.__getitem__) for cluster in clusters]


def test_the_rate_counts_only_the_time_observed():
    rain = made_up_rain()
    rain["1985":"1989"] = np.nan
    peaks = peaks_over_threshold(record_of(rain), PeakSearch(25, 0), Selection(exclude=(1995,)), QUICK)
    used = rain[rain.index.year != 1995].dropna()
    assert peaks.model.peaks_per_year == approx((used > 25).sum() / len(used) * 365.25)
    assert "Only 14.0 of 19.0 years" in peaks.warnings[0]


def test_a_season_across_new_year_has_a_rate_per_season():
    rain = made_up_rain()
    search = PeakSearch(20, 0, derivation=Derivation(months=(12, 1, 2)))
    peaks = peaks_over_threshold(record_of(rain), search, Selection(1985, 1996), QUICK)
    winters = rain["1984-12":"1996-02"][lambda days: days.index.month.isin([12, 1, 2])]
    assert (len(peaks.positions), peaks.model.years) == ((winters > 20).sum(), approx(12))


def test_sliding_totals():
    rain = made_up_rain()
    peaks = peaks_over_threshold(
        record_of(rain), PeakSearch(45, derivation=Derivation(duration=3 * DAY)), Selection(), QUICK
    )
    assert peaks.model.fit.values == approx(rain.rolling(3).sum().to_numpy()[peaks.positions])
    assert np.diff(peaks.positions).min() > 3


def test_a_total_over_several_days_is_observed_time_unless_it_could_hide_a_peak():
    lumps = Accumulations(np.array([0, 5]), np.array([3, 9]), np.array([4.0, 40.0]))
    record = record_of([np.nan] * 3 + [1, 1] + [np.nan] * 4 + [1], accumulations=lumps)
    watched = values_to_search(record, Derivation(), Selection(), DAY)
    assert (watched.years_observed(30) * 365.25, list(watched.totals_hiding_peaks(30))) == (
        approx(6),
        [False, True],
    )


def test_the_interval_carries_the_uncertainty_of_the_rate():
    # At one peak in T years the level is the threshold under every fit, so all the width is the rate's.
    peaks = 10 + stats.expon.ppf((np.arange(200) + 0.5) / 200)
    model = fit_peak_model(peaks, 10, 200, "lmoments", Request(resamples=2000))
    upper = model.level_limits(np.array([1.0]), 95)[1, 0]
    assert upper - 10 == approx(np.log(stats.gamma.ppf(0.975, 200.5) / 200), rel=0.15)


def test_a_period_shorter_than_the_time_between_peaks_has_no_level():
    arguments = (
        "peaks",
        "synthetic-daily",
        "--threshold",
        65,
        "--method",
        "lmoments",
        "--return-periods",
        "1.1,20",
    )
    found = rainbow_json(*arguments)
    assert found["estimates"][0]["value"] is None and found["estimates"][1]["value"] > 65
    assert "Mean excess by threshold" in rainbow(*arguments, "--charts").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--threshold", 90], "needs from 10"),
        (["--from", 2050], "1991-01-01 to 2020-12-31"),
        (["--from", 2020], "Only 1.00 years"),
        (["--tail", "low"], "low tail"),
        (["--duration", "3d", "--no-declustering"], "overlap"),
    ],
)
def test_refusals(arguments, words):
    outcome = rainbow("peaks", "synthetic-daily", *arguments)
    assert outcome.status == 1 and words in outcome.err
