import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.options.typed import (
    parse_distinct_numbers,
    parse_typed_integer,
    parse_typed_number,
    parse_year_ranges,
)


@pytest.mark.parametrize("text", ["2 10 100", "2,10,100", "2, 10, 100,", "2;10 ;100 2"])
def test_a_list_is_read_however_it_is_parted(text):
    assert parse_distinct_numbers(text) == (2, 10, 100)


def test_a_decimal_comma_is_read_in_a_single_number():
    assert parse_typed_number("0,5") == 0.5
    assert parse_typed_number("1.234") == 1.234


def test_years_come_singly_or_in_runs():
    assert parse_year_ranges("1972, 1961 1980 - 1982") == (1961, 1972, 1980, 1981, 1982)
    assert parse_year_ranges("-9,-5--4,-1-0") == (-9, -5, -4, -1, 0)


@pytest.mark.parametrize(
    ("read", "text", "reason"),
    [
        (parse_typed_number, "1,234", "two ways"),
        (parse_typed_number, "nan", "not a number"),
        (parse_distinct_numbers, "2,5 10", "one number or two"),
        (parse_distinct_numbers, "2,5", "one number or two"),
        (parse_distinct_numbers, "1,000", "one number or two"),
        (parse_typed_integer, "1898.5", "whole number"),
        (parse_year_ranges, "1980-1970", "1980-1970 is not a year"),
        (parse_year_ranges, "1-99999999", "is not a year"),
    ],
)
def test_what_is_unclear_is_refused(read, text, reason):
    with pytest.raises(RainbowError, match=reason):
        read(text)


@given(st.lists(st.floats(1e-4, 1e6), unique=True))
def test_numbers_as_they_are_shown_read_back_exactly(numbers):
    assert parse_distinct_numbers(" ".join(map(repr, numbers))) == tuple(numbers)
