import io
import shutil
import statistics

import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.files.disk import samples
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import open_dta, save_document
from rainbow_tui.files.stored.housekeeping import delete_file, rename_file
from rainbow_tui.inputs.opening import open_file


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pipe(monkeypatch, content):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))


# Annex 1 of Raes (2004). It prints 38.1 for Uccle, whose listed values average 38.04.
@pytest.mark.parametrize(
    ("name", "n", "mean", "sd"),
    [
        ("bombay-total", 33, "2063", "453.2"),
        ("bombay-september", 35, "295", "206.0"),
        ("bombay-october", 37, "62", "63.6"),
        ("uccle", 50, "38.04", "12.92"),
    ],
)
def test_the_samples_have_the_published_statistics_and_the_default_settings(name, n, mean, sd):
    document = open_file(name)
    values = [value for _, value in document.series.observed]
    assert len(values) == n
    for ours, printed in ((statistics.fmean(values), mean), (statistics.stdev(values), sd)):
        assert round(ours, len(printed.partition(".")[2])) == float(printed)
    assert (document.settings, document.series.unit) == (Settings(), "mm")
    assert document.series.statistic == (None if name == "uccle" else "total")
    assert open_file(name, derivation=Derivation("mean")).series.statistic == "mean"


@pytest.mark.parametrize("name", ["nile", "nile.DTA", "Nile.dta"])
def test_a_sample_is_found_by_name_and_says_so(name):
    series = open_file(name).series
    assert (series.first_year, series.last_year, series.unit, series.warnings) == (1871, 1970, "10^8 m3", ())
    assert series.notes[-1] == f"There is no file {name} here: this is the sample nile.DTA."


def test_a_sample_never_passes_for_a_file_of_the_user(tmp_path):
    (tmp_path / "nile.DTA").write_text("Synthetic\n2000\n2001\n1\n2\n")
    assert open_file("nile.DTA").series.values == (1, 2)
    assert open_file("nile").series.warnings == ("This is a sample, not your nile.DTA.",)
    with pytest.raises(RainbowError, match="no such file"):
        open_file("elsewhere/nile.DTA")


def test_samples_are_read_only(data, tmp_path, monkeypatch):
    copy = shutil.copytree(data, tmp_path.resolve() / "samples")
    monkeypatch.setattr(samples, "samples_folder", lambda: copy)
    document = open_file("nile")
    assert document.read_only
    for attempt in (
        lambda: save_document(document, document.path),
        lambda: rename_file(document.path, tmp_path / "moved.DTA"),
        lambda: delete_file(document.path),
    ):
        with pytest.raises(RainbowError, match="read-only"):
            attempt()
    mine = open_dta(save_document(document, tmp_path / "mine.DTA").path)
    assert not mine.read_only and mine.series == open_dta(document.path).series


def test_a_dta_file_is_known_by_content_on_disk_and_on_standard_input(data, tmp_path, monkeypatch):
    content = (data / "uccle.DTA").read_bytes()
    (tmp_path / "uccle.txt").write_bytes(content)
    pipe(monkeypatch, content)
    expected = open_file("uccle").series.observed
    assert open_file("uccle.txt").series.observed == open_file("-").series.observed == expected


def test_a_table_on_standard_input_goes_to_the_importer(monkeypatch):
    pipe(monkeypatch, b"year,rain\n2000,5\n2001,7\n2002,6\n")
    document = open_file("-")
    assert (document.series.observed, document.path) == ([(2000, 5), (2001, 7), (2002, 6)], None)


def test_standard_input_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("rainbow_tui.inputs.opening.MAX_FILE_BYTES", 2_000_000)
    pipe(monkeypatch, b"1\n" * 1_000_001)
    with pytest.raises(RainbowError, match="limit of 2 MB"):
        open_file("-")


def test_options_that_describe_the_values_apply():
    series = open_file("uccle", ReadOptions(unit="in", missing=("23.9",)), Derivation("max")).series
    assert (series.unit, series.statistic, series.missing_years) == ("in", "max", [1934, 1967])
    assert "not converted" in series.warnings[0]


@pytest.mark.parametrize(
    ("reading", "derivation", "flag"),
    [
        (ReadOptions(column="rain"), Derivation(), "--column"),
        (ReadOptions(), Derivation(months=(6, 7)), "--months"),
        (ReadOptions(), Derivation(year_start=10), "--year-start"),
        (ReadOptions(), Derivation(duration=1440), "--duration"),
    ],
)
def test_options_that_need_a_dated_record_are_refused(reading, derivation, flag):
    with pytest.raises(RainbowError, match=f"{flag} cannot apply to uccle.DTA"):
        open_file("uccle", reading, derivation)


def test_saved_maxima_cannot_become_totals(tmp_path):
    save_document(open_file("uccle", derivation=Derivation("max")), tmp_path / "maxima.DTA")
    with pytest.raises(RainbowError, match="holds each year's max"):
        open_file("maxima.DTA", derivation=Derivation("total"))
