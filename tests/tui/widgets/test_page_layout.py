from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.notices import notice_from_text
from rainbow_tui.tui.terminal.looks import TerminalLook
from rainbow_tui.tui.widgets.page_layout import lay_out_page
from rainbow_tui.views.page.blocks import Axis, Cell, Chart, Column, Layer, Page, Paragraph, Table
from rainbow_tui.views.page.lines import line_text

CHART = Chart("Chart", Axis("x"), Axis("y"), (Layer("points", "", [0, 1], [0, 1]),))


def shown(page, width=78, height=22):
    return [line_text(line) for line in lay_out_page(page, width, height, TerminalLook(), False, True).lines]


def numbers_table(columns):
    cells = tuple(Cell(f"{1000 + index}.25") for index in range(len(columns)))
    return Table("numbers", "Numbers", tuple(columns), (cells,))


@given(st.integers(1, 30), st.integers(20, 160))
def test_no_number_is_cut_or_lost_however_wide_the_table(count, width):
    lines = shown(
        Page("", "", blocks=(numbers_table([Column(f"c{i}", f"c{i}") for i in range(count)]),)), width
    )
    assert max(map(len, lines)) <= width
    assert all(f"{1000 + index}.25" in " ".join(lines).split() for index in range(count))


def test_optional_columns_give_way_the_last_first():
    columns = [
        Column("first", "first"),
        Column("early", "early", optional=True),
        Column("late", "late", optional=True),
        Column("last", "last"),
    ]
    assert shown(Page("", "", blocks=(numbers_table(columns),)), 27)[0].split() == ["first", "early", "last"]


def test_a_chart_takes_the_room_that_is_left_and_two_stand_side_by_side_when_they_can():
    assert len(shown(Page("", "Verdict.", blocks=(CHART,)), 78, 22)) == 22
    wide = shown(Page("", "Verdict.", blocks=(CHART, CHART)), 158, 40)
    assert len(wide) == 40
    assert [line.count("└") for line in wide if "└" in line] == [2]


def notice(index, severity="caution"):
    return notice_from_text(f"code{index}", severity, f"Warning {index}", f"Sentence {index} is long. " * 6)


def test_a_grave_notice_comes_first_as_its_headline_and_in_full_only_on_a_tall_screen():
    page = Page("", "Verdict.", blocks=(CHART,), warnings=(notice(1), notice(2, "grave"), notice(3)))
    assert shown(page)[1] == "!! Warning 2 (! shows all 3)"
    tall = shown(page, height=38)
    assert tall[1] == "!! Warning 2" and " ".join(map(str.strip, tall[2:4])).count("Sentence 2 is long.") == 6
    assert tall[4:6] == ["! Warning 1", "! Warning 3 (! shows all 3)"]


@given(st.integers(30, 120))
def test_a_long_headline_wraps_and_loses_no_word(width):
    headline = "Station Example and seven more: A total over several steps may hide the true extreme"
    lines = shown(Page("", "", warnings=(notice_from_text("code", "caution", headline, "Text."),)), width)
    assert max(map(len, lines)) <= width and headline in " ".join(" ".join(lines).split())


def test_warnings_fold_into_one_line_over_a_chart_and_their_number_and_key_are_shown():
    warnings = tuple(notice(index) for index in range(5))
    lines = shown(Page("", "Verdict.", blocks=(CHART,), warnings=warnings))
    assert lines[1].startswith("! Warning 0") and lines[1].endswith("(! shows all 5)")
    assert len(lines) == 22
    alone = shown(Page("", "Verdict.", blocks=(CHART,), warnings=warnings[:1]))
    assert alone[1].startswith("! Warning 0") and alone[1].endswith("(! explains)")
    no_chart = shown(Page("", "Verdict.", warnings=warnings))
    assert no_chart[2].startswith("! Warning 1") and no_chart[2].endswith("(! shows all 5)")


def page_of_table_and_chart(columns):
    table = numbers_table([Column(f"c{i}", f"c{i}") for i in range(columns)])
    table = replace(table, rows=table.rows * 6, notes=("A note, which wraps at the width of the table.",))
    return Page(
        "", "Verdict. " * 12, blocks=(table, CHART, Paragraph("Basis. " * 15)), settings_line="n = 50"
    )


def test_a_narrow_table_stands_beside_its_chart_if_that_leaves_the_chart_room():
    lines = shown(page_of_table_and_chart(4), height=21)
    assert len(lines) == 21 and max(map(len, lines)) <= 78
    assert sum("1003.25" in line and ("│" in line or "┤" in line) for line in lines) == 6
    assert sum("│" in line or "┤" in line for line in lines) >= 10
    assert lines[-1].startswith("Basis.")


@pytest.mark.parametrize(("columns", "height"), [(4, 38), (7, 21), (4, 14)])
def test_a_table_stays_above_if_there_is_room_or_it_is_wide_or_the_page_scrolls_anyway(columns, height):
    lines = shown(page_of_table_and_chart(columns), height=height)
    assert not any("1003.25" in line and ("│" in line or "┤" in line) for line in lines)


@given(st.integers(0, 30))
@settings(max_examples=15)
def test_a_chart_keeps_twelve_rows_however_much_text_there_is(paragraphs):
    text = (Paragraph("Text."),) * paragraphs
    with_chart, without = (shown(Page("", "Verdict.", blocks=text + more)) for more in ((CHART,), ()))
    assert len([line for line in with_chart[len(without) :] if line]) >= 12
