from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document, open_dta, save_document
from rainbow_tui.files.stored.drafts import Draft, stored_drafts
from tests.tui.pilot import running

SERIES = Series(1990, (10, 20, 30), "Synthetic", "mm", notes=("From a gauge.",))


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return save_document(Document(SERIES), tmp_path / "a.DTA").path


@asynccontextmanager
async def editing(path):
    async with running(path) as user:
        await user.press("d", "e")
        yield user


def grid(user):
    """The rows as they are shown, without the row for a new year."""
    rows = [line[2:23].split() for line in user.lines[1:-1]]
    return {int(row[0]): row[1] for row in rows if len(row) > 1 and row[0].isdigit() and row[1] != "new"}


def as_keys(text):
    return [{"\t": "tab", "\r": "enter", "\n": "ctrl+j"}.get(character, character) for character in text]


@pytest.mark.slow
async def test_edit_undo_redo_and_save(path):
    async with editing(path) as user:
        await user.press(*"1,5", "down", "delete", "end", "7", "enter")
        assert grid(user) == {1990: "1.5", 1991: "missing", 1992: "30", 1993: "7"}
        assert "(not saved)" in user.lines[0] and open_dta(path).series == SERIES
        await user.press(*["ctrl+z"] * 3)
        assert grid(user) == {1990: "10", 1991: "20", 1992: "30"}
        assert "(not saved)" not in user.lines[0] and not stored_drafts()
        await user.press("ctrl+y", "end", "8", "ctrl+s")
        saved = open_dta(path).series
        assert saved.values == (1.5, 20, 30, 8) and "changed in the editor" in saved.notes[1]
        assert user.app.document.series == saved and not stored_drafts()


@pytest.mark.slow
async def test_years_are_added_moved_and_removed(path):
    async with editing(path) as user:
        await user.press("ctrl+g", *"1988", "enter", "5", "enter")
        assert grid(user) == {1988: "5", 1989: "missing", 1990: "10", 1991: "20", 1992: "30"}
        await user.press("ctrl+e", *"delete", "enter")
        assert grid(user) == {1988: "5", 1989: "10", 1990: "20", 1991: "30"}
        await user.press("ctrl+e", *"years before", "down", "up", "enter")
        await user.press("down", "ctrl+e", *"insert", "enter")
        assert grid(user) == {1989: "10", 1990: "missing", 1991: "20", 1992: "30"}
        await user.press("end", "up", "delete", "delete", "ctrl+e", *"first", "enter", *"2001", "enter")
        assert grid(user) == {2001: "10", 2002: "missing", 2003: "20"}


async def test_a_slip_holds_the_cursor_and_cannot_run_on_into_the_next_value(path):
    async with editing(path) as user:
        await user.press(*as_keys("1,234\r987\r"))
        assert "Type 1.234 or 1234" in user.words and grid(user)[1990] == "1,234_"
        await user.press("escape", *"12o", "enter")
        assert "12o is not a number" in user.words
        await user.press("backspace", "0", "enter")
        assert grid(user) == {1990: "120", 1991: "20", 1992: "30"} and "not a number" not in user.words


async def test_a_word_among_typed_values_is_not_skipped(path):
    async with editing(path) as user:
        await user.press(*as_keys("Rain\r1\rlost\r3\r"))
        assert grid(user) == {1990: "1", 1991: "lost_", 1992: "30"}
        await user.paste("2\n3")
        assert grid(user) == {1990: "1", 1991: "2", 1992: "3"}


@pytest.mark.slow
async def test_bracketed_paste(path):
    async with editing(path) as user:
        await user.press("down")
        await user.paste("Rain\r\n2,5\r\n\r\n4\r\n")
        assert grid(user) == {1990: "10", 1991: "2.5", 1992: "missing", 1993: "4"}
        assert "Replaced 1991-1992" in user.words and "Skipped: Rain" in user.words
        await user.press("ctrl+z")
        await user.paste("1989\t1,234\n1994\t987")
        assert "Which number is 1,234?" in user.words
        await user.press("enter")
        assert grid(user) == {1989: "1234", 1990: "10", 1991: "20", 1992: "30", 1993: "missing", 1994: "987"}
        await user.paste("1\n[/x]\n3")
        assert "'[/x]', is not a number. Nothing was pasted" in user.words


@pytest.mark.parametrize(("before", "after"), [((), ()), (("ctrl+v",), ("ctrl+d",))])
async def test_a_paste_that_arrives_as_keys(path, before, after):
    async with editing(path) as user:
        user.send(
            *"10", "enter", *before, *as_keys("Year\tRain\r\n1991\t2,5\r\n1992\t\r\n1993\t4\r\n"), *after
        )
        await user.settle()
        assert grid(user) == {1990: "10", 1991: "2.5", 1992: "missing", 1993: "4"}


@pytest.mark.slow
async def test_leaving_and_quitting_ask_and_escape_loses_nothing(path):
    async with editing(path) as user:
        await user.press("5", "enter", "escape")
        assert "Save your edits?" in user.text
        await user.press("escape", "ctrl+q")
        assert "Save your edits?" in user.text and user.app.return_code is None
        await user.press("escape")
        assert grid(user)[1990] == "5"
        await user.press("escape", "k", "u", "y")
        assert grid(user)[1990] == "5"
        await user.press("escape", "x")
        assert "Data management" in user.lines[0] and open_dta(path).series == SERIES and not stored_drafts()


@pytest.mark.slow
async def test_edits_are_offered_back_and_do_not_undo_a_later_save(path):
    async with editing(path) as user:
        await user.press("5", "enter")
    save_document(Document(Series(1990, (99,), "Synthetic")), path)
    async with running() as user:
        assert "Recover unsaved edits?" in user.text
        await user.press("escape")
    async with running() as user:
        await user.press("y")
        assert grid(user) == {1990: "5", 1991: "20", 1992: "30"}
        await user.press("ctrl+s")
        assert "changed by something else" in user.words and open_dta(path).series.values == (99,)
        await user.press("y")
        assert open_dta(path).series.values == (5, 20, 30) and not stored_drafts()


async def test_the_draft_of_a_running_session_is_only_ever_copied(path):
    theirs = Draft()
    theirs.write(Document(Series(2000, (1, 2))))
    before = theirs.path.read_bytes()
    async with running() as user:
        assert "Recover" not in user.text and "Another running session" in user.words
        await user.press("d", "u", "y", "3", "enter")
        assert grid(user) == {2000: "1", 2001: "2", 2002: "3"} and len(stored_drafts()) == 2
        await user.press("escape", "x")
    assert theirs.path.read_bytes() == before and len(stored_drafts()) == 1


async def test_editing_goes_on_with_a_warning_when_no_draft_can_be_written(path, private_home):
    (private_home / "state").write_text("not a folder")
    async with editing(path) as user:
        await user.press("5", "enter")
        assert "would not survive a crash" in user.words
        await user.press("ctrl+s")
        assert open_dta(path).series.values == (5, 20, 30)


@pytest.mark.parametrize("asked", ["uccle", "synthetic-daily"])
async def test_a_draft_of_another_series_is_mentioned_and_does_not_cover_the_file_asked_for(asked):
    left = Draft()
    left.write(Document(Series(2000, (1, 2))))
    left.release()
    async with running(Path(asked)) as user:
        assert "Recover" not in user.text and asked in user.lines[0]
        assert user.lines[-1].strip().startswith("Another series has unsaved edits")
        await user.press("escape", "d", "u", "y")
        assert grid(user)[2001] == "2"


async def test_a_draft_of_the_file_asked_for_is_offered_at_once(path):
    document, left = open_dta(path), Draft()
    left.write(replace(document, series=replace(document.series, values=(7, 20, 30))))
    left.release()
    async with running(path) as user:
        assert "Recover unsaved edits?" in user.text
