"""Readings to a coarse step. All data is synthetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from rainbow_tui.engine.numerics.rounding import GaugeMarks, detect_gauge_marks
from tests.commands import rainbow_json

# As close to a Gumbel as 60 values can be.
IDEAL = stats.gumbel_r(22, 7).ppf((np.arange(60) + 0.5) / 60)
SHUFFLED = np.random.default_rng(1).permutation(IDEAL)


def fitted(tmp_path, values, *flags):
    path = tmp_path / "maxima.csv"
    path.write_text("Year,Rain (mm)\n" + "".join(f"{year},{v}\n" for year, v in enumerate(values, 1961)))
    return rainbow_json("fit", path, "--resamples", 200, *flags)


@pytest.mark.parametrize("step", [5, 5.08])
@pytest.mark.parametrize(
    "model",
    [
        "--distribution gumbel",
        "--distribution gev --method ml",
        "--distribution lognormal",
        "--transform log --constant 3",
        "--transform boxcox",
    ],
)
def test_rounding_alone_does_not_reject_a_model(tmp_path, step, model):
    found = fitted(tmp_path, (np.rint(SHUFFLED / step) * step).round(1), *model.split())
    assert found["fits"] and found["tests"]["anderson_darling"]["p_value_corrected"] > 0.3


def test_rounding_does_not_excuse_a_wrong_model(tmp_path):
    values = np.rint(np.where(np.arange(60) % 2, SHUFFLED / 2, 60 - SHUFFLED / 2) / 5) * 5
    assert not fitted(tmp_path, values, "--distribution", "gumbel")["fits"]


@given(
    st.integers(0, 10**6), st.sampled_from([(5, 0), (0.5, 1), (2.54, 2), (2.54, 1), (2.54, 0), (1 / 3, 2)])
)
def test_the_step_is_found(seed, reading):
    step, decimals = reading
    values = (np.rint(np.random.default_rng(seed).gumbel(9, 3, 60)) * step).round(decimals)
    assert detect_gauge_marks(values).step == approx(step, rel=0.05)


def test_values_off_any_marks_have_none():
    assert detect_gauge_marks(IDEAL) is None
    assert detect_gauge_marks(np.append(IDEAL, IDEAL[7])) is None


def test_no_value_is_rounded_onto_a_bound():
    assert GaugeMarks(10, 5).nearest(np.array([0.4, 7.4, 7.6]), 0).tolist() == [5, 5, 10]
    assert GaugeMarks(10, 5).nearest(np.array([0.4, -4.0]), -np.inf).tolist() == [0, -5]
