import re
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from rainbow_tui.views.output.terminal_chart import chart_lines, chart_text
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick
from rainbow_tui.views.page.lines import line_text, line_width


def chart(*layers, x=None, y=None):
    return Chart("Title", x or Axis("Year"), y or Axis("Rain (mm)"), layers)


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
    text = chart_text(chart(Layer("points", "", [1960, 1980, 2000], [0, 200, 500])), 80, 18)
    row = next(line for line in plot_rows(text) if line.startswith("200┤"))
    assert x_ticks(text)[row.index("●")] == "1980"


@pytest.mark.parametrize(("low", "high"), [(1003, 2987), (0.00213, 0.00871), (-41, 17), (1e6 + 3, 1e6 + 9)])
@pytest.mark.parametrize("width", [40, 80, 160])
def test_ticks_are_round_and_evenly_spread(low, high, width):
    ticks = x_ticks(chart_text(chart(Layer("points", "", [low, high], [0, 1])), width, 15))
    assert len(ticks) >= 2
    assert len({b - a for a, b in pairwise(ticks)}) == 1
    (step,) = {f"{float(b) - float(a):.3e}" for a, b in pairwise(ticks.values())}
    assert step[:5] in ("1.000", "2.000", "2.500", "5.000")


def test_years_are_never_fractions():
    years = Axis("Year", whole_numbers=True)
    text = chart_text(chart(Layer("points", "", [2000, 2001, 2002], [1, 2, 3]), x=years), 120, 15)
    assert list(x_ticks(text).values()) == ["2000", "2001", "2002"]


def test_crowded_ticks_give_way_to_the_more_important():
    axis = Axis("", (Tick(5, "middle"), Tick(5.1, "crowding"), Tick(1, "one"), Tick(99, "outside")))
    text = chart_text(chart(Layer("points", "", [0, 10], [0, 1]), x=axis), 60, 12)
    assert list(x_ticks(text).values()) == ["one", "middle"]


@pytest.mark.parametrize("ascii_only", [False, True])
@pytest.mark.parametrize("kind", ["points", "line"])
def test_series_differ_by_marker_and_the_legend_is_outside_the_data(kind, ascii_only):
    layers = [Layer(kind, f"s{style}", [0, 9], [style, style + 0.5], style) for style in range(4)]
    lines = chart_text(chart(*layers), 80, 20, ascii_only).splitlines()
    markers = [marker[0] for marker in re.findall(r"(\S+) s\d", lines[-1])]
    assert len(set(markers)) == 4
    assert all(marker in "".join(lines[:-3]) for marker in markers)


def test_a_band_fills_the_room_between_its_edges_only():
    band = Layer("band", "", [0, 10], [15, 15], y2=[35, 35])
    text = chart_text(chart(band, y=Axis("", limits=(0, 50))), 60, 20)
    shaded = {line.split("┤")[0].strip(): "░" in line for line in text.splitlines() if "┤" in line}
    assert shaded == {"0": False, "10": False, "20": True, "30": True, "40": False, "50": False}


def test_bars_rise_from_zero_to_their_value():
    bars = Layer("bars", "", [0, 10], [4, 8], x2=[10, 20])
    rows = {
        line[0]: line.split()[1:] for line in chart_text(chart(bars), 60, 14).replace("┤", " ").splitlines()
    }
    assert [len(rows[label]) for label in "02468"] == [2, 2, 2, 1, 1]


def test_braille_only_on_request():
    curve = chart(Layer("line", "", [0, 1], [0, 1]))
    assert not re.search("[⠁-⣿]", chart_text(curve, 60, 12))
    assert re.search("[⠁-⣿]", "".join(map(line_text, chart_lines(curve, 60, 12, braille=True))))


numbers = st.floats(-1e30, 1e30)


@st.composite
def layers(draw):
    columns = list(zip(*draw(st.lists(st.tuples(*[numbers] * 4), max_size=5)), strict=True)) or [()] * 4
    kind = draw(st.sampled_from(["points", "line", "band", "bars"]))
    return Layer(
        kind, draw(st.text(max_size=30)), columns[0], columns[1], draw(st.integers(0, 20)), *columns[2:]
    )


axes = st.builds(
    Axis,
    st.text(max_size=30),
    limits=st.none() | st.tuples(numbers, numbers).map(sorted).map(tuple),
    whole_numbers=st.booleans(),
)


@settings(max_examples=120)
@given(st.lists(layers(), max_size=4), axes, axes, st.integers(1, 130), st.integers(0, 40), st.booleans())
def test_any_chart_fits_its_box(layers, x, y, width, height, ascii_only):
    drawn = Chart("χ² \x1b[2J 雨", x, y, tuple(layers))
    lines = chart_lines(drawn, width, height, ascii_only=ascii_only, shaded=True)
    assert len(lines) <= height
    assert all(line_width(line) <= width for line in lines)
    text = chart_text(drawn, width, height, ascii_only)
    assert "\x1b" not in text
    assert all(cell_len(line) <= width for line in text.split("\n"))
    assert text.isascii() or not ascii_only
