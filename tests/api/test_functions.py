"""The public API is a promise: these names and keywords must keep working."""

import numpy as np
import pytest

import rainbow_tui
from tests.commands import rainbow_json


def test_the_public_names():
    released = "AmbiguousInputError RainbowError Series batch compare fit homogeneity read_series"
    added = "dependable design event flood grid idf irrigation peaks region report storm trend"
    assert sorted(rainbow_tui.__all__) == sorted([*released.split(), *added.split()])
    assert all(callable(getattr(rainbow_tui, name)) for name in rainbow_tui.__all__)


@pytest.mark.parametrize("name", ["fit", "compare", "homogeneity"])
def test_a_result_is_the_json_of_its_command(name):
    result = getattr(rainbow_tui, name)(
        "synthetic-daily.csv", months=[6, 7], from_year=1995, exclude=[2000], seed=3
    )
    flags = "--months 6-7 --from 1995 --exclude 2000 --seed 3"
    assert result == rainbow_json(name, "synthetic-daily.csv", *flags.split())


def test_a_series_takes_an_array_with_nan_for_missing():
    series = rainbow_tui.Series(2000, np.array([3, np.nan, 5, 10]))
    assert (series.values, list(series.years)) == ((3, None, 5, 10), [2000, 2001, 2002, 2003])
    assert rainbow_tui.fit(series, method="moments", exceedance=np.array([50]))["estimates"][0]["value"] == 6


def test_a_question_names_its_option_and_choices(tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("year,north,south\n2000,1,5\n2001,2,6\n")
    with pytest.raises(rainbow_tui.AmbiguousInputError) as question:
        rainbow_tui.read_series(path)
    answer = {question.value.option: question.value.choices[1]}
    assert rainbow_tui.read_series(path, **answer).values == (5, 6)


@pytest.mark.parametrize("function", ["fit", "read_series"])
def test_a_misspelt_option_is_not_ignored(function):
    with pytest.raises(TypeError, match="distrbution"):
        getattr(rainbow_tui, function)("uccle", distrbution="gev")
