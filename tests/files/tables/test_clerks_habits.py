"""Habits met in public files, each on a few synthetic rows."""

import gzip
import io
import zipfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import Remedy, remedies_in
from rainbow_tui.files.cells.date_formats import detect_date_format
from rainbow_tui.files.importing.load import load_file
from rainbow_tui.files.read_options import ReadOptions
from tests.files.tables.test_hand_kept import by_year, text
from tests.files.tables.test_tables import ENGLISH
from tests.imports import imported, question, read

DAYS = [date(2001, 1, 1) + timedelta(n) for n in range(365)]
YEARS = range(1991, 1996)
XLS = Path(__file__).parents[1] / "importing" / "synthetic" / "errors.xls.gz"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("remark", ["cumulative rainfall", "Accumulated", "acumulado"])
def test_a_remark_marks_a_total_over_the_unread_days(remark, order):
    cells = {100: [30, ""], 200: ["", ""], 201: ["", ""], 202: [70, remark]}
    rows = [[day, *cells.get(n, [0, ""])] for n, day in enumerate(DAYS)]
    content = text([["Date", "Rain", "Notes"], *rows[::order]])
    assert by_year(content) == {2001: 100}
    assert by_year(content, Derivation("max")) == {2001: 30}
    assert by_year(content, Derivation("max", duration=3 * 1440)) == {2001: 70}


def test_a_remark_on_every_row_marks_nothing():
    rows = [[day, "" if n == 9 else n % 3, "accumulation"] for n, day in enumerate(DAYS[:40])]
    assert read(text([["Date", "Rain", "Notes"], *rows])).accumulations.total.size == 0


def test_values_that_stand_before_their_years():
    content = text([["A", "Year", "B", "Year"], *([y % 7 + 0.5, y, y - 1800, y + 3] for y in YEARS)])
    assert by_year(content, column="A") == {y: y % 7 + 0.5 for y in YEARS}
    assert by_year(content, column="B") == {y + 3: y - 1800 for y in YEARS}


def test_merged_months_and_years_to_the_right_of_the_day():
    rows = [[d.day % 2, d.day, d.month if d.day == 1 else "", "" if n else 2001] for n, d in enumerate(DAYS)]
    assert by_year(text([["Rain", "Day", "Month", "Year"], *rows])) == {2001: 186}


def test_gauges_told_apart_only_by_a_number_under_an_unknown_heading():
    gauges = [("Luisa", 207, 1), ("Luisa", 208, 2), ("Mangos", 701, 3)]
    rows = [[name, code, day, depth * (day.day == 1)] for day in DAYS for name, code, depth in gauges]
    content = text([["Farm", "PLUV", "Date", "Rain"], *rows])
    assert list(question(content).choices) == ["207", "208", "701"]
    assert by_year(content, station="208") == {2001: 24}


@pytest.mark.parametrize("halves", [("I", "II"), (1, 2), ("first", "second")])
def test_halves_of_a_month_are_no_stations(halves):
    rows = [[2001, month, half, month + n] for month in range(1, 13) for n, half in enumerate(halves)]
    content = text([["Year", "Month", "Half", "Rain"], *rows])
    asked = question(content)
    assert asked.option == "duplicates" and Remedy("duplicates", "sum") in remedies_in(str(asked))
    assert by_year(content, duplicates="sum") == {2001: 168}
    gap = imported(content.removesuffix("13\n") + "\n", duplicates="sum")
    assert "1 sum may be too low, as a row has no value: the first is 2001-12." in gap.warnings


def test_tables_of_maxima_and_of_totals_under_one_station():
    def table(title, times):
        return [[title], ["Year", *ENGLISH], *([y, *(times * m for m in range(1, 13))] for y in YEARS)]

    content = text([["Station : 22001"], *table("LLUVIA MÁXIMA 24 H.", 1), *table("LLUVIA TOTAL MENSUAL", 3)])
    asked = question(content)
    assert asked.option == "column"
    assert [by_year(content, column=name)[1991] for name in asked.choices] == [12, 234]


def test_two_runs_of_months_under_the_same_headings():
    rows = [[year, *range(11, 23), *range(1, 13)] for year in YEARS]
    content = text([["Year", *ENGLISH, *ENGLISH], *rows])
    assert [by_year(content, column=name)[1991] for name in question(content).choices] == [198, 78]


@pytest.mark.parametrize(("heading", "warned"), [("Caudal", True), ("Caudal máximo", False), ("Qmax", False)])
def test_monthly_flows_may_hold_no_peak(heading, warned):
    series = imported(text([["Date", heading], *([f"2001-{m:02}-01", 5 + m] for m in range(1, 13))]))
    assert any("far below a flood's peak" in warning for warning in series.warnings) == warned


def test_numbered_days_are_not_years():
    with pytest.raises(RainbowError, match="counted by 'Day', and it has no year"):
        imported(text([["Day", "Rain"], *([n, n % 7] for n in range(1, 32))]), column="Rain")


@pytest.mark.parametrize(
    ("heading", "quantity"), [("Qmax", "flow"), ("Qdisponible", "flow"), ("Quito", "rain")]
)
def test_q_before_a_word_for_flows(heading, quantity):
    rows = [[f"2001-{month:02}-01", 5 + month] for month in range(1, 13)]
    assert read(text([["Date", heading], *rows])).quantity == quantity


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#NAME?"])
def test_a_row_that_starts_with_an_error_is_no_comment(error, separator):
    rows = ["Rain Year", f"{error} 1990", *(f"{year - 1100} {year}" for year in YEARS)]
    series = imported("\n".join(rows).replace(" ", separator))
    assert (series.first_year, series.values[:2]) == (1990, (None, 891))
    with pytest.raises(RainbowError, match=r"On line 2, .* is not a year"):
        imported(f"Year,Rain\n{error},950\n1991,800\n1992,700\n1993,900\n")


def test_errors_in_xls_are_not_dry():
    """Its second sheet has an error that was typed, and one that a formula gives."""
    content = gzip.decompress(XLS.read_bytes())
    for sheet, values in (("Sound", [1.5, 0, 0]), ("Errors", [1.5, np.nan, np.nan])):
        record = load_file("t.xls", sheet, content=content).parse(ReadOptions(absent="dry")).content
        np.testing.assert_array_equal(record.values[:3], values)


@pytest.mark.parametrize("cell", ['"string" office:string-value=""', '"float" office:value="0"'])
def test_errors_in_ods_are_not_dry(cell):
    frame = pd.DataFrame({"Date": map(str, DAYS[:5]), "Rain": [1.5, 77.5, None, None, 2.5]})
    frame.to_excel(plain := io.BytesIO(), engine="odf", index=False, startrow=2, startcol=1)
    error = f'office:value-type={cell} calcext:value-type="error"'.encode()
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(
                name, source.read(name).replace(b'office:value-type="float" office:value="77.5"', error)
            )
    np.testing.assert_array_equal(read(changed.getvalue(), absent="dry").values[:5], [1.5, np.nan, 0, 0, 2.5])


@settings(max_examples=30)
@given(st.integers(15, 99), st.sampled_from(["", "-00", " jan"]))
def test_a_long_run_of_digits_is_no_date(length, rest):
    assert detect_date_format("0" * length + rest) is None and detect_date_format("0" * 44) is None
