"""The statistics, against the libraries that people use for them."""

from dataclasses import replace
from math import isclose
from statistics import median

from scipy import stats

import rainbow_tui
from benchmarks.measuring import SERIES, UCCLE, faster, medians, run_json, timed
from rainbow_tui.analyses.compare.compute import compare_models
from rainbow_tui.analyses.compare.pages import whole_result_page
from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.engine.frequency.analysis import analyse, with_uncertainty
from rainbow_tui.engine.settings import DEFAULT_SEED, Model, Request, Settings
from rainbow_tui.engine.yearly.homogeneity import simulate_null_statistics
from rainbow_tui.views.output.text import page_text

VALUES = list(SERIES.values)


def _resamples(analysis):
    """Counted, not taken on trust."""
    return sum(int(law.parameters.valid.sum()) for law in analysis.simulation.refitted)


def _against_script(module, check, rounds, ours, command):
    """Our time and the peer's, in process and as commands. It is slow, so each run of it gives both."""
    computing = []

    def check_script(output):
        check(output["result"])
        computing.append(output["seconds"])

    run_json(module)
    ours()
    command()
    script = timed(lambda: run_json(module, *VALUES), check_script)
    inside, *whole = medians(rounds, ours, command, script, warm_up=False)
    return (inside, median(computing)), whole


def gev(folder):
    settings = Settings(model=Model("gev", "ml"), request=Request(return_periods=(100.0,)))
    analysis = with_uncertainty(analyse(SERIES, settings))
    assert len(VALUES) == 50 and _resamples(analysis) == 1000
    (known,) = analysis.estimates

    def check_ours(result):
        (found,) = result["estimates"]
        assert (found["value"], found["lower"], found["upper"]) == (known.value, known.lower, known.upper)

    def check_peer(found):
        assert found["resamples"] == 1000 and found["lower"] < found["value"] < found["upper"]
        assert isclose(found["value"], known.value, rel_tol=1e-3)

    flags = ["--distribution", "gev", "--method", "ml", "--return-periods", "100", "--format", "json"]
    ours = timed(
        lambda: rainbow_tui.fit(SERIES, distribution="gev", method="ml", return_periods=[100]), check_ours
    )
    command = timed(lambda: run_json("rainbow_tui", "fit", UCCLE, *flags), check_ours)
    inside, whole = _against_script("benchmarks.peers.gev", check_peer, 3, ours, command)
    yield faster("GEV, maximum likelihood, 1,000 resamples, in process", *inside, 100)
    yield faster("The same as a whole command", *whole, 20)


def homogeneity(folder):
    known = rainbow_tui.homogeneity(SERIES)["tests"]
    assert len(simulate_null_statistics(len(VALUES), DEFAULT_SEED)["snht"]) == 20_000

    def check_ours(result):
        assert result["tests"] == known

    def check_peer(found):
        for name, (statistic, p_value) in found.items():
            assert isclose(statistic, known[name]["statistic"], rel_tol=1e-6), name
            assert abs(p_value - (known[name]["p_value_simulated"] or known[name]["p_value"])) < 0.03, name

    ours = timed(lambda: rainbow_tui.homogeneity(SERIES), check_ours)
    command = timed(lambda: run_json("rainbow_tui", "homogeneity", UCCLE, "--format", "json"), check_ours)
    inside, whole = _against_script("benchmarks.peers.breaks", check_peer, 5, ours, command)
    yield faster("Four break tests, 20,000 simulations, in process", *inside, 20)
    yield faster("The same as a whole command", *whole, 5)


def compare(folder):
    def page():
        comparison = compare_models(SERIES, Settings())
        return comparison, page_text(whole_result_page(comparison), 80, charts=True)

    def check_ours(result):
        comparison, text = result
        assert len(comparison.fitted) == len(comparison.candidates) > 12 and "AIC" in text
        for analysis in comparison.fitted:
            assert _resamples(analysis) >= 1000 and analysis.tests["anderson_darling"].p_value_corrected

    def three_tests():
        return [stats.goodness_of_fit(stats.gumbel_r, VALUES, n_mc_samples=999, rng=k) for k in range(3)]

    def check_peer(results):
        assert all(len(result.null_distribution) == 999 and result.pvalue > 0.05 for result in results)

    times = medians(7, timed(page, check_ours), timed(three_tests, check_peer))
    yield faster("The whole Compare page, corrected tests included", *times, 1)


def design(folder):
    def check_ours(result):
        found = result.headline
        assert found.return_period == 100 and found.lower < found.value < found.upper

    def check_compare(comparison):
        assert len(comparison.fitted) > 12

    ours = timed(lambda: design_values(replace(SERIES, statistic="max"), Settings()), check_ours)
    times = medians(7, ours, timed(lambda: compare_models(SERIES, Settings()), check_compare))
    yield faster("Design values with their intervals, against the comparison", *times, 3)
