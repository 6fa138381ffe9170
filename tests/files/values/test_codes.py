"""A number that is a code is never summed or taken as an extreme."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import Remedy
from tests.imports import imported, question, read

DAYS = np.arange("2001", "2003", dtype="M8[D]")
_RNG = np.random.default_rng(5)
RAIN = (_RNG.gamma(0.7, 25, DAYS.size) * (_RNG.random(DAYS.size) < 0.4)).round(1)


def record(heading="rain (mm)", values=RAIN, cells=None):
    texts = dict(enumerate(values.tolist())) | (cells or {})
    return f"date,{heading}\n" + "".join(f"{day},{texts[n]}\n" for n, day in enumerate(DAYS))


def coded(code, heading="rain (mm)", values=RAIN):
    return record(heading, values, dict.fromkeys(range(400, 700, 20), code))


@pytest.mark.parametrize("code", ["-1", "-9.9", "99.9", "99.99", "888", "8888", "25399.75", "32767"])
def test_a_code_is_a_question_with_three_answers(code):
    content = coded(code)
    asked = question(content)
    assert (asked.option, asked.choices) == ("missing", (code,))
    remedies = [part for part in str(asked).parts if isinstance(part, Remedy)]
    assert remedies == [Remedy(option, code) for option in ("missing", "trace", "real")]
    assert np.isnan(read(content, missing=(code,)).values[400])
    assert read(content, trace=(code,)).values[400] == 0
    assert read(content, real=(code,)).values[400] == float(code)


@pytest.mark.parametrize("heading", ["flow", "level", "value"])
def test_a_code_below_other_quantities(heading):
    assert question(coded("-1" if heading != "level" else "-9", heading, 2 + RAIN / 50)).option == "missing"


@pytest.mark.parametrize("heading", ["flow", "level", "temperature"])
def test_values_that_run_below_zero_are_values(heading):
    values = (10 * np.sin(np.arange(DAYS.size))).round()
    assert read(record(heading, values)).values.min() == -10


@given(st.integers(0, 10_000), st.sampled_from([0, 1]), st.sampled_from([5, 30]))
def test_true_rain_raises_no_question(seed, decimals, scale):
    rng = np.random.default_rng(seed)
    values = (rng.gamma(0.6, scale, DAYS.size) * (rng.random(DAYS.size) < 0.3)).round(decimals)
    assert read(record(values=values)).values.tolist() == values.tolist()


def test_a_surprising_value_is_kept_and_an_impossible_one_is_a_question():
    assert "Suspect but kept" in read(record(cells={9: 1200})).warnings[0]
    content = record(cells={9: 2540})
    assert "daily rain on record in the world: 2540 mm at 2001-01-10" in str(question(content))
    assert imported(content, missing=("impossible",)).missing_years == [2001]
    for answer in ("impossible", "2540"):
        assert read(content, real=(answer,)).values[9] == 2540


def test_an_impossible_year():
    content = record(values=RAIN + 100 * (np.arange(DAYS.size) >= 365))
    assert "yearly rain on record" in str(question(content))
    assert imported(content, missing=("impossible",)).observed == [(2001, pytest.approx(RAIN[:365].sum()))]
    assert imported(content, real=("impossible",)).values[1] == pytest.approx(RAIN[365:].sum() + 36_500)
    yearly = "Year,Rain (mm)\n1971,812\n1972,101910\n1973,977\n"
    assert "101910 mm in 1972" in str(question(yearly))
    assert imported(yearly, missing=("impossible",)).values == (812, None, 977)


def test_flag_letters():
    found = read(record(cells={0: "12.5E", 1: "3 (e)", 2: "0.0T", 3: "-9999M"}))
    np.testing.assert_array_equal(found.values[:4], [12.5, 3, 0, np.nan])
    assert any("letter E follows 2 values" in note for note in found.notes)
    content = record(cells={5: "80.5A"})
    assert question(content).choices == ("A",)
    assert np.isnan(read(content, missing=("A",)).values[5])
    assert read(content, real=("A",)).values[5] == 80.5


def test_a_word_may_be_a_trace():
    assert read(record(cells={5: "drops"}), trace=("Drops",)).values[5] == 0


def test_all_damage_is_listed_at_once():
    content = record(cells={1: "1O", 2: "lost", 3: "4..5"})
    assert "'1O' on line 3 is not a number, nor are 'lost' on line 4, '4..5' on line 5" in str(
        question(content)
    )
    found = read(content, missing=("unreadable",))
    assert found.missing_count == 3 and "'lost' on line 4" in found.warnings[0]


def test_no_values_gives_the_cause_and_a_way_out():
    with pytest.raises(RainbowError, match="holds only '-999', 'NA', read as missing"):
        imported("Year,Rain\n1971,-999\n1972,NA\n")
    with pytest.raises(AmbiguousInputError, match="its cells are blank") as asked:
        imported("Year,Rain,B\n1971,,5\n1972,,6\n", column="Rain")
    assert asked.value.choices == ("B",)
