import re
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import plotext
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from rainbow_tui.views.output.terminal_chart import ChartStyle, chart_to_text, draw_chart
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick
from rainbow_tui.views.page.lines import line_text, line_width


def chart(*layers, x=None, y=None):
    return Chart("Title", x or Axis("Year"), y or Axis("Rain (mm)"), layers)


def chart_lines(chart, width, height, **style):
    return draw_chart(chart, width, height, ChartStyle(**style)).lines


def plot_rows(text):
    return [line for line in text.splitlines() if re.match(r"[^●─]*[│┤]", line)]


def x_ticks(text):
    """The label under each tick mark, by column."""
    lines = text.splitlines()
    at = next(index for index, line in enumerate(lines) if "└" in line)
    return {
        column: label[0]
        for label in re.finditer(r"\S+", lines[at + 1])
        for column in range(*label.span())
        if lines[at][column : column + 1] == "┬"
    }


def test_a_point_stands_where_both_axes_say():
    text = chart_to_text(chart(Layer("points", "", [1960, 1980, 2000], [0, 200, 500])), 80, 18)
    row = next(line for line in plot_rows(text) if line.startswith("200┤"))
    assert x_ticks(text)[row.index("●")] == "1980"


@pytest.mark.parametrize(("low", "high"), [(1003, 2987), (0.00213, 0.00871), (-41, 17), (1e6 + 3, 1e6 + 9)])
@pytest.mark.parametrize("width", [40, 80, 160])
def test_ticks_are_round_and_evenly_spread(low, high, width):
    ticks = x_ticks(chart_to_text(chart(Layer("points", "", [low, high], [0, 1])), width, 15))
    assert len(ticks) >= 2
    assert len({b - a for a, b in pairwise(ticks)}) == 1
    (step,) = {f"{float(b) - float(a):.3e}" for a, b in pairwise(ticks.values())}
    assert step[:5] in ("1.000", "2.000", "2.500", "5.000")


def test_years_are_never_fractions():
    years = Axis("Year", whole_numbers=True)
    text = chart_to_text(chart(Layer("points", "", [2000, 2001, 2002], [1, 2, 3]), x=years), 120, 15)
    assert list(x_ticks(text).values()) == ["2000", "2001", "2002"]


def test_crowded_ticks_give_way_to_the_more_important():
    axis = Axis("", (Tick(5, "middle"), Tick(5.1, "crowding"), Tick(1, "one"), Tick(99, "outside")))
    text = chart_to_text(chart(Layer("points", "", [0, 10], [0, 1]), x=axis), 60, 12)
    assert list(x_ticks(text).values()) == ["one", "middle"]


@pytest.mark.parametrize("ascii_only", [False, True])
def test_points_differ_by_marker_and_the_legend_is_outside_the_data(ascii_only):
    layers = [Layer("points", f"s{style}", [0, 9], [style, style + 0.5], style) for style in range(4)]
    lines = chart_to_text(chart(*layers), 80, 20, ascii_only).splitlines()
    markers = [marker[0] for marker in re.findall(r"(\S+) s\d", lines[-1])]
    assert len(set(markers)) == 4
    assert all(marker in "".join(lines[:-3]) for marker in markers)


@pytest.mark.parametrize("ascii_only", [False, True])
def test_each_curve_is_labelled_at_its_end_and_close_ends_keep_their_order(ascii_only):
    ends = {"low": 1, "middle": 8.9, "high": 9}
    layers = [
        Layer("line", name, [0, 9], [style, end], style) for style, (name, end) in enumerate(ends.items())
    ]
    text = chart_to_text(chart(*layers), 80, 20, ascii_only)
    labelled = [line for line in text.splitlines() if line.endswith(tuple(ends))]
    assert [line.split()[-1] for line in labelled] == ["high", "middle", "low"]
    if ascii_only:
        assert {"*", "+", "~"} <= set(text) and re.search(r"\* +low$", labelled[-1])
    else:
        assert re.search("[▀-▟] +low$", labelled[-1]) and not set("━═×~") & set(text)


def test_a_line_stays_visible_among_the_points_on_it_and_no_point_off_it_is_lost():
    x = [step / 10 for step in range(101)]
    layers = Layer("points", "", [*x, 5], [*x, 10]), Layer("line", "", [0, 10], [0, 10], 1)
    rows = plot_rows(chart_to_text(chart(*layers), 60, 16).replace("●", "O"))
    assert all(re.search("[▀-▟]", row) for row in rows) and sum(row.count("O") for row in rows) >= 12
    assert 25 < rows[0].index("O") < 35


@given(st.lists(st.integers(-4000, 30000), min_size=2, max_size=2, unique=True), st.integers(9, 40))
def test_the_highest_and_lowest_points_are_in_the_first_and_last_rows(values, height):
    drawn = draw_chart(chart(Layer("points", "", [0, 1], values)), 60, height, ChartStyle())
    rows = [line_text(line) for line in drawn.lines[drawn.axis_row - drawn.y.cells : drawn.axis_row]]
    assert "●" in rows[0] and "●" in rows[-1]
    for x, value in enumerate(values):
        row, column = drawn.cell_of(x, value)
        assert line_text(drawn.lines[row])[column] == "●"


def test_a_band_that_the_limits_cut_says_so():
    band = Layer("band", "interval", [0, 10], [1, 1], y2=[2, 99])
    assert "interval (cut off)" in chart_to_text(chart(band, y=Axis("", limits=(0, 50))), 70, 20)
    assert "cut off" not in chart_to_text(chart(band, y=Axis("", limits=(0, 100))), 70, 20)


def test_a_band_fills_the_room_between_its_edges_only():
    band = Layer("band", "", [0, 10], [15, 15], y2=[35, 35])
    text = chart_to_text(chart(band, Layer("points", "", [5, 5], [0, 50])), 60, 21)
    shaded = {line.split("┤")[0].strip(): "░" in line for line in text.splitlines() if "┤" in line}
    assert shaded == {"0": False, "10": False, "20": True, "30": True, "40": False, "50": False}


def test_bars_rise_from_zero_to_their_value():
    bars = Layer("bars", "", [0, 10], [4, 8], x2=[10, 20])
    rows = {
        line[0]: line.split()[1:]
        for line in chart_to_text(chart(bars), 60, 14).replace("┤", " ").splitlines()
    }
    assert [len(rows[label]) for label in "02468"] == [2, 2, 2, 1, 1]


def test_braille_only_on_request():
    curve = chart(Layer("line", "", [0, 1], [0, 1]))
    assert not re.search("[⠁-⣿]", chart_to_text(curve, 60, 12))
    assert re.search("[⠁-⣿]", "".join(map(line_text, chart_lines(curve, 60, 12, braille=True))))


def test_a_shallow_line_changes_row_half_way():
    lines = (Layer("line", "", [0, 60], [0, 1]), Layer("line", "", [0, 60], [9, 10], 1))
    text = chart_to_text(chart(*lines), 70, 15, ascii_only=True)
    high, low = (row.count("*") for row in text.splitlines() if "*" in row)
    assert abs(low - high) <= 1 and low > 25


def test_a_line_from_far_outside_keeps_its_slope():
    box = Axis("", limits=(0, 10))
    near, far = (chart(Layer("line", "", ends, ends), x=box, y=box) for ends in ([-5, 15], [-1e6, 1e7]))
    assert chart_to_text(far, 61, 14) == chart_to_text(near, 61, 14)


def test_limits_may_be_numpy_numbers():
    line, limits = Layer("line", "", [0, 1], [0, 1]), (0.0, 2.0)
    plain, from_array = (
        chart(line, x=Axis("", (Tick(1, "1"),), ends)) for ends in (limits, tuple(np.array(limits)))
    )
    assert chart_to_text(from_array, 60, 12) == chart_to_text(plain, 60, 12)


def test_narrow_bars_have_half_cells_and_a_nil_year_differs_from_a_missing_one():
    years = [year for year in range(30) if year != 20]
    values = [{5: 0, 10: 4.5, 15: 8}.get(year, 2) for year in years]
    text = chart_to_text(chart(Layer("bars", "", years, values, x2=[year + 1 for year in years])), 66, 14)
    rows = {line[0]: line[2:] for line in plot_rows(text)}
    assert [len(run) for run in rows["0"].split()] == [2 * 20, 2 * 9]
    assert "▄" in rows["0"] and len(rows["8"].split()) == 1
    assert "▄" not in rows["4"] and len(rows["4"].split()) == 2 and len(rows["6"].split()) == 1


def test_a_band_tints_what_is_drawn_over_it():
    layers = Layer("band", "", [0, 10], [0, 0], y2=[4, 4]), Layer("points", "", [5, 5], [2, 9])
    lines = chart_lines(chart(*layers), 60, 16, shaded=True)
    assert [span.ink for line in lines for span in line if span.text == "●"] == ["series0", "series0 band"]


def test_a_label_of_wide_characters_or_escapes_leaves_the_axis_straight():
    axis = Axis("", (Tick(0, "雨雨"), Tick(1, "\x1b[31m[b]")))
    rows = plot_rows(chart_to_text(chart(Layer("points", "", [0, 1], [0, 1]), y=axis), 60, 12))
    assert rows[0].startswith("[31m[b]┤") and rows[-1].startswith("   雨雨┤●")


def test_a_chart_may_be_larger_than_the_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    monkeypatch.setenv("LINES", "8")
    lines = chart_to_text(chart(Layer("points", "", [0, 1], [0, 1])), 150, 40).splitlines()
    assert len(lines) == 40 and max(map(len, lines)) == 149


def test_threads_draw_at_once_and_leave_plotexts_own_figure_alone():
    charts = [chart(Layer("line", "", [0, 1, 2], [0, top, 1])) for top in range(2, 14)]
    plotext.clear_figure()
    plotext.title("Mine")
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(lambda each: chart_to_text(each, 100, 30), charts))
    assert together == [chart_to_text(each, 100, 30) for each in charts]
    assert "Mine" in plotext.build()


numbers = st.floats(-1e100, 1e100) | st.floats(-5, 5)


@st.composite
def layers(draw):
    columns = list(zip(*draw(st.lists(st.tuples(*[numbers] * 4), max_size=5)), strict=True)) or [()] * 4
    kind = draw(st.sampled_from(["points", "line", "band", "bars", "answer"]))
    return Layer(
        kind, draw(st.text(max_size=30)), columns[0], columns[1], draw(st.integers(0, 20)), *columns[2:]
    )


axes = st.builds(
    Axis,
    st.text(max_size=30),
    st.lists(st.builds(Tick, numbers, st.text(max_size=12)), max_size=4).map(tuple),
    limits=st.none() | st.tuples(numbers, numbers).map(sorted).map(tuple),
    whole_numbers=st.booleans(),
)


@pytest.mark.slow
@settings(max_examples=80)
@given(
    st.lists(layers(), max_size=4), axes, axes, st.integers(1, 130), st.integers(0, 40), *[st.booleans()] * 2
)
def test_any_chart_fits_its_box(layers, x, y, width, height, ascii_only, braille):
    drawn = Chart("χ² \x1b[2J 雨", x, y, tuple(layers))
    lines = chart_lines(drawn, width, height, ascii_only=ascii_only, braille=braille, shaded=True)
    assert len(lines) <= height
    assert all(line_width(line) <= width for line in lines)
    text = chart_to_text(drawn, width, height, ascii_only)
    assert "\x1b" not in text
    assert all(cell_len(line) <= width for line in text.split("\n"))
    assert text.isascii() or not ascii_only
