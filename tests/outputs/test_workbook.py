"""Workbooks, read back with another library than the one that wrote them."""

import csv
import io
import shlex
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import rainbow_tui
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.analyses.declaration import AnalysisSpec
from tests.commands import rainbow, rainbow_json

ANALYSES = [name for name in CATALOGUE if isinstance(load_spec(name), AnalysisSpec)]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_number(text):
    try:
        return approx(float(text), rel=1e-14)
    except ValueError:
        return text or None


@pytest.mark.slow
@pytest.mark.parametrize("name", ANALYSES)
def test_every_analysis_has_its_table_notices_and_command(name):
    words = shlex.split(load_spec(name).example)[1:]
    heading, *rows = csv.reader(io.StringIO(rainbow(*words, "--format", "csv", "--workbook", "out.xlsx").out))
    book = openpyxl.load_workbook("out.xlsx")
    first_heading, *first_rows = book.worksheets[0].values
    assert all(ours.startswith(theirs) for ours, theirs in zip(first_heading, heading, strict=True))
    assert [list(row) for row in first_rows] == [list(map(as_number, row)) for row in rows]
    about = list(book["About"].values)
    again = rainbow_json(*shlex.split(dict(about)["Command"])[1:])
    assert again["warnings"] == [text for label, text in about if label in ("Grave", "Caution", "Info")]
    assert again == rainbow_json(*words) | {"notes": again["notes"]}
    assert [label for label, _ in about].count("Sheet") == len(book.worksheets) - 1


def test_each_table_has_a_sheet_with_units_in_its_headings():
    result = rainbow_tui.idf("uccle", ratio=0.4, durations="1h,1d", return_periods=[10])
    result.write_workbook("idf.xlsx")
    book = openpyxl.load_workbook("idf.xlsx")
    assert len(book.worksheets) == len(result.tables) + 1 and len(dict(book["About"].values)["SHA-256"]) == 64
    assert next(book["Intensity (mm per h)"].values) == ("Duration (minutes)", "10-yr (mm/h)")
    assert "Lower depth 95 % (mm)" in next(book.worksheets[0].values)
    depth = book["Depth (mm)"]["B2"]
    assert depth.value == approx(result["rows"][0]["depth"], rel=1e-14) and depth.number_format == "0"


def test_the_text_of_a_user_stays_text(data):
    names = {"Airfield": "=1+1", "Bridge": "http://example.org", "College": "@SUM(A1)", "Dam": "{=A1}"}
    text = (data / "synthetic-region.csv").read_text()
    for old, new in names.items():
        text = text.replace(f"{old} (mm)", new)
    Path("=stations.csv").write_text(text.replace(" (mm)", ""))
    assert (
        rainbow(
            "region", "=stations.csv", "--unit", "[a]:*?/", "--resamples", 100, "--workbook", "out.xlsx"
        ).status
        == 0
    )
    cells = [cell for sheet in openpyxl.load_workbook("out.xlsx") for row in sheet for cell in row]
    assert set(names.values()) <= {cell.value for cell in cells}
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_a_workbook_replaces_no_input_and_has_its_own_extension():
    assert rainbow("series", "uccle", "-o", "uccle.xlsx").status == 0
    before = Path("uccle.xlsx").read_bytes()
    refused = rainbow("series", "uccle.xlsx", "--sheet", "Yearly values", "--workbook", "uccle.xlsx")
    assert "is the file being read" in refused.err and Path("uccle.xlsx").read_bytes() == before
    assert "End the name in .xlsx" in rainbow("series", "uccle", "--workbook", "uccle.xls").err
    assert "Cannot write" in rainbow("series", "uccle", "--workbook", "absent/uccle.xlsx").err
