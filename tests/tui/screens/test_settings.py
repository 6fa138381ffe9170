import shutil
from dataclasses import replace

import pytest

from rainbow_tui.engine.settings import Selection, Settings
from rainbow_tui.files.stored.document import open_dta
from rainbow_tui.files.stored.drafts import Draft, stored_drafts
from tests.tui.pilot import running


@pytest.fixture
def own_file(data, tmp_path):
    return shutil.copy(data / "bombay-october.DTA", tmp_path / "october.DTA")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.slow
async def test_an_outlier_is_only_suggested_until_the_user_excludes_it(data):
    async with running(data / "nile.DTA") as user:
        await user.press("s")
        assert "1913 (low)" in user.line_with("Outliers")
        assert "n = 100 · none excluded" in user.text
        await user.press("o", "enter")
        assert "n = 99 · excluded 1913" in user.text
        await user.press("o")
        assert "Take back 1913" in user.line_with("› Take")
        await user.press("enter")
        assert "n = 100 · none excluded" in user.text


async def test_period_nil_and_unit_apply_at_once_and_reset_undoes_the_selection(own_file):
    async with running(own_file) as user:
        await user.press("s", "p")
        await user.enter("1970 - 1979")
        await user.press("n")
        await user.enter("off")
        await user.press("u")
        await user.enter("Q [m3/s] [/x]")
        assert (
            "1970-1979 (of 1960-1996) · n = 10 · none excluded · nil off · unit Q [m3/s] [/x]" in user.words
        )
        await user.press("x", "y")
        assert "1960-1996 · n = 37" in user.text


@pytest.mark.slow
async def test_a_slip_is_refused_with_its_reason_and_the_text_is_kept(own_file):
    slips = [
        (0, "ten", "ten is not a number"),
        (2, "1872", "no value to exclude in 1872"),
        (3, "1990-1970", "starts in 1990, after its end"),
        (3, "2001-2010", "runs from 1960 to 1996"),
        (4, "1996", "between 1960 and 1995"),
    ]
    async with running(own_file) as user:
        before = user.app.document
        await user.press("s")
        for row, text, reason in slips:
            await user.press("home", *["down"] * row, "enter")
            await user.enter(text)
            assert reason in user.words
            assert user.line_with(f"│ {text}  ")
            await user.press("escape")
        assert user.app.document is before


async def test_changes_are_written_only_when_saved(own_file, tmp_path):
    before = contents(tmp_path)
    async with running(own_file) as user:
        await user.press("s", "n", "1", "0", "enter")
        assert user.lines[0].endswith("not saved")
        assert contents(tmp_path) == before
        await user.press("ctrl+s")
        assert "not saved" not in user.lines[0]
        await user.press("ctrl+q")
        assert user.app.return_code == 0
    assert open_dta(own_file).settings.selection.nil == 10


@pytest.mark.parametrize(("answer", "nil"), [("s", 10), ("q", None)])
async def test_quitting_asks_about_changes_even_to_a_series_that_was_left(own_file, data, answer, nil):
    async with running(own_file) as user:
        await user.press("s", "n", "1", "0", "enter", "escape")
        user.app.set_document(open_dta(data / "nile.DTA"))
        await user.press("q", "ctrl+q")
        assert "settings of october.DTA" in user.words
        await user.press("escape")
        assert "Quit?" not in user.text and user.app.return_code is None
        await user.press("q", answer)
        assert user.app.return_code == 0
    assert open_dta(own_file).settings.selection.nil == nil


async def test_changes_come_back_with_their_series(own_file, data):
    async with running(own_file) as user:
        await user.press("s", "n", "1", "0", "enter", "escape")
        user.app.set_document(open_dta(data / "nile.DTA"))
        await user.settle()
        assert "nil ≤ 0" in user.text
        user.app.set_document(open_dta(own_file))
        await user.settle()
        assert "nil ≤ 10" in user.text and "in force again" in user.words


async def test_settings_lost_with_the_connection_come_back_without_the_editor(data):
    draft = Draft()
    draft.write(replace(open_dta(data / "uccle.DTA"), settings=Settings(Selection(nil=25))))
    draft.release()
    async with running() as user:
        assert (
            "Go on where you stopped?" in user.text and "uccle.DTA" in user.text and "nil ≤ 25" in user.words
        )
        await user.press("y")
        assert user.lines[0].startswith(" RAINBOW  uccle.DTA") and "not saved" in user.lines[0]
        assert "nil ≤ 25" in user.text and not stored_drafts()
