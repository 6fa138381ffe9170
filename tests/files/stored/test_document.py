import errno
import os
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Model, Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.stored.document import ChangedOnDiskError, Document, open_dta, save_document
from rainbow_tui.files.stored.housekeeping import FileType, delete_file, list_folder, rename_file

SERIES = Series(1990, (10, None, 30.5), "A synthetic series with a long description", "mm")
SETTINGS = Settings(Selection(exclude=(1990,), nil=5.0), Model("gamma", constant=1.0))
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and file modes")


@pytest.fixture
def saved(tmp_path):
    return save_document(Document(SERIES, SETTINGS), tmp_path / "a.DTA")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def edit(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


@given(st.text(), st.text(), st.sampled_from([None, "off", 0.0, -2.5, 1e-7]), st.floats(-1e9, 1e9))
def test_round_trip(tmp_path, description, unit, nil, constant):
    series = replace(SERIES, description=description, unit=unit, notes=(unit,))
    settings = Settings(Selection(nil=nil), Model(constant=constant))
    saved = save_document(Document(series, settings), tmp_path / "a.DTA")
    assert open_dta(saved.path) == saved
    assert (saved.series, saved.settings) == (series, settings)


def test_opening_never_writes_and_the_header_alone_gives_nil_and_constant(saved, tmp_path):
    (tmp_path / "a.DTA.toml").unlink()
    before = contents(tmp_path)
    assert open_dta(saved.path).settings == Settings(Selection(nil=5), Model(constant=1))
    assert contents(tmp_path) == before


def test_a_header_changed_by_the_original_wins_and_says_so_once(saved):
    edit(saved.path, b"1 0 3 1 0 1.0 5.0", b"2 0 3 1 0 1.0 12.0")
    document = open_dta(saved.path)
    assert document.settings == replace(SETTINGS, selection=Selection(exclude=(1990,), nil=12))
    assert "nil value in the header from 5 to 12" in document.series.warnings[0]
    save_document(document, saved.path)
    assert b" 2 0 3 1 0 1.0 12.0\r\n" in saved.path.read_bytes()
    assert open_dta(saved.path).series.warnings == ()


def test_a_sidecar_changed_by_hand_wins(saved, tmp_path):
    edit(tmp_path / "a.DTA.toml", b"nil = 5.0", b"nil = 7")
    assert open_dta(saved.path).settings.selection.nil == 7


def test_a_new_description_or_new_values_keep_the_settings_but_both_do_not(saved):
    edit(saved.path, b"A synthetic", b"B synthetic")
    document = open_dta(saved.path)
    assert (document.series.description, document.settings) == ("B synthetic series with a lo", SETTINGS)
    edit(saved.path, b"30.5", b"31.5")
    document = open_dta(saved.path)
    assert (document.series.unit, document.settings.selection.exclude) == ("", ())
    assert "another description and other values" in document.series.warnings[0]
    edit(saved.path, b"B synthetic", b"A synthetic")
    document = open_dta(saved.path)
    assert document.settings == SETTINGS and "values differ" in document.series.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (b"version = 1", b"version = 4", "newer release"),
        (b"version = 1", b"", "lacks the line"),
        (b"[model]", b"[model", "line"),
        (b"nil = 5.0", b'nil = "five"', "nil cannot be 'five'"),
        (b"nil = 5.0", b"nill = 5.0", "'nill' is not a known key"),
        (b"confidence = 95.0", b"confidence = nan", "confidence must lie"),
        (b"seed = 1996", b"seed = true", "seed cannot be True"),
        pytest.param(b"[model]", b"#" * 1_000_000, "at most 1 MB", id="huge"),
    ],
)
def test_an_unusable_sidecar_is_one_warning_and_is_kept_on_saving(saved, tmp_path, old, new, reason):
    edit(tmp_path / "a.DTA.toml", old, new)
    unusable = (tmp_path / "a.DTA.toml").read_bytes()
    document = open_dta(saved.path)
    (warning,) = document.series.warnings
    assert "a.DTA.toml" in warning and reason in warning
    assert document.series.values == SERIES.values
    assert "a.DTA.toml.1.bak" in save_document(document, saved.path).series.notes[-1]
    assert (tmp_path / "a.DTA.toml.1.bak").read_bytes() == unusable
    assert open_dta(saved.path).remarks == ()


@given(st.integers(0, 500), st.binary(max_size=10))
def test_no_sidecar_stops_the_values_from_opening(tmp_path, start, noise):
    path = save_document(Document(SERIES, SETTINGS), tmp_path / "a.DTA").path
    data = (tmp_path / "a.DTA.toml").read_bytes()
    (tmp_path / "a.DTA.toml").write_bytes(data[:start] + noise + data[start + 3 :])
    assert open_dta(path).series.values == SERIES.values


def test_files_that_differ_by_the_case_of_the_extension_do_not_share_settings(saved, tmp_path):
    if (tmp_path / "a.dta").exists():
        pytest.skip("this file system ignores case")
    save_document(Document(replace(SERIES, unit="in")), tmp_path / "a.dta")
    assert [open_dta(tmp_path / name).series.unit for name in ("a.DTA", "a.dta")] == ["mm", "in"]
    delete_file(tmp_path / "a.dta")
    saved.path.rename(tmp_path / "a.dta")
    assert open_dta(tmp_path / "a.dta").settings == SETTINGS


def test_saving_does_not_undo_a_change_made_elsewhere(saved):
    edit(saved.path, b"30.5", b"31.5")
    with pytest.raises(ChangedOnDiskError):
        save_document(saved, saved.path)
    assert b"31.5" in saved.path.read_bytes()
    assert open_dta(save_document(saved, saved.path, force=True).path).series == SERIES


def test_a_disk_that_fills_at_the_sidecar_leaves_both_files_as_they_were(saved, tmp_path, monkeypatch):
    before, synced = contents(tmp_path), []

    def fill_up(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    with pytest.raises(RainbowError, match=r"a\.DTA\.toml: no space left"):
        save_document(replace(saved, series=Series(1, (1,))), saved.path)
    assert contents(tmp_path) == before


@posix
def test_a_link_is_written_through_and_the_mode_is_kept(saved, tmp_path):
    saved.path.chmod(0o640)
    link = tmp_path / "link.DTA"
    link.symlink_to(saved.path)
    save_document(replace(open_dta(link), series=replace(SERIES, values=(1,))), link)
    assert link.is_symlink() and saved.path.stat().st_mode & 0o777 == 0o640
    assert (open_dta(saved.path).series.values, open_dta(saved.path).settings) == ((1,), SETTINGS)
    delete_file(link)
    assert sorted(contents(tmp_path)) == ["a.DTA", "a.DTA.toml"]


@posix
def test_a_pipe_or_a_loop_of_links_is_a_message(tmp_path):
    os.mkfifo(tmp_path / "pipe.DTA")
    (tmp_path / "loop.DTA").symlink_to("loop.DTA")
    for name in ("pipe.DTA", "loop.DTA"):
        with pytest.raises(RainbowError, match=name):
            open_dta(tmp_path / name)


def test_a_write_protected_file_is_left_alone(saved):
    saved.path.chmod(0o444)
    assert saved.read_only
    for attempt in (lambda: save_document(saved, saved.path), lambda: delete_file(saved.path)):
        with pytest.raises(RainbowError, match="write-protected"):
            attempt()


@pytest.mark.parametrize("name", ["absent/a.txt", ".", "a\x00b", "x" * 300])
def test_an_impossible_place_is_a_message(tmp_path, name):
    with pytest.raises(RainbowError, match="Cannot write"):
        write_atomic(tmp_path / name, "text")
    assert contents(tmp_path) == {}


def test_the_sidecar_follows_a_rename_which_replaces_nothing(saved, tmp_path):
    (tmp_path / "taken.DTA").write_text("other")
    (tmp_path / "stale.DTA.toml").write_text("other")
    for name in ("taken.DTA", "stale.DTA"):
        with pytest.raises(RainbowError, match="exists already"):
            rename_file(saved.path, tmp_path / name)
    rename_file(saved.path, tmp_path / "b.DTA")
    assert open_dta(tmp_path / "b.DTA").settings == SETTINGS
    delete_file(tmp_path / "b.DTA")
    assert sorted(contents(tmp_path)) == ["stale.DTA.toml", "taken.DTA"]


def test_a_listing_has_folders_then_dta_files_then_tables(tmp_path):
    for name in ("s10.DTA", "S2.dta", "S2.dta.toml", "a.csv", "a.pdf", ".hidden.DTA"):
        (tmp_path / name).touch()
    (tmp_path / "z").mkdir()
    assert [(entry.name, entry.kind) for entry in list_folder(tmp_path)] == [
        ("z", FileType.FOLDER),
        ("S2.dta", FileType.DTA),
        ("s10.DTA", FileType.DTA),
        ("a.csv", FileType.TABLE),
        ("a.pdf", FileType.OTHER),
    ]
