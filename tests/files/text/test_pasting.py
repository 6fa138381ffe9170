import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.files.text.pasting import parse_paste


@pytest.mark.parametrize(
    "text",
    [
        "2119\n\n21.5\n",
        "2119\r\n-999\r\n21,5\r\n\r\n",
        "2119\rNA\r21.5",
        "Rain (mm)\n2119\n-\n21.5",
        "Q m3/s\n2,119\n\n21.5",
        "2.119,0\n- 999\n21,5",
        "2\xa0119\n\n21,5",
        "2 119\n\n21,5",
        "2119\n\n21.5\nAverage\n",
        "2119\t\t21.5\n",
        "Rain\t2119\t\t21,5",
        "2119;;21,5",
        "2119 -999 21,5",
        "2119, NA, 21.5",
        "2119,,21.5",
        "Uccle\t2119\nUccle\t\nUccle\t21.5",
    ],
)
def test_a_column_or_a_row(text):
    pasted = parse_paste(text)
    assert (pasted.values, pasted.years) == ((2119, None, 21.5), ())


@pytest.mark.parametrize(
    "text",
    [
        "1990\t2119\n1991\t\n1993\t21.5\n",
        "Station 12\n\nYear\tRain\n1990\t2119\n1991\t-999\n\n1993\t21,5\nMean\t1070\n",
        "1993;21,5\n1990;2119\n1991;",
        "year,rain\n1990,2119\n1991,\n1993,21.5",
        '1990,2119\n1991,\n1993,"21,5"',
        "Year  Rain\n  1990  2119\n  1991\n  1993  21,5",
        "1990 2119\n1991 NA\n1993 21.5",
        "Year\t1990\t1991\t1993\nRain\t2119\t\t21.5",
        "Uccle\t1990\t2119\nUccle\t1991\t\nUccle\t1993\t21.5",
    ],
)
def test_years_with_their_values(text):
    pasted = parse_paste(text)
    assert dict(zip(pasted.years, pasted.values, strict=True)) == {1990: 2119, 1991: None, 1993: 21.5}


def test_a_blank_first_cell_keeps_its_year_and_skipped_lines_are_named():
    assert parse_paste("\n5\n6").values == (None, 5, 6)
    pasted = parse_paste("Rain\n\n5\n6\nTotal")
    assert (pasted.values, pasted.skipped) == ((None, 5, 6), ("Rain", "Total"))


def test_values_that_look_like_years_are_values():
    assert parse_paste("2119,5\n2205,1\n1964,0").values == (2119.5, 2205.1, 1964)
    assert parse_paste("2119\t2205\t2029").values == (2119, 2205, 2029)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1,234\n987", [(1.234, 987), (1234, 987)]),
        ("2.119\n960", [(2.119, 960), (2119, 960)]),
        ("1990,21\n1991,35", [(21, 35), (1990.21, 1991.35)]),
        ("120,135,140", [(120, 135, 140), (120135140,)]),
        ("1 234", [(1, 234), (1234,)]),
        ("Year\tSep\tOct\n1990\t1\t2\n1991\t3\t4", [(1, 3), (2, 4)]),
        ("2119\t97\n1540\t270", [(2119, 1540), (97, 270)]),
    ],
)
def test_what_can_be_read_in_two_ways_is_a_question(text, readings):
    with pytest.raises(AmbiguousInputError) as asked:
        parse_paste(text)
    answers = [{asked.value.option: index} for index in range(len(asked.value.choices))]
    assert sorted(parse_paste(text, answer).values for answer in answers) == sorted(readings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n2o\n3", "'2o', is not a number"),
        ("12o\n3", "'12o', is not a number"),
        ("1\ntrace\n3", "'trace', is not a number"),
        ("1990\t1o\n1991\t2", "'1o', is not a number"),
        ("1990\t1\n1990\t2", "1990 appears twice"),
        ("T\n1\n2", "'T', is not a number"),
        ("1990\t1 mm\n1991\t2 mm", "'1 mm', is not a number"),
        ("words", "no number"),
        pytest.param("1\n" * 10_001, "limit is 10,000", id="long"),
        pytest.param("1\t" * 25_001, "25,000 cells", id="wide"),
        pytest.param("1" * 500_001, "limited to", id="huge"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(RainbowError, match=message):
        parse_paste(text)


@given(st.lists(st.floats(-900, 1e9).map(lambda v: round(v, 2)), min_size=1), st.sampled_from(".,"))
def test_a_copied_table_comes_back(values, mark):
    rows = [f"{1950 + index}\t{value}".replace(".", mark) for index, value in enumerate(values)]
    pasted = parse_paste("\r\n".join(["Year\tRain", *rows]))
    assert (pasted.values, pasted.years[0]) == (tuple(values), 1950)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(["1990", "1991", "5", "234", "x", *'\t\n\n ,.;-"²'])).map("".join))
def test_any_text_gives_values_or_a_clear_error(text):
    try:
        assert parse_paste(text, dict.fromkeys(["decimal", "column", "commas", "spaces"], 0)).values
    except RainbowError as error:
        assert str(error).endswith(".")
