import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import pytest

from rainbow_tui.views.output.figure import figure_bytes, inline_svg
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Tick

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = r'_Q $\frac{ [m3/s]$ <b id="x"> url(#a) & 雨'
CHART = Chart(
    AWKWARD + "\x1b",
    Axis(AWKWARD, (Tick(1, "one"), Tick(1.001, "crowded"), Tick(2, "two"), Tick(9, "outside")), (0, 3)),
    Axis("Depth"),
    (
        Layer("points", AWKWARD, [1, 2], [3, 4]),
        Layer("points", "others", [1, 2], [4, 5], 1),
        Layer("line", "first", [1, 2], [3, 4], 1),
        Layer("line", "second", [1, 2], [4, 3], 2),
        Layer("line", "third", [1, 2], [4, 4], 3),
        Layer("band", "band", [1, 2], [3, 4], 1, y2=[4, 5]),
        Layer("bars", "bars", [0], [2], x2=[1]),
        Layer("line", "nothing", [], []),
    ),
)


@pytest.fixture(scope="module")
def svg():
    return figure_bytes(CHART, "svg")


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_text_stays_text(svg):
    assert texts(svg).count(AWKWARD) == 3
    assert texts(inline_svg(CHART, "f")).count(AWKWARD) == 2


def test_ticks_that_fit_and_layers_that_show_are_named(svg):
    assert {"one", "two", "band", "bars", "third"} <= set(texts(svg))
    assert not {"crowded", "outside", "nothing"} & set(texts(svg))


def test_series_differ_without_colour(svg):
    assert len(set(re.findall(rb"stroke-dasharray: [^;]*", svg))) == 2
    markers = ElementTree.fromstring(svg).findall(f".//{SVG}defs/{SVG}path")
    assert len({marker.get("d") for marker in markers if "z" in marker.get("d")}) == 2


def test_bytes_depend_on_neither_threads_nor_the_users_settings(svg):
    with matplotlib.rc_context({"text.usetex": True, "lines.linewidth": 9}), ThreadPoolExecutor(3) as pool:
        assert set(pool.map(figure_bytes, [CHART] * 3, ["svg"] * 3)) == {svg}
        assert matplotlib.rcParams["lines.linewidth"] == 9


@pytest.mark.parametrize("layers", [(), (Layer("points", "", [2000], [1e30]),)])
def test_a_png_of_next_to_nothing(layers):
    chart = Chart("Bare", Axis("Year", whole_numbers=True), Axis("", limits=(1, 1)), layers)
    assert figure_bytes(chart, "png").startswith(b"\x89PNG")
