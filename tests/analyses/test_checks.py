"""The shared checks find what is there, and seldom what is not."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.grid.screening import find_slipped_records, mark_near_zero
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.yearly.near_zero import largest_negligible
from rainbow_tui.engine.yearly.slips import slipped_years
from tests.fitting import sample_of

WET = [42.9, 1.5, 91.5, 137.3, 44.6, 20.6, 27.7, 9.2, 39.7]


def subjects(records):
    return [
        SampleToCheck(sample_of(tuple(values)), name=f"S{number}") for number, values in enumerate(records)
    ]


@pytest.mark.parametrize(
    ("small", "largest"),
    [
        ([], 0),
        ([0, 0.1], 0),
        ([0.01, 0.01], 0.01),
        ([1e-9, 1e-6, 0], 1e-6),
        ([1e-6] * 40, 1e-6),
        ([0.2, 0.02], 0),
    ],
)
def test_which_values_stand_for_zero(small, largest):
    assert largest_negligible([*WET, *small]) == largest


def test_a_huge_mistyped_value_does_not_make_the_others_nil():
    assert sample_of([*WET, 1e12, 1e11]).nil_count == 0


@given(st.integers(-12, 12), st.integers(0, 100))
def test_near_zero_does_not_depend_on_the_unit(power, seed):
    values = np.random.default_rng(seed).gamma(0.15, 50, 30)
    assert sample_of(values * 2.0**power).near_zero_years == sample_of(values).near_zero_years


def test_real_maxima_have_no_value_near_zero(references):
    stations = np.loadtxt(references / "swiss-rainfall.csv", delimiter=",", skiprows=1)[:, 1:].T
    assert not any(map(largest_negligible, stations))


@given(st.integers(0, 100))
def test_the_cells_of_a_grid_are_judged_as_single_records(seed):
    random = np.random.default_rng(seed)
    records = random.gumbel(50, 9, (30, 20)) * random.choice(
        [1, 10, 0.1, 1e-7, 0], (30, 20), p=[0.96, *[0.01] * 4]
    )
    samples = [sample_of(values) for values in records.T]
    negligible = mark_near_zero(records)
    assert negligible.sum(axis=0).tolist() == [len(sample.near_zero_years) for sample in samples]
    slipped = [column for column, sample in enumerate(samples) if slipped_years(dict(sample.non_nil))]
    assert find_slipped_records(np.where(negligible, 0, records)) == slipped


@pytest.mark.slow
def test_a_sound_region_seldom_gets_a_grave_notice_however_many_its_stations():
    random = np.random.default_rng(3)
    regions = [check_records(subjects(random.normal(100, 15, (15, 30)))) for _ in range(20)]
    # Tested one by one, two regions in three would have a station that fails.
    assert sum(any(each.code == "not_homogeneous" for each in notices) for notices in regions) >= 8
    assert sum(any(each.severity == "grave" for each in notices) for notices in regions) <= 4


def test_one_clear_break_among_many_stations_is_grave_and_named():
    records = np.random.default_rng(4).normal(100, 15, (15, 30))
    records[6, 15:] += 60
    first = check_records(subjects(records))[0]
    assert (first.code, first.severity) == ("not_homogeneous", "grave") and "S6" in first


def test_a_fault_that_the_analysis_handles_is_left_to_it():
    nile = [SampleToCheck(sample_of("nile"))]
    assert [each.code for each in check_records(nile)] == ["not_homogeneous"]
    assert check_records(nile, ["not_homogeneous"]) == ()
