"""Workbooks, limits, progress, and any bytes at all."""

import contextlib
import gzip
import io
import pickle
import runpy
import zipfile
from datetime import date, datetime, timedelta
from itertools import chain

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.errors import CancelledError, RainbowError
from rainbow_tui.files.cells import archives
from rainbow_tui.files.importing.load import import_series, load_file
from rainbow_tui.files.read_options import MAX_FILE_BYTES, MAX_ROWS
from tests.files.services.test_services import FILES
from tests.files.tables.test_tables import DATED_FILES, HOURLY_FILES, YEARLY_FILES
from tests.imports import imported, question, read

TABLE = [["Year", "Flow"], [1971, 987], [1972, 1.234], [1973, "12,5"]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_number_in_a_sheet_is_never_ambiguous():
    assert imported(workbook(Data=TABLE)).values == (987, 1.234, 12.5)


def test_ods(tmp_path):
    pd.DataFrame(TABLE[1:3], columns=TABLE[0]).to_excel(
        tmp_path / "t.ods", startrow=3, startcol=2, index=False
    )
    assert import_series(tmp_path / "t.ods")[0].observed == [(1971, 987), (1972, 1.234)]


def test_a_sheet_of_notes_is_passed_over_but_two_tables_are_a_question():
    assert imported(workbook(Notes=[["Station", 12], ["By", "DMN"]], Empty=[], Data=TABLE)).first_year == 1971
    two = workbook(Kano=TABLE, Sokoto=[TABLE[0], [1961, 1], [1962, 2], [1963, 5]])
    assert question(two).choices == ("Kano", "Sokoto")
    assert imported(two, sheet="sokoto").first_year == 1961


def test_dates_and_times_in_a_sheet():
    times = [datetime(2001, 1, 1) + timedelta(hours=n) for n in range(48)]
    together = [["When", "Rain"], *([time, n] for n, time in enumerate(times))]
    apart = [["Date", "Time", "Rain"], *([time.date(), time.time(), n] for n, time in enumerate(times))]
    for rows in (together, apart):
        assert read(workbook(Data=rows)).values.tolist() == list(range(48))


def test_text_that_a_spreadsheet_left_in_one_column():
    assert imported(workbook(Data=[["Year;Rain"], ["1971;12,5"], ["1972;14"]])).values == (12.5, 14)


def test_limits(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(RainbowError, match="limit of 1,000,000,000 bytes"):
        import_series(tmp_path / "huge.csv")
    with pytest.raises(RainbowError, match="limit of 15,000,000 rows"):
        imported(b"1\n" * (MAX_ROWS + 1))
    with pytest.raises(RainbowError, match="limit of 20,000 columns"):
        imported(b"1;" * 30_000)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(RainbowError, match="cells in a sheet"):
        import_series(tmp_path / "far.xlsx")
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 1_000)
    for packed in (workbook(Data=TABLE), gzip.compress(b"1\n" * 501), zipped(data="1\n" * 501)):
        with pytest.raises(RainbowError, match="1,000 bytes when unpacked"):
            imported(packed)


def test_cells_repeated_over_an_ods_sheet_are_refused():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="9000">'
            '<table:table-cell table:number-columns-repeated="9000" office:value="1"/>',
        )
    with pytest.raises(RainbowError, match="cells in a sheet"):
        imported(content.getvalue())


def zipped(**files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_packed_copies_read_as_the_file_does():
    table, other = "Year,Rain\n1971,5\n1972,6\n1973,7\n", "Year,Rain\n1971,8\n1972,9\n1973,9\n"
    assert imported(gzip.compress(table.encode())).values == (5, 6, 7)
    assert imported(zipped(note="Sent in 2004", data=table)).values == (5, 6, 7)
    assert question(zipped(a=table, b=other)).choices == ("a", "b")
    assert imported(zipped(a=table, b=other), sheet="b").values == (8, 9, 9)
    with pytest.raises(RainbowError, match="Unpack it"):
        imported(zipped(inner=workbook(Data=TABLE)))


@pytest.mark.slow
def test_a_record_of_several_blocks_reports_progress_and_can_be_cancelled():
    times = pd.date_range("2001", "2003-12-31 23:55", freq="5min").to_numpy("M8[m]").astype(str)
    content = (
        "time,rain\n" + "".join(f"{time},{n % 4 / 16}\n" for n, time in enumerate(times.tolist()))
    ).encode()
    seen = []
    series, _ = import_series("t.csv", progress=seen.append, content=content)
    assert series.values == (365 * 288 * 0.75 / 8,) * 3
    assert len(seen) > 5 and seen == sorted(seen) and 0 < seen[0] < seen[-1] <= 1

    def cancel(fraction):
        raise CancelledError

    with pytest.raises(CancelledError):
        import_series("t.csv", progress=cancel, content=content)


def test_the_sample_is_labelled_and_comes_from_its_script(data):
    sample = data / "synthetic-daily.csv"
    script = runpy.run_path(str(data.parent / "scripts" / "make_synthetic_sample.py"))
    assert sample.read_text() == script["sample_text"]()
    series, source = import_series(sample)
    assert "synthetic" in series.description
    assert (series.missing_years, series.unit) == ([2003], "mm")
    assert load_file(sample).columns_of("evaporation") == ("ET0 (mm)",)
    assert pickle.loads(pickle.dumps(source)).record.values.size == (date(2021, 1, 1) - date(1991, 1, 1)).days


SEEDS = [
    text[:700].encode()
    for text in (
        *YEARLY_FILES.values(),
        *DATED_FILES.values(),
        *HOURLY_FILES.values(),
        *chain(*FILES.values()),
    )
]
PIECES = st.binary(max_size=3) | st.sampled_from([b",", b"\n", b'"', b" ", b"0", b"99999", b"-", b"\t", b";"])


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.sampled_from(SEEDS) | st.binary(),
    st.lists(st.tuples(st.integers(0, 700), st.integers(0, 9), PIECES), max_size=5),
)
def test_any_bytes_give_a_series_or_a_clear_error(content, edits):
    for at, length, piece in edits:
        at %= len(content) + 1
        content = content[:at] + piece + content[at + length :]
    with contextlib.suppress(RainbowError):
        assert imported(content).notes[0].startswith("Read from t.csv")


@given(
    st.dictionaries(
        st.integers(1900, 1960), st.integers(0, 99_999).map(lambda n: n / 100), min_size=3, max_size=30
    ),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", "."), (" ", "."), ("|", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n"]),
)
def test_a_yearly_table_survives_any_way_of_saving(values, marks, encoding, line_end):
    separator, decimal = marks
    rows = [
        ("Année", "Débit"),
        *((str(year), f"{value}".replace(".", decimal)) for year, value in values.items()),
    ]
    content = line_end.join(separator.join(row) for row in rows).encode(encoding)
    assert dict(imported(content, keep_flagged=True).observed) == values
