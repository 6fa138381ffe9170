import numpy as np
import pytest
from pytest import approx

from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from tests.fitting import analysed, sample_of
from tests.published import REFERENCES, network_references, parameters

# Table 2 of Raes (2004): the ranked totals, and their exceedance by four methods.
RANKED = """3107 2791 2626 2620 2469 2444 2441 2423 2382 2373 2370 2316 2205 2141 2119 2031 2029 2026
        1964 1937 1923 1900 1882 1850 1835 1832 1629 1560 1553 1540 1511 1287 960"""
TABLE_2 = {
    "hazen": """1.5 4.5 7.6 10.6 13.6 16.7 19.7 22.7 25.8 28.8 31.8 34.8 37.9 40.9 43.9 47.0 50.0 53.0
        56.1 59.1 62.1 65.2 68.2 71.2 74.2 77.3 80.3 83.3 86.4 89.4 92.4 95.5 98.5""",
    "weibull": """2.9 5.9 8.8 11.8 14.7 17.6 20.6 23.5 26.5 29.4 32.4 35.3 38.2 41.2 44.1 47.1 50.0 52.9
        55.9 58.8 61.8 64.7 67.6 70.6 73.5 76.5 79.4 82.4 85.3 88.2 91.2 94.1 97.1""",
    "gringorten": """1.7 4.7 7.7 10.7 13.8 16.8 19.8 22.8 25.8 28.9 31.9 34.9 37.9 40.9 44.0 47.0 50.0
        53.0 56.0 59.1 62.1 65.1 68.1 71.1 74.2 77.2 80.2 83.2 86.2 89.3 92.3 95.3 98.3""",
    "sevruk-geiger": """1.9 4.9 7.9 10.9 13.9 16.9 19.9 22.9 25.9 28.9 32.0 35.0 38.0 41.0 44.0 47.0 50.0
        53.0 56.0 59.0 62.0 65.0 68.0 71.1 74.1 77.1 80.1 83.1 86.1 89.1 92.1 95.1 98.1""",
}


def numbers(text):
    return [float(word) for word in text.split()]


@pytest.mark.parametrize("reference", REFERENCES, ids=lambda reference: reference.case)
def test_reference_value(reference):
    for expected, _, ours, tolerance in reference.rows():
        assert ours == approx(expected, abs=tolerance)


def test_reference_values_of_regions_and_trends(references):
    for reference in network_references(references):
        for expected, _, ours, tolerance in reference.rows():
            assert ours == approx(expected, abs=tolerance), reference.case


@pytest.mark.parametrize("position", TABLE_2)
def test_ranked_values_and_plotting_positions_of_bombay(position):
    fit = analysed("bombay-total", position=position).fit
    assert list(fit.sorted_values[::-1]) == numbers(RANKED)
    assert list(100 * fit.plotting_positions[::-1]) == approx(numbers(TABLE_2[position]), abs=0.0501)


@pytest.mark.parametrize(
    ("name", "third_of_ten"), [("california", 3 / 10), ("cunnane", 2.6 / 10.2), ("adamowski", 2.74 / 10.5)]
)
def test_the_other_plotting_positions(name, third_of_ten):
    assert POSITIONS[name].exceedance(10)[-3] == approx(third_of_ten)


def test_october_is_nil_at_80_and_90_percent():
    estimates = analysed("bombay-october", nil=10, transform="log").estimates
    assert [each.nil for each in estimates] == [False] * 7 + [True] * 2


@pytest.mark.slow
def test_port_pirie_as_extremes_jl_publishes_it(stations):
    levels = np.loadtxt(
        stations / "portpirie.csv", delimiter=",", skiprows=1, usecols=1, encoding="utf-8-sig"
    )
    location, scale, shape = parameters(levels, distribution="gev", method="ml")
    assert [location, scale] == approx([3.87475, 0.19804], abs=0.5e-5)
    assert shape == approx(-0.0501, abs=0.5e-4)


def test_pettitt_on_pages_data_as_r_trend_publishes_it(stations):
    sample = sample_of(np.loadtxt(stations / "pages_data.csv", skiprows=1))
    test = check_homogeneity(sample).tests["pettitt"]
    assert (test.statistic, test.break_year) == (232, sample.years[17 - 1])
    assert test.p_value == approx(0.01456, abs=0.5e-5)
