"""Against lmomRFA's answers for three published regions, and by the properties of the method."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.region.compute import RegionSettings, with_at_site_estimates
from rainbow_tui.analyses.region.compute_measures import growth_factors
from rainbow_tui.analyses.region.compute_sites import LMomentRatios, Network, Site, mean_correlation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from tests.networks import made_up_columns, network_of, published_network, region_of

THEIR_NAMES = {"genlogistic": "glo", "gev": "gev", "gennormal": "gno", "pearson3": "pe3", "genpareto": "gpa"}
P = [0.5, 0.9, 0.98, 0.99, 0.999]


def answers(references, name):
    return (
        pd.read_csv(references / "answers-regional.csv").query("region == @name").set_index("quantity").value
    )


def width(estimate):
    return estimate.upper / estimate.lower


@pytest.mark.parametrize(
    ("name", "discordant"), [("cascades", []), ("maxwind", ["( 18) Key West FL"]), ("swiss", None)]
)
def test_a_published_region(references, name, discordant):
    region, expected = region_of(published_network(references, name)), answers(references, name)
    sites = pd.read_csv(references / "answers-regional-sites.csv").query("region == @name")
    measures = region.measures
    assert measures.ratios == approx(expected[["t", "t3", "t4"]].tolist(), abs=1e-6)
    assert [measures.kappa.k, measures.kappa.h] == approx(expected[["kappa_k", "kappa_h"]].tolist(), abs=1e-5)
    assert measures.discordancy == approx(sites.D.tolist(), abs=1e-4)
    if discordant is None:
        discordant = sites[sites.D > 3].sort_values("D", ascending=False).site.tolist()
    assert [site.name for site in region.discordant_sites] == discordant
    simulated = dict(zip(("H1", "H2", "H3"), measures.heterogeneity, strict=True))
    simulated |= {f"Z_{theirs}": measures.z[ours] for ours, theirs in THEIR_NAMES.items()}
    for key, found in simulated.items():
        assert found == approx(expected[key], abs=3 * expected[f"{key}_sd_at_500_simulations"]), key
    for ours, theirs in THEIR_NAMES.items():
        curve = growth_factors(ours, np.array(measures.ratios), np.array(P))
        assert curve == approx([expected[f"{theirs}_growth_{p}"] for p in P], rel=2e-5), ours
    assert region.distribution == ("gennormal" if name == "cascades" else "gev")


def test_the_bounds_of_cascades_are_near_those_of_lmomrfa(references):
    """Ours also allow for the choice of distribution and an unknown spread, so they may only be wider."""
    expected = answers(references, "cascades")
    region = region_of(published_network(references, "cascades"), 1000, (10.0, 100.0), 90, correlation=0.64)
    for prefix, estimates in ("growth", region.growth_curve), ("site350304", region.site_estimates[0]):
        for p, found in zip((0.9, 0.99), estimates, strict=True):
            lower, upper = (expected[f"gno_{prefix}_{end}90_{p}"] for end in ("lower", "upper"))
            assert [found.lower, found.upper] == approx([lower, upper], rel=0.025)
            assert found.upper - found.lower > 0.95 * (upper - lower)


def test_correlation_is_that_of_the_normal_scores_in_shared_years():
    columns = made_up_columns(6, 60, 0.6)
    scores = stats.norm.ppf((stats.rankdata(columns, axis=1) - 0.5) / 60)
    expected = np.corrcoef(scores)[np.triu_indices(6, 1)].mean()
    assert mean_correlation(network_of(columns).sites) == approx(expected)
    apart = [network_of([values], 1800 + 60 * index).sites[0] for index, values in enumerate(columns)]
    assert mean_correlation(apart) is None
    assert mean_correlation(network_of(columns, first_year=1).sites) is None


def test_bounds_widen_with_correlation_heterogeneity_and_a_short_record():
    columns = made_up_columns(12)
    plain = region_of(network_of(columns), 300)
    assert width(region_of(plain.network, 300, correlation=0.8).growth_curve[0]) > 1.1 * width(
        plain.growth_curve[0]
    )
    spread = region_of(network_of(columns ** np.linspace(0.5, 1.5, 12)[:, None]), 300)
    assert plain.measures.heterogeneity[0] < 2 < spread.measures.heterogeneity[0]
    assert width(spread.growth_curve[0]) > 1.5 * width(plain.growth_curve[0])
    assert spread.most_divergent_site.name in ("0", "11")
    short = region_of(network_of([columns[0, :6], *columns[1:]]), 300, (2.0,))
    assert width(short.site_estimates[0][0]) > 1.15 * width(short.site_estimates[1][0])


@pytest.mark.slow
def test_pooling_alike_stations_narrows_intervals_that_still_hold_the_truth():
    """scripts/region_coverage.py measures both targets on many more regions."""
    truth, pooled, alone = stats.genextreme.ppf(0.99, -0.1, 40, 10), [], []
    for seed in range(30):
        region = with_at_site_estimates(region_of(network_of(made_up_columns(5, 35, seed=seed)), 300))
        pooled += [estimates[0] for estimates in region.site_estimates]
        alone += [estimates[0] for estimates in region.at_site_estimates]
    assert np.median(np.log([*map(width, pooled)])) <= 0.8 * np.median(np.log([*map(width, alone)]))
    assert np.mean([each.lower <= truth <= each.upper for each in pooled]) >= 0.9


@pytest.mark.slow
def test_the_bounds_hold_the_truth_of_stations_that_differ():
    scales, held = np.linspace(6, 14, 8), []
    truth = stats.genextreme.ppf(0.99, -0.1, 40, scales)
    for seed in range(30):
        # Stretching a record about its location gives a GEV with another scale.
        columns = 40 + (made_up_columns(8, 40, seed=seed) - 40) * scales[:, None] / 10
        estimates = region_of(network_of(columns), 300).site_estimates
        held += [each.lower <= true <= each.upper for [each], true in zip(estimates, truth, strict=True)]
    assert np.mean(held) >= 0.9


@pytest.mark.parametrize("ratios", [(0.05, -0.5, 0.3), (0.2, 0.0, -0.1), (0.8, 0.7, 0.45), (0.6, 0.3, 0.7)])
def test_unusual_regions_have_finite_bounds(ratios):
    lengths = {"a": 5, "b": 6, "c": 150}
    sites = tuple(Site(name, n, 50, LMomentRatios(*ratios)) for name, n in lengths.items())
    region = region_of(Network("", sites), 100, (2.0, 100.0))
    for estimates in (region.growth_curve, *region.site_estimates):
        assert all(0 <= each.lower < each.upper < np.inf for each in estimates)


def test_own_estimates_are_the_design_values():
    region = with_at_site_estimates(
        region_of(network_of(made_up_columns(3), statistic="max"), 100, (10.0, 100.0))
    )
    design = design_values(region.sites[1].sample.series, Settings(request=region.request))
    for ours, theirs in zip(region.at_site_estimates[1], design.estimates, strict=True):
        assert (ours.value, ours.lower, ours.upper) == approx((theirs.value, theirs.lower, theirs.upper))


@settings(max_examples=6)
@given(st.integers(0, 1000), st.sampled_from(["high", "low"]))
def test_a_sites_scale_changes_only_its_own_values(seed, tail):
    columns, factors = made_up_columns(5, 12, 0.3, seed), np.array([1e-3, 1, 25.4, 1e6, 2])
    plain, scaled = (
        region_of(network_of(each), 100, (2.0, 20.0, 500.0), tail=tail, mean=70)
        for each in (columns, columns * factors[:, None])
    )
    assert scaled.measures.heterogeneity == approx(plain.measures.heterogeneity, abs=1e-4)
    for factor, before, after in zip(factors, plain.site_estimates, scaled.site_estimates, strict=True):
        assert [each.upper for each in after] == approx([factor * each.upper for each in before], rel=1e-4)
        assert all(0 <= each.lower <= each.value <= each.upper for each in before)
    assert [each.value for each in plain.ungauged_estimates] == approx(
        [70 * each.value for each in plain.growth_curve]
    )


def test_dropping_a_station_is_as_if_it_were_never_read():
    columns = made_up_columns()
    dropped = region_of(network_of(columns), drop=("7",))
    assert dropped.measures == region_of(network_of(columns[:7])).measures


def test_copies_of_one_record_are_no_fault():
    region = region_of(network_of([made_up_columns()[0]] * 6), 100)
    assert region.discordant_sites == [] and np.isfinite(region.growth_curve[0].upper)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([{"unit": "mm"}, {"unit": "in"}, {}], "mix units: mm at 0; in at 1"),
        ([{"kind": "maxima"}, {}, {"kind": "totals"}], "mix kinds of series: maxima at 0; totals at 2"),
        ([{}, {}], "at least 3 stations, and there are only 0 and 1"),
    ],
)
def test_stations_that_cannot_form_a_region(changes, message):
    sites = network_of(made_up_columns()).sites
    with pytest.raises(RainbowError, match=message):
        region_of(
            Network("", tuple(replace(site, **change) for site, change in zip(sites, changes, strict=False)))
        )


@pytest.mark.parametrize("asked", [{"correlation": 1.0}, {"mean": 0.0}, {"distribution": "normal"}])
def test_impossible_options(asked):
    with pytest.raises(RainbowError):
        RegionSettings(**asked)
