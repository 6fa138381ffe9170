"""Synthetic files, each of a kind that was once misread or refused."""

from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.files.importing.load import import_series
from rainbow_tui.files.read_options import ReadOptions
from tests.files.importing.test_load import workbook
from tests.imports import read


def opened(name, statistic=None, **reading):
    path = next((Path(__file__).parent / "synthetic").glob(f"{name}.*"))
    return import_series(path, ReadOptions(**reading), Derivation(statistic))[0]


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("flow_minus_one", {"statistic": "min", "missing": ("-1",)}, {2001: 5.2, 2002: None}),
        ("flow_minus_one", {"statistic": "min", "real": ("-1",)}, {2001: -1}),
        ("funceme_999", {}, {2002: 733.4, 2003: None}),
        ("pagasa_trace", {"trace": ("-1",)}, {2001: 1336.1}),
        ("emi_name_disjoint", {"station": "Beta"}, {2003: 1503.7}),
        ("emi_name_overlap", {"station": "Beta"}, {2002: 1221.2}),
        ("same_name_two_codes", {"station": "2000002"}, {1999: 992.8}),
        ("two_tables_side_by_side", {"column": "Jumlah Tahunan"}, {2002: 1890}),
        ("two_tables_side_by_side", {"column": "15"}, {2002: 1890}),
        ("two_tables_side_by_side", {"column": "Max Tahunan"}, {2002: 83}),
        ("quantity_in_a_column", {"column": "Valor"}, {2001: 3549}),
        ("quantity_in_a_column", {}, {2001: 3549}),
        ("x-errors", {"absent": "dry"}, {2001: 402, 2002: None}),
        ("wrapped_rows", {}, {1932: 1543, 1973: 1524}),
        ("indonesia_year_sheets", {"sheet": "10"}, {2010: 799.8}),
        ("indonesia_year_sheets", {}, {2010: 799.8}),
        ("year_in_january_cell", {"statistic": "max"}, {1981: 25.57}),
        ("bmd_bad_cells", {"missing": ("unreadable",)}, {2001: 966, 2002: None}),
    ],
)
def test_the_right_values(name, options, expected):
    series = opened(name, **options)
    assert {year: series.values[series.years.index(year)] for year in expected} == expected


@pytest.mark.parametrize(
    ("name", "option", "choices", "words"),
    [
        ("flow_minus_one", "missing", ("-1",), "96 times, first on line 121"),
        ("pagasa_trace", "missing", ("-1",), "--missing=-1.*--trace=-1.*--real=-1"),
        ("emi_name_disjoint", "station", ("Alpha", "Beta", "all"), "--station all"),
        ("emi_name_overlap", "station", ("Alpha", "Beta"), "2 stations"),
        ("bmd_bad_cells", "missing", ("unreadable",), "'12 1' on line 19.*'140 1' on line 20"),
    ],
)
def test_the_right_question(name, option, choices, words):
    with pytest.raises(AmbiguousInputError, match=words) as asked:
        opened(name)
    assert (asked.value.option, asked.value.choices) == (option, choices)


HOURS = [datetime(2001, 1, 1) + timedelta(hours=n) for n in range(72)]


def test_times_that_drift_to_just_before_the_hour():
    rows = [[hour - timedelta(milliseconds=4 * (n > 20)), n] for n, hour in enumerate(HOURS)]
    record = read(workbook(Data=[["Time", "Rain (mm)"], *rows]))
    assert (record.format_time_at(0), record.values.tolist()) == ("2001-01-01 00:00", list(range(72)))


def test_the_last_second_of_each_day_stays_in_that_day():
    record = read("Time,Flow\n" + "".join(f"2001-01-0{day} 23:59:59,{day}\n" for day in range(1, 9)))
    assert record.span == "2001-01-01 to 2001-01-08"


def test_hour_24_as_a_spreadsheet_keeps_it():
    ends = [*map(time, range(1, 24)), date(1900, 1, 1)]
    rows = [[hour.date(), ends[hour.hour], n] for n, hour in enumerate(HOURS)]
    record = read(workbook(Data=[["Date", "Time", "Rain (mm)"], *rows]))
    assert (record.format_time_at(0), record.values.tolist()) == ("2001-01-01 00:00", list(range(72)))
