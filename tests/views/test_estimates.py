"""The presenter of estimates: its digits, and that they are the same in every analysis."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, seed
from hypothesis import strategies as st

from rainbow_tui import read_series
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.stability import stability_notices
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frequency.rounding import headline_as_shown, text_like
from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.views.estimates import EstimatePresenter, extrapolation_note
from tests.commands import notices_with, rainbow, rainbow_json

INTERVAL = re.compile(r"is (\S+) mm \(95 % interval (\S+) to (\S+)\)")


def estimate(value, lower=None, upper=None, **more):
    return Estimate(1, 100, value, lower=lower, upper=upper, **more)


def presenter(*rows, **settings):
    return EstimatePresenter(Request(), "mm", rows, **settings)


def texts(presenter, estimate):
    return [cell.text for cell in presenter.cells(estimate)]


def printed(*arguments):
    return " ".join(rainbow(*arguments).out.split())


@pytest.mark.parametrize(
    ("figures", "shown"),
    [
        ((1234.5, 876.1, 1951.0), ["1200", "870", "2000"]),
        ((4.7612, 4.5377, 5.3102), ["4.76", "4.53", "5.32"]),
        ((-12.34, -15.78, -10.11), ["-12.3", "-15.8", "-10.1"]),
        ((3.71, 0.0, 190.2), ["3.7", "nil", "200"]),
        ((0.00123, 0.00101, math.inf), ["0.00123", "0.00101", "no limit"]),
        ((3.14, 4e-13, 9.15), ["3.1", "0.0", "9.2"]),
        ((1.52, 0.7, 2.3), ["1.5", "0.70", "2.3"]),
    ],
)
def test_digits_follow_the_interval_and_limits_round_outwards(figures, shown):
    cells = presenter(nil=0.0 if figures[1] >= 0 else None).cells(estimate(*figures))
    assert [cell.text for cell in cells] == shown and cells[0].value == figures[0]


def test_without_an_interval_a_value_has_the_digits_of_the_data_or_else_three():
    assert texts(presenter(data_decimals=2), estimate(1134.273)) == ["1134.27", "-", "-"]
    assert texts(presenter(), estimate(24431.7))[0] == "24400"
    assert texts(presenter(), estimate(math.nan))[0] == "-"


def test_a_classical_model_keeps_the_digits_of_the_data():
    classical = presenter(data_decimals=1, classical=True)
    assert texts(classical, estimate(558.34, 468.16, 728.51)) == ["558.3", "468.2", "728.5"]


def test_a_sentence_has_an_interval_only_where_it_says_something():
    shown = presenter(nil=0.0)
    assert shown.with_interval(estimate(558.3, 468.1, 728.5)) == "560 mm (95 % interval 460 to 730)"
    assert shown.with_interval(estimate(558.3)) == "558 mm"
    assert shown.with_interval(estimate(0.0, 0.0, 0.0, nil=True)) == "nil"
    assert shown.with_interval(estimate(math.inf)) == "without limit"


def test_a_value_gets_another_digit_where_it_would_seem_to_fall():
    narrow, wide = estimate(104.6, 80, 170), estimate(104.9, 80, 190)
    assert [texts(presenter(), each)[0] for each in (narrow, wide)] == ["105", "100"]
    for rows in ([[narrow, wide]], [[narrow], [wide]]):
        assert [texts(presenter(*rows), each)[0] for each in (narrow, wide)] == ["105", "105"]


_SPREADS = st.floats(0.001, 3)
_ESTIMATES = st.builds(
    lambda value, below, above: estimate(value, value - below * abs(value), value + above * abs(value)),
    st.floats(90, 130) | st.floats(0.01, 1e6) | st.floats(-1e3, -0.01),
    _SPREADS,
    _SPREADS,
)


@seed(1996)
@given(st.lists(st.lists(_ESTIMATES, min_size=3, max_size=3), min_size=1, max_size=4))
def test_rounding_keeps_values_inside_their_limits_and_in_order(rows):
    table = presenter(*rows)
    shown = {each: [float(text) for text in texts(table, each)] for row in rows for each in row}
    for each, (value, lower, upper) in shown.items():
        assert lower <= each.lower and each.upper <= upper and lower <= value <= upper
        assert abs(value - each.value) <= 0.0501 * (each.upper - each.lower)
        assert [cell.value for cell in table.cells(each)] == [each.value, each.lower, each.upper]
    for line in (*rows, *zip(*rows, strict=True)):
        values = [shown[each][0] for each in sorted(line, key=lambda each: each.value)]
        assert values == sorted(values)


def test_the_footnote_stands_only_under_an_extrapolation():
    assert not extrapolation_note([estimate(1.0)], 30)
    assert "once in 60 years, twice the record" in extrapolation_note([estimate(1.0, extrapolated=True)], 30)


def test_one_record_has_the_same_digits_under_design_idf_and_fit():
    asked = ("synthetic-daily", "--return-periods", "100", "--duration", "3d")
    design = INTERVAL.search(printed("design", *asked)).groups()
    for command in ("idf", "fit"):
        assert INTERVAL.search(printed(command, *asked, "--distribution", "recommended")).groups() == design
    value = rainbow_json("design", *asked)["estimates"][0]["value"]
    assert float(design[0]) == round(value, -1) != value


def test_a_flood_is_rounded_on_the_page_and_says_that_its_change_is_not():
    page = printed("flood", "usgs-big-sandy")
    assert "is 24000 cfs (95 % interval 18000 to 44000)" in page
    assert "by 30 % before rounding (from 19000)" in page


def test_no_figure_is_far_finer_than_the_data():
    assert texts(presenter(nil=0.0, data_decimals=1), estimate(0.0, 0.0, 0.000095)) == ["nil", "nil", "0.001"]


def test_a_standard_error_is_rounded_like_its_estimate():
    flood = estimate(20123.0, 14500.0, 34200.0, standard_error=5234.0)
    (cell,) = presenter(data_decimals=0).error_cell(flood).values()
    assert (cell.text, cell.value) == ("5200", 5234.0)


def test_a_warning_quotes_an_estimate_in_the_digits_of_its_page():
    flood = re.search(r"100-year flood is (\d+) cfs", printed("flood", "usgs-big-sandy"))[1]
    assert (
        f"With them the 100-year value is {flood}," in rainbow_json("design", "usgs-big-sandy")["warnings"][0]
    )
    result = rainbow("design", "nile")
    headline = re.search(r" is (\d+) ", " ".join(result.out.split()))[1]
    assert f"not {headline}" in result.err


def test_idf_quotes_the_depth_of_a_named_model_as_its_page_does(tmp_path):
    depths = np.random.default_rng(1).gumbel(300, 70, 40) + np.repeat([0, 200], 20)
    path = tmp_path / "synthetic-step.csv"
    pd.DataFrame({"Year": range(1961, 2001), "1d (mm)": depths.round(1)}).to_csv(path, index=False)
    (warning,) = notices_with("not_homogeneous", rainbow_json("idf", path))
    shown = INTERVAL.search(printed("idf", path))[1]
    (later,) = rainbow_json("idf", path, "--from", "1981", "--return-periods", "100")["rows"]
    assert f"at {round(later['depth'], -1):.0f}, not {shown}." in warning


def test_event_quotes_the_recommended_return_period_as_that_answer_shows_it():
    (warning,) = notices_with("see_recommended", rainbow_json("event", "uccle", "20"))
    page = printed("event", "uccle", "20", "--distribution", "recommended")
    period, limits = re.search(r"once in (\S+) years \(95 % interval ([^)]+)\)", page).groups()
    assert f"is {period} years ({limits})" in warning


@pytest.mark.parametrize(
    ("other", "quoted"), [(123_456.0, "123000"), (98.4, "98"), (math.inf, "without limit")]
)
def test_a_value_from_other_years_keeps_two_digits_however_wide_the_interval(other, quoted):
    assert text_like(estimate(120_000.0, 90_000.0, 170_000.0), (), other) == quoted


@pytest.mark.parametrize("command", [("design",), ("fit", "--distribution", "gumbel")])
def test_warnings_keep_the_digits_that_lake_levels_need(tmp_path, command):
    levels = (np.random.default_rng(2).normal(1000, 0.2, 50) + np.repeat([0, 0.8], 25)).round(2)
    path = tmp_path / "synthetic-lake.csv"
    pd.DataFrame({"Year": range(1971, 2021), "Maximum level (m)": levels}).to_csv(path, index=False)
    (warning,) = notices_with("not_homogeneous", rainbow_json(*command, path))
    shown = re.search(r"100-year value is (\S+) m", printed(*command, path))[1]
    assert f"from {levels[:25].mean():.5g} to {levels[25:].mean():.5g} after 1995" in warning
    assert float(re.search(r"not ([\d.]+)\. ", warning)[1]) == float(shown) != 1000


def test_a_break_that_leaves_the_headline_as_shown_does_not_quote_it_twice():
    sample = select_sample(read_series("nile"), Selection())
    headline = headline_as_shown(estimate(1410.0, 1200.0, 1700.0), lambda _: 1412.0)
    (warning,) = stability_notices([SampleToCheck(sample, headline=headline)])
    assert "after 1898" in warning and "1410" not in warning


def test_floods_of_unknown_size_are_not_said_to_be_in_a_value(stations):
    (warning,) = notices_with("unused_history", rainbow_json("design", stations / "sta08167000.txt"))
    assert "1869, 1900 and 1932" in warning and "With them" not in warning
