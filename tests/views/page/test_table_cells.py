"""A cell stands under its own column, whatever the other rows hold."""

import pytest

from rainbow_tui.views.output.csv_text import export_rows, table_to_csv
from rainbow_tui.views.page.blocks import Cell, Column, Table
from rainbow_tui.views.page.numbers import p_phrase
from rainbow_tui.views.page.tables import table_of


def row(ids):
    return {Column(id, id.upper()): Cell(id) for id in ids}


@pytest.mark.parametrize(
    ("rows", "lines"),
    [
        (["az", "abcz"], ["A,B,C,Z", "a,,,z", "a,b,c,z"]),
        (["abz", "acz"], ["A,B,C,Z", "a,b,,z", "a,,c,z"]),
        (["b", "abc"], ["A,B,C", ",b,", "a,b,c"]),
        (["ab", "ba"], ["A,B", "a,b", "a,b"]),
    ],
)
def test_rows_with_different_columns_are_merged(rows, lines):
    assert table_to_csv(table_of("t", "T", [row(ids) for ids in rows])).splitlines() == lines


def test_a_column_is_known_by_its_id_and_not_by_its_title():
    first = {Column("a", "Same"): Cell("1"), Column("b", "Same"): Cell("2")}
    table = table_of("t", "T", [first, {Column("b", "Other"): Cell("3")}])
    assert [[cell.text for cell in cells] for cells in table.rows] == [["1", "2"], ["-", "3"]]
    assert export_rows(table) == [["1", "2"], [None, "3"]]


def test_a_table_that_would_misplace_a_cell_or_has_no_name_cannot_be_built():
    a, b = row("ab")
    with pytest.raises(ValueError, match="one cell for each column"):
        Table("t", "T", (a, b), ((Cell("1"),),))
    with pytest.raises(ValueError, match="same id"):
        Table("t", "T", (a, a), ())
    with pytest.raises(ValueError, match="two cells"):
        table_of("t", "T", [{a: Cell("1"), Column("a", "Other"): Cell("2")}])
    with pytest.raises(ValueError, match="needs a title"):
        Table("t", "", (a,), ())


def test_a_p_value_reads_as_part_of_a_sentence():
    assert [p_phrase(p) for p in (0.0009, 0.001, 0.25)] == ["p < 0.001", "p = 0.001", "p = 0.250"]
