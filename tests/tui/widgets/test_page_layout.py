from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.tui.terminal.looks import Look
from rainbow_tui.tui.widgets.page_layout import lay_out
from rainbow_tui.views.page.blocks import Axis, Cell, Chart, Column, Layer, Page, Table
from rainbow_tui.views.page.lines import line_text

CHART = Chart("Chart", Axis("x"), Axis("y"), (Layer("points", "", [0, 1], [0, 1]),))


def shown(page, width=78, height=22):
    return [line_text(line) for line in lay_out(page, width, height, Look(), False, True).lines]


def numbers_table(columns):
    cells = tuple(Cell(f"{1000 + index}.25") for index in range(len(columns)))
    return Table("Numbers", tuple(columns), (cells,))


@given(st.integers(1, 30), st.integers(20, 160))
def test_no_number_is_cut_or_lost_however_wide_the_table(count, width):
    lines = shown(Page("", "", blocks=(numbers_table([Column(f"c{i}") for i in range(count)]),)), width)
    assert max(map(len, lines)) <= width
    assert all(f"{1000 + index}.25" in " ".join(lines).split() for index in range(count))


def test_optional_columns_give_way_the_last_first():
    columns = [Column("first"), Column("early", optional=True), Column("late", optional=True), Column("last")]
    assert shown(Page("", "", blocks=(numbers_table(columns),)), 27)[0].split() == ["first", "early", "last"]


def test_a_chart_takes_the_room_that_is_left_and_two_stand_side_by_side_when_they_can():
    assert len(shown(Page("", "Verdict.", blocks=(CHART,)), 78, 22)) == 22
    wide = shown(Page("", "Verdict.", blocks=(CHART, CHART)), 158, 40)
    assert len(wide) == 40
    assert [line.count("└") for line in wide if "└" in line] == [2]


def test_warnings_are_compact_but_their_number_and_key_are_shown():
    warnings = tuple(f"Warning {index} is long. " * 9 for index in range(5))
    lines = shown(Page("", "Verdict.", blocks=(CHART,), warnings=warnings))
    assert lines[1].startswith("! Warning 0") and lines[2].endswith("(! shows all 5)")
    assert len(lines) == 22
